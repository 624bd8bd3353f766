/* Sets of keys as sorted lists of ranges. */
#include "repair/ranges.h"

#include <stdlib.h>

/* Negative if `a` lets in more than `b`, where both are low bounds or both high ones. */
static int32_t compare_bounds(bpt_bound a, bpt_bound b, bool low)
{
    if (a.kind == BPT_UNBOUNDED || b.kind == BPT_UNBOUNDED)
        return (b.kind == BPT_UNBOUNDED) - (a.kind == BPT_UNBOUNDED);
    int32_t order = bpt_key_compare(a.key, b.key);
    return order ? (low ? order : -order) : (int32_t)a.kind - (int32_t)b.kind;
}

static int compare_ranges(const void *a, const void *b)
{
    return compare_bounds(((const bpt_range *)a)->low, ((const bpt_range *)b)->low, true);
}

void bpt_ranges_normalize(bpt_ranges *ranges)
{
    size_t kept = 0;
    BPT_SORT(*ranges, compare_ranges);
    for (size_t i = 0; i < ranges->count; i++) {
        bpt_range next = ranges->items[i], *last = &ranges->items[kept ? kept - 1 : 0];
        bool adjoins =
            last->high.kind != next.low.kind && bpt_key_equal(last->high.key, next.low.key);
        if (kept == 0 || !(adjoins || bpt_ranges_meet(last, &next)))
            ranges->items[kept++] = next;
        else if (compare_bounds(next.high, last->high, false) < 0)
            last->high = next.high;
    }
    ranges->count = kept;
}

bool bpt_ranges_meet_range(const bpt_ranges *ranges, bpt_range range)
{
    size_t low = 0, high = ranges->count;
    bpt_range onward = {.low = range.low};
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (bpt_ranges_meet(&ranges->items[middle], &onward))
            high = middle;
        else
            low = middle + 1;
    }
    return low < ranges->count && bpt_ranges_meet(&ranges->items[low], &range);
}

bool bpt_range_is_empty(bpt_key_type type, const bpt_range *range)
{
    if (range->low.kind == BPT_UNBOUNDED || range->high.kind == BPT_UNBOUNDED)
        return false;
    bool adjacent = bpt_key_is_integer(type) && range->low.key.high + 1 == range->high.key.high;
    return !bpt_ranges_meet(range, range) ||
           (adjacent && range->low.kind == BPT_OPEN && range->high.kind == BPT_OPEN);
}

bpt_range bpt_range_overlap(bpt_range a, bpt_range b)
{
    return (bpt_range){compare_bounds(a.low, b.low, true) > 0 ? a.low : b.low,
                       compare_bounds(a.high, b.high, false) > 0 ? a.high : b.high};
}
