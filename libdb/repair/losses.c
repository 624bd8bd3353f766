/*
 * The key ranges in which records may be gone. Between two leaves that are kept, nothing is missing
 * if the first links to the second. Any other gap must be explained, or it is a loss.
 */
#include "format/has.h"
#include "repair/salvage.h"

void bpt_note_loss(bpt_salvage *salvage, bpt_ranges *list, bpt_range range)
{
    if (!bpt_range_is_empty(salvage->image->format.key_type, &range))
        salvage->out_of_memory |= !BPT_PUSH(*list, range);
}

static void note_holes_in(bpt_salvage *salvage, bpt_range gap)
{
    const bpt_ranges *holes = &salvage->holes;
    for (size_t i = bpt_ranges_first_meeting(holes, &gap);
         i < holes->count && bpt_ranges_meet(&holes->items[i], &gap); i++)
        bpt_note_loss(salvage, &salvage->gaps, bpt_range_overlap(holes->items[i], gap));
}

/* Whether the page is neither a node nor free, and so may have been a leaf. */
static bool is_unexplained(const bpt_salvage *salvage, uint64_t page, uint32_t cell)
{
    uint32_t marks = bpt_pagemap_get(&salvage->marks, page);
    if (cell & BPT_CELL_BROKEN)
        return !(marks & MARK_EXPLAINED) &&
               (bpt_has(salvage->image->format.parent) || page != salvage->header.root.page);
    return cell & BPT_CELL_LEAKED && bpt_cell_kind(cell) == BPT_PAGE_UNKNOWN &&
           !(marks & (MARK_EXPLAINED | MARK_NAMED_AS_PARENT | MARK_NAMES_A_PAGE));
}

/* No link leads to the first leaf, so only this can show that there was none before it. */
static bool every_page_is_explained(const bpt_salvage *salvage)
{
    const bpt_pagemap *map = &salvage->check.map;
    uint64_t blank = salvage->check.leaked_pages; /* those have no cell of their own */
    for (uint64_t page = 1; page < map->pages; page = bpt_pagemap_next(map, page + 1)) {
        uint32_t cell = bpt_pagemap_get(map, page);
        if (is_unexplained(salvage, page, cell))
            return false;
        blank -= (cell & BPT_CELL_LEAKED) != 0;
    }
    /* A parent that was wiped is no leaf, nor is the page that ends a lost free list. */
    for (uint64_t page = 0; (page = bpt_pagemap_next(&salvage->marks, page + 1)) < map->pages;)
        blank -=
            bpt_pagemap_get(&salvage->marks, page) & MARK_NAMED_AS_PARENT &&
            !(bpt_pagemap_get(map, page) & (BPT_CELL_IN_TREE | BPT_CELL_FREE | BPT_CELL_LEAKED));
    return blank == 0 && salvage->header.page_count <= salvage->image->pages;
}

/* A merge that did not relink leaves a link to a leaf whose keys have all moved to the left. */
static bool was_merged_into(const bpt_leaf *target, const bpt_leaf *leaf)
{
    return target->count > 0 && !bpt_key_less(leaf->last, target->last) &&
           !bpt_key_less(target->last, leaf->first);
}

/* Whether the leaf's link leads to a page that should have been the next leaf, and is not. */
static bool links_to_lost_page(const bpt_salvage *salvage, const bpt_leaf *leaf)
{
    const bpt_image *image = salvage->image;
    const bpt_leaf *target = bpt_leaf_on_page(salvage, leaf->sibling);
    if (leaf->sibling >= image->pages) /* cut off, or about to be added */
        return leaf->sibling <= bpt_max(bpt_min(salvage->header.page_count, BPT_MAX_PAGES),
                                        bpt_grown_pages(&image->format, image->pages));
    uint32_t cell = bpt_pagemap_get(&salvage->check.map, leaf->sibling);
    /* A new leaf that was never written may still read as the internal page that it once was. */
    if (!target)
        return leaf->sibling && (!(cell & BPT_CELL_IN_TREE) || cell & BPT_CELL_BROKEN ||
                                 salvage->check.counts[BPT_DEPTH_UNEVEN]);
    if (cell & BPT_CELL_IN_TREE)
        return target->maybe_unwritten || (target->disowned && target->out_of_place);
    return target->maybe_unwritten || (!bpt_leaf_is_kept(target) && !was_merged_into(target, leaf));
}

