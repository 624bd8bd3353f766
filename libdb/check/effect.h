/* What damage does to the program that uses the file, and whether a crash could have left it. */
#ifndef CHECK_EFFECT_H
#define CHECK_EFFECT_H

#include "bpt/check.h"

typedef struct bpt_searcher bpt_searcher;

/* For many searches in ascending order, which read each page once. NULL when memory is short. */
bpt_searcher *bpt_searcher_open(bpt_image *image);
/* Whether a binary search from the root finds the key with a value. */
bool bpt_searcher_finds(bpt_searcher *searcher, bpt_key key);
void bpt_searcher_close(bpt_searcher *searcher);

typedef struct {
    uint64_t records; /* stale ones too, if a link leads to them; each leaf counts once */
    bool loops;
} bpt_chain_scan;

/* Goes down to the leftmost leaf and along the siblings, as a range scan does. */
bpt_status bpt_scan_siblings(bpt_image *image, bpt_chain_scan *scan, bpt_error *error);

/* An error in the tree itself, not in how it compares with a log or another format. */
bool bpt_is_structural_error(bpt_code code);
/* Whether one split, merge or borrow of which only some pages were written explains the report. */
bool bpt_could_be_crash(const bpt_report *report);

#endif
