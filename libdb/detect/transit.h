/* Files whose pages are not where they belong: changed on their way, or of another page size. */
#ifndef DETECT_TRANSIT_H
#define DETECT_TRANSIT_H

#include "bpt/io.h"

typedef struct {
    /* If one of these is set, removing those bytes gives exactly the file that was sent. */
    uint64_t bytes_in_front;
    bool added_returns; /* one before each LF */
} bpt_transit;

/* BPT_NOT_A_TABLE, with what happened and what to do, for such a file. */
bpt_status bpt_detect_transit(bpt_file *file, bpt_transit *transit, bpt_error *error);

static inline bool bpt_transit_is_reversible(const bpt_transit *transit)
{
    return transit->bytes_in_front > 0 || transit->added_returns;
}

/* Writes the file as it was sent into the empty `to`. */
bpt_status bpt_transit_reverse(bpt_file *file, const bpt_transit *transit, bpt_file *to,
                               bpt_error *error);

#endif