/* The same, going on through leaves that are kept although none of their keys is in its place. */
static bool leads_to_lost_page(const bpt_salvage *salvage, const bpt_leaf *leaf)
{
    for (uint32_t steps = 0; leaf && steps < BPT_MAX_HEIGHT; steps++) {
        if (links_to_lost_page(salvage, leaf))
            return true;
        leaf = bpt_leaf_on_page(salvage, leaf->sibling);
        leaf = leaf && leaf->out_of_place ? leaf : NULL;
    }
    return false;
}

static const bpt_leaf *lowest_leaf(const bpt_salvage *salvage)
{
    for (size_t i = 0; i < salvage->leaves.count; i++)
        if (salvage->leaves.items[i].standing != LEAF_FREED)
            return &salvage->leaves.items[i];
    return NULL;
}

static void examine_gap(bpt_salvage *salvage, const bpt_leaf *before, const bpt_leaf *after)
{
    bpt_range gap = {{before ? BPT_OPEN : BPT_UNBOUNDED, before ? before->last : (bpt_key){0, 0}},
                     {after ? BPT_OPEN : BPT_UNBOUNDED, after ? after->first : (bpt_key){0, 0}}};
    if (before && !before->cut && (after ? before->sibling == after->page : before->ends_chain))
        return;
    if (!before && after && after == lowest_leaf(salvage) && after->standing != LEAF_LIVE &&
        every_page_is_explained(salvage))
        return;
    /* The separators around an unreadable page bound the loss more closely than the keys do. */
    bool ends_in_hole = before &&
                        bpt_pagemap_get(&salvage->check.map, before->sibling) & BPT_CELL_BROKEN &&
                        bpt_ranges_meet_range(&salvage->holes, gap);
    if (before && !ends_in_hole &&
        (leads_to_lost_page(salvage, before) || (before->cut && before->standing != LEAF_LIVE)))
        bpt_note_loss(salvage, &salvage->gaps, gap);
    else
        note_holes_in(salvage, gap);
}

static bool bounds_a_gap(const bpt_salvage *salvage, const bpt_leaf *leaf)
{
    bool taken = bpt_leaf_is_kept(leaf) ||
                 (salvage->options->salvage && leaf->standing == LEAF_STRAY && !leaf->shadowed);
    return taken && !leaf->out_of_place && !leaf->maybe_unwritten;
}

/*
 * If a root split wrote the header but not the new root, the tree is whatever that page held
 * before, and its chain proves nothing. The old root names the page as its parent, and the old tree
 * holds most of the records.
 */
static void doubt_the_root(bpt_salvage *salvage)
{
    const bpt_report *check = &salvage->check;
    uint64_t root = salvage->header.root.page;
    bool is_outweighed = check->errors && check->stray_records > check->records;
    if (salvage->root || !(check->counts[BPT_PARENT_OF_ROOT] || check->height == 1))
        return;
    for (size_t i = 0; root && i < salvage->leaves.count; i++) {
        const bpt_leaf *leaf = &salvage->leaves.items[i];
        if (leaf->standing == LEAF_STRAY && (leaf->parent == root || is_outweighed) &&
            links_to_lost_page(salvage, leaf))
            bpt_note_loss(salvage, &salvage->gaps, (bpt_range){.low = {BPT_OPEN, leaf->last}});
    }
}

void bpt_find_gaps(bpt_salvage *salvage)
{
    const bpt_leaf *before = NULL;
    salvage->gaps.count = 0;
    for (size_t i = 0; i < salvage->leaves.count; i++) {
        const bpt_leaf *leaf = &salvage->leaves.items[i];
        if (!bounds_a_gap(salvage, leaf))
            continue;
        examine_gap(salvage, before, leaf);
        before = leaf;
    }
    examine_gap(salvage, before, NULL);
    doubt_the_root(salvage);
    bpt_ranges_normalize(&salvage->gaps);
}
