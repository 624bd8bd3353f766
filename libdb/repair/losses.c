/* The key ranges in which records may be gone. */
#include "repair/salvage.h"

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

size_t bpt_ranges_first_meeting(const bpt_ranges *ranges, const bpt_range *range)
{
    size_t low = 0, high = ranges->count;
    bpt_range onward = {.low = range->low};
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (bpt_ranges_meet(&ranges->items[middle], &onward))
            high = middle;
        else
            low = middle + 1;
    }
    return low < ranges->count && bpt_ranges_meet(&ranges->items[low], range) ? low : ranges->count;
}

static bool holds_no_key(bpt_key_type type, const bpt_range *range)
{
    if (range->low.kind == BPT_UNBOUNDED || range->high.kind == BPT_UNBOUNDED)
        return false;
    bool adjacent = bpt_key_is_integer(type) && range->low.key.high + 1 == range->high.key.high;
    return !bpt_ranges_meet(range, range) ||
           (adjacent && range->low.kind == BPT_OPEN && range->high.kind == BPT_OPEN);
}

void bpt_note_loss(bpt_salvage *salvage, bpt_range range)
{
    bpt_repair_report *report = salvage->report;
    if (!holds_no_key(salvage->image->format.key_type, &range) &&
        report->lost_range_count++ < BPT_MAX_LOST_RANGES)
        salvage->out_of_memory |= !BPT_PUSH(report->lost_ranges, range);
}

static void note_holes_in(bpt_salvage *salvage, bpt_range gap)
{
    const bpt_ranges *holes = &salvage->holes;
    for (size_t i = bpt_ranges_first_meeting(holes, &gap);
         i < holes->count && bpt_ranges_meet(&holes->items[i], &gap); i++) {
        bpt_range hole = holes->items[i];
        bpt_note_loss(
            salvage,
            (bpt_range){compare_bounds(hole.low, gap.low, true) > 0 ? hole.low : gap.low,
                        compare_bounds(hole.high, gap.high, false) > 0 ? hole.high : gap.high});
    }
}

/* No link leads to the first leaf, so only this can show that there was none before it. */
static bool every_page_is_explained(const bpt_salvage *salvage)
{
    const bpt_pagemap *map = &salvage->check.map;
    bool has_parents = bpt_has(salvage->image->format.parent);
    for (uint64_t page = 0; (page = bpt_pagemap_next(map, page + 1)) < map->pages;)
        if (bpt_pagemap_get(map, page) & BPT_CELL_BROKEN &&
            !(bpt_pagemap_get(&salvage->marks, page) & MARK_EXPLAINED) &&
            (has_parents || page != salvage->header.root.page))
            return false;
    return salvage->header.page_count <= salvage->image->pages;
}

/* Whether the leaf's link leads to a page that should have been a leaf, and is not there. */
static bool links_to_lost_page(const bpt_salvage *salvage, const bpt_leaf *leaf)
{
    uint32_t cell = bpt_pagemap_get(&salvage->check.map, leaf->sibling);
    if (leaf->sibling >= salvage->image->pages)
        return leaf->sibling < salvage->header.page_count;
    return leaf->sibling && !(cell & (BPT_CELL_IN_TREE | BPT_CELL_FREE | BPT_CELL_KIND));
}

static void examine_gap(bpt_salvage *salvage, const bpt_leaf *before, const bpt_leaf *after)
{
    bpt_range gap = {{before ? BPT_OPEN : BPT_UNBOUNDED, before ? before->last : (bpt_key){0, 0}},
                     {after ? BPT_OPEN : BPT_UNBOUNDED, after ? after->first : (bpt_key){0, 0}}};
    if (before && before->overflowed) {
        bpt_note_loss(salvage, gap);
        return;
    }
    if (before && (after ? before->sibling == after->page : before->ends_chain))
        return;
    if (!before && after && after == salvage->leaves.items && after->standing != LEAF_LIVE &&
        every_page_is_explained(salvage))
        return;
    if (before && links_to_lost_page(salvage, before))
        bpt_note_loss(salvage, gap);
    else
        note_holes_in(salvage, gap);
}

void bpt_list_losses(bpt_salvage *salvage)
{
    const bpt_leaf *before = NULL;
    for (size_t i = 0; i < salvage->leaves.count; i++) {
        const bpt_leaf *leaf = &salvage->leaves.items[i];
        bool taken = bpt_leaf_is_kept(leaf) ||
                     (salvage->options->salvage && leaf->standing == LEAF_STRAY && !leaf->shadowed);
        if (!taken || leaf->out_of_place)
            continue;
        examine_gap(salvage, before, leaf);
        before = leaf;
    }
    examine_gap(salvage, before, NULL);
}
