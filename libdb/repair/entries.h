/* What a damaged page's own bytes say about its entries. */
#ifndef REPAIR_ENTRIES_H
#define REPAIR_ENTRIES_H

#include "bpt/node.h"

bpt_node bpt_with_count(const bpt_node *leaf, uint32_t count);
/* The number of slots that a slotted leaf's other fields vouch for, or 0. */
uint32_t bpt_infer_count(const bpt_node *leaf);

/* The entries from `first` to before `end`. */
typedef struct {
    uint32_t first, end;
} bpt_entry_run;

/*
 * The next run of ascending records behind the count, such as a split, a merge or a wiped count
 * leaves there, from entry `from` on. It is empty if there is none.
 */
bpt_entry_run bpt_next_leftovers(const bpt_node *leaf, uint32_t from, uint64_t pages);

#define BPT_ENTRY_CHUNK 16

/* The parts of a page that something else than a leaf was written over. */
typedef struct {
    bool any;
    bool blank[BPT_MAX_PAGE / BPT_ENTRY_CHUNK], noise[BPT_MAX_PAGE / BPT_ENTRY_CHUNK];
} bpt_overwritten;

typedef enum {
    ENTRY_WHOLE,
    ENTRY_IN_DOUBT, /* the key may be true, but some bytes of the record were overwritten */
    ENTRY_GONE,
} bpt_entry_state;

void bpt_find_overwritten(const bpt_node *leaf, const bpt_range *place, bpt_overwritten *parts);
bpt_entry_state bpt_entry_state_of(const bpt_node *leaf, uint32_t index, const bpt_range *place,
                                   const bpt_overwritten *parts);

#endif
