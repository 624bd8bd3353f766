/*
 * What the files that are linked into every built engine share.
 * All that stands in for a library function is weak: a project may use those names itself.
 */
#ifndef ENGINE_TEMPLATE_TRACER_H
#define ENGINE_TEMPLATE_TRACER_H

#include "engine/event.h"

#include <stdbool.h>
#include <stddef.h>

#define SPELLED(text) #text
#define PREFIXED(prefix, name) SPELLED(prefix) name
/* Under a name of our own, which no system header can have declared in another way. */
#define NAMED(name) __asm__(PREFIXED(__USER_LABEL_PREFIX__, name)) __attribute__((weak))
#define CALLER __builtin_return_address(0)
/* Sets a pointer to the function of this name that ours stands in front of. */
#define FIND_REAL(pointer, name)                                                                   \
    (*(void **)&(pointer) = (pointer) ? *(void **)&(pointer) : dlsym(RTLD_NEXT, name))

/* nosync.c */
void nosync_check_write(int file, const void *data, size_t size);

/* recorder.c */
void recorder_open(const char *table);
/* Forgets all events if they fill half the file, so that the next step has room. */
void recorder_make_room(void);
/* Returns its index, or 0 if it was not kept. Step 0 is never kept, and only ends a store. */
uint32_t recorder_add(Event event);

/* tracer.c */
/* Before each operation, and before closing. */
void tracer_step(void);
bool tracer_is_on(void);
/* Of an address in the program, as addr2line wants it. */
int64_t tracer_offset(const void *address);
/* Fills in where the event happened, and counts and records it. */
void tracer_note(Event event, const void *code);
/* The same after asking the system for the stack, in a build that does not tell its calls. */
void tracer_note_with_stack(Event event, const void *code);
void tracer_push(Event frame, void *function, void *site);
void tracer_pop(void);

#endif
