/* Printing the records of a tree in key order, and counting what is wrong with them. */
#ifndef BPTDUMP_LISTING_H
#define BPTDUMP_LISTING_H

#include "bptdump/bptdump.h"
#include "bptdump/omissions.h"

/* Of a stretch of the walk. All zeros before it. */
typedef struct {
    uint64_t keys, gaps, unreadable, disorders;
    bpt_key first, last; /* if it has keys */
    Continuity continuity;
} ListingTally;

/* Prints into the open array if the dump is JSON. */
bpt_status list_records(Dump *dump, const bpt_record_style *style, bpt_range range,
                        ListingTally *tally, bpt_error *error);

#endif
