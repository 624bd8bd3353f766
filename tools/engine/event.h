/* What a traced engine records. template/ writes it, and trace/ reads it. */
#ifndef ENGINE_EVENT_H
#define ENGINE_EVENT_H

#include <stdint.h>

#define STACKS_FILE "bptcross.trace"
#define EVENTS_FILE "bptcross.events"

enum {
    MOST_EVENTS = 1 << 20
};

typedef enum {
    EVENT_STEP,     /* the operation with the number `value` begins, or the closing */
    EVENT_CALL,     /* `value` is in the called function; the bytes are its local variables */
    EVENT_ALLOCATE, /* `value` is 1 if the bytes are zeros */
    EVENT_LOAD,
    EVENT_STORE,
    EVENT_COPY, /* from the address `source` */
    EVENT_READ, /* from the table, at the offset `source` */
    EVENT_WRITE /* to it */
} EventKind;

/* The file is an array of these. The first has only their number, as its `value`. */
typedef struct {
    uint32_t kind, size;
    uint32_t code; /* a return address, counted from the program's start */
    uint32_t call; /* the index of the event that called the running function, or 0 */
    uint64_t address, source;
    uint64_t value; /* of the first bytes, up to 8 */
} Event;

#endif
