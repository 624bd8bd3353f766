/* Finding the step that a key asks for, with few looks at a source. */
#ifndef REPLAY_SEEK_H
#define REPLAY_SEEK_H

#include "replay/source.h"

typedef enum {
    WISH_CONNECT,
    WISH_STEPS, /* so many forward or back */
    WISH_OPERATION,
    WISH_RESHAPING, /* the next split or merge, or if negative the last */
    WISH_FINDING
} WishKind;

typedef struct {
    WishKind kind;
    int64_t amount;
} Wish;

typedef struct {
    size_t step;     /* where the replay is, and then where it should go */
    bpt_word remark; /* for the user, if it is not just what was asked for */
} Destination;

bpt_status seek(StepSource *source, Wish wish, Destination *to, bpt_error *error);

#endif
