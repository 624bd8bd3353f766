/* Lists of key ranges. */
#ifndef REPAIR_RANGES_H
#define REPAIR_RANGES_H

#include "bpt/key.h"
#include "bpt/vec.h"

typedef BPT_VEC(bpt_range) bpt_ranges;

static inline bpt_range bpt_range_from_to(bpt_key first, bpt_key last)
{
    return (bpt_range){{BPT_CLOSED, first}, {BPT_CLOSED, last}};
}

bool bpt_range_is_empty(bpt_key_type type, const bpt_range *range);
bpt_range bpt_range_overlap(bpt_range a, bpt_range b);

/* Sorts ranges and joins those that overlap, as the next function needs. */
void bpt_ranges_normalize(bpt_ranges *ranges);
bool bpt_ranges_meet_range(const bpt_ranges *ranges, bpt_range range);

#endif
