/* How libdb reports failure: a status for programs and a sentence for people. */
#ifndef BPT_ERROR_H
#define BPT_ERROR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define BPT_BEGIN_DECLS extern "C" {
#define BPT_END_DECLS }
#else
#define BPT_BEGIN_DECLS
#define BPT_END_DECLS
#endif

#ifdef __GNUC__
#define BPT_PRINTF(string, first) __attribute__((__format__(__printf__, string, first)))
#else
#define BPT_PRINTF(string, first)
#endif

#define BPT_VERSION "1.0.0"
#define BPT_COUNT(array) (sizeof(array) / sizeof((array)[0]))

BPT_BEGIN_DECLS

typedef enum {
    BPT_OK,
    BPT_END, /* a cursor or reader has nothing more */
    BPT_NOT_FOUND,
    BPT_DUPLICATE,
    BPT_INVALID,     /* an argument that the call cannot take */
    BPT_BAD_INPUT,   /* text or a relation that cannot be read as records */
    BPT_NOT_A_TABLE, /* a file in no known format */
    BPT_DAMAGED,
    BPT_LOCKED,
    BPT_EXISTS,
    BPT_IO,
    BPT_NO_MEMORY,
    BPT_LIMIT,
    BPT_CANCELLED,
} bpt_status;

typedef struct {
    bpt_status status;
    char message[640];
} bpt_error;

/* These fill `error`, which may be NULL everywhere in libdb, and return the status. */
bpt_status bpt_fail(bpt_error *error, bpt_status status, const char *format, ...) BPT_PRINTF(3, 4);
bpt_status bpt_fail_errno(bpt_error *error, const char *format, ...) BPT_PRINTF(2, 3);
bpt_status bpt_fail_memory(bpt_error *error);
/* Puts the place in front of a message that so far names only the cause. */
bpt_status bpt_fail_at(bpt_error *error, bpt_status status, const char *format, ...)
    BPT_PRINTF(3, 4);

#define BPT_TRY(call)                                                                              \
    do {                                                                                           \
        bpt_status tried_ = (call);                                                                \
        if (tried_ != BPT_OK)                                                                      \
            return tried_;                                                                         \
    } while (0)

BPT_END_DECLS
#endif
