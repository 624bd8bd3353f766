/*
 * Which cut-off leaves are live. Freed and merged-away pages look just like leaves, so a leaf is
 * adopted only if no live leaf covers its keys and something speaks for it: its chain of parents
 * ends where the tree is broken, or the sibling chain joins it to a live leaf.
 */
#include "repair/salvage.h"

#include <stdlib.h>

enum {
    MAX_RIVALS = 4096
};

static int compare_leaves(const void *left, const void *right)
{
    const bpt_leaf *a = left, *b = right;
    int32_t order = bpt_key_compare(a->first, b->first);
    return order ? order : (a->page > b->page) - (a->page < b->page);
}

static bool covers_keys(const bpt_leaf *leaf)
{
    return bpt_leaf_is_kept(leaf) && !leaf->out_of_place;
}

static bool lies_in(const bpt_ranges *ranges, const bpt_leaf *leaf)
{
    return bpt_ranges_meet_range(ranges, bpt_range_from_to(leaf->first, leaf->last));
}

static bool is_missed(const bpt_salvage *salvage, const bpt_leaf *leaf)
{
    return lies_in(&salvage->holes, leaf) || lies_in(&salvage->doubts, leaf);
}

static void cast_shadows(bpt_salvage *salvage)
{
    bpt_range covered = {.low = {BPT_UNBOUNDED, {0, 0}}};
    for (size_t i = 0; i < salvage->leaves.count; i++) {
        bpt_leaf *leaf = &salvage->leaves.items[i];
        leaf->shadowed = bpt_range_below(&covered, leaf->first);
        if (covers_keys(leaf) && !bpt_range_below(&covered, leaf->last))
            covered.low = (bpt_bound){BPT_OPEN, leaf->last};
    }
}

/* Gives the leaf this standing, unless a kept leaf covers any of its keys. */
static bool admit(bpt_salvage *salvage, bpt_leaf *leaf, bpt_standing standing)
{
    bpt_leaf *end = salvage->leaves.items + salvage->leaves.count, *rival = leaf + 1;
    for (; !leaf->shadowed && rival < end && !bpt_key_less(leaf->last, rival->first); rival++)
        leaf->shadowed = covers_keys(rival) || rival - leaf > MAX_RIVALS;
    if (leaf->shadowed || leaf->out_of_place)
        return false;
    while (--rival > leaf)
        rival->shadowed = true;
    leaf->standing = standing;
    return true;
}

/* Whether the page is a cut-off internal node that lists `child`. If so, *parent is its own. */
static bool lists_child(bpt_salvage *salvage, uint64_t page, uint64_t child, bpt_link *parent)
{
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_image *image = salvage->image;
    if (bpt_cell_kind(bpt_pagemap_get(&salvage->check.map, page)) != BPT_PAGE_INTERNAL)
        return false;
    bpt_image_read(image, page, bytes);
    bpt_node node = bpt_node_view(&image->format, bytes, false);
    *parent = bpt_node_parent(&node, image->pages);
    return bpt_node_find_child(&node, child, image->pages) >= 0;
}

static bool parents_vouch(bpt_salvage *salvage, const bpt_leaf *leaf)
{
    bool tree_is_gone = salvage->check.tree_pages == 0 && !salvage->check.whole;
    bool in_hole = lies_in(&salvage->holes, leaf);
    if (!is_missed(salvage, leaf) ||
        bpt_pagemap_get(&salvage->marks, leaf->page) & MARK_NAMED_AS_PARENT)
        return false;
    uint64_t child = leaf->page, page = leaf->parent;
    for (uint32_t height = 0; page && height < BPT_MAX_HEIGHT; height++) {
        uint32_t cell = bpt_pagemap_get(&salvage->check.map, page);
        bpt_link above = {0};
        if (page >= salvage->image->pages || cell & BPT_CELL_BROKEN) {
            bpt_cell_mark(&salvage->marks, page, MARK_EXPLAINED);
            return in_hole;
        }
        if (cell & BPT_CELL_IN_TREE)
            return bpt_cell_kind(cell) == BPT_PAGE_INTERNAL &&
                   (in_hole || !lists_child(salvage, page, child, &above)) &&
                   (in_hole || height > 0);
        if (!lists_child(salvage, page, child, &above))
            return tree_is_gone && height > 0;
        child = page;
        page = above.page;
    }
    return tree_is_gone && child != leaf->page;
}

static bool holds_pointer_to(bpt_salvage *salvage, uint64_t parent, uint64_t page)
{
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_image_read(salvage->image, parent, bytes);
    bpt_node node = bpt_node_view(&salvage->image->format, bytes, false);
    node.count = node.layout->capacity;
    return bpt_node_find_child(&node, page, salvage->image->pages) >= 0;
}

/* Whether an internal page still has the pointer, if only behind a count that is too low. */
static bool parent_remembers(bpt_salvage *salvage, const bpt_leaf *leaf)
{
    uint64_t parent = leaf->parent;

    return bpt_cell_kind(bpt_pagemap_get(&salvage->check.map, parent)) == BPT_PAGE_INTERNAL &&
           holds_pointer_to(salvage, parent, leaf->page);
}

/*
 * A leaf that was merged away but not unlinked is on the chain too. It had dropped under half
 * full by then, whereas a leaf that a split failed to enter in its parent has not. An index has
 * only the chain to go by.
 */
static bool chain_can_vouch(bpt_salvage *salvage, const bpt_leaf *leaf)
{
    return leaf->standing == LEAF_STRAY &&
           (is_missed(salvage, leaf) || !leaf->underfull ||
            !bpt_has(salvage->image->format.parent) || parent_remembers(salvage, leaf));
}

/* A split leaves two halves of a size, whatever the engine's order. */
static bool is_other_half(const bpt_leaf *left, const bpt_leaf *right)
{
    uint32_t larger = (uint32_t)bpt_max(left->count, right->count);
    return larger - bpt_min(left->count, right->count) <= bpt_max(1, larger / 4);
}

/*
 * A split that was cut off before it wrote the header leaves its new leaf on the free list, with a
 * parent where a free page has its link.
 */
static bool is_new_half(const bpt_leaf *left, const bpt_leaf *leaf)
{
    return leaf->standing == LEAF_FREED && !leaf->emptied && is_other_half(left, leaf) &&
           (leaf->in_use || (leaf->parent && leaf->parent == left->parent));
}

/* A parent that is as new as its leaf was the next free page, so the leaf may be what was there. */
static bool parent_may_be_link(const bpt_salvage *salvage, const bpt_leaf *leaf)
{
    uint32_t cell = bpt_pagemap_get(&salvage->check.map, leaf->parent);
    bool is_in_tree = cell & BPT_CELL_IN_TREE && bpt_cell_kind(cell) != BPT_PAGE_LEAF;
    return leaf->parent && !is_in_tree && !lies_in(&salvage->holes, leaf) && !salvage->root;
}

static void follow_chain(bpt_salvage *salvage, const bpt_leaf *from)
{
    for (bpt_leaf *next = NULL; (next = bpt_leaf_on_page(salvage, from->sibling)) != NULL;
         from = next) {
        bool ascends = from->count == 0 || bpt_key_less(from->last, next->first);
        bool goes_on = next->standing == LEAF_STRAY &&
                       (from->standing == LEAF_ADOPTED ||
                        (is_other_half(from, next) && next->parent == from->parent));
        if (!ascends || next->maybe_unwritten ||
            !(goes_on || is_new_half(from, next) || chain_can_vouch(salvage, next)) ||
            !admit(salvage, next, LEAF_ADOPTED))
            return;
        next->maybe_unwritten = from->standing == LEAF_LIVE && parent_may_be_link(salvage, next);
    }
}

static void follow_chains(bpt_salvage *salvage)
{
    bpt_leaf *leaves = salvage->leaves.items;
    for (size_t i = 0; i < salvage->leaves.count; i++)
        if (bpt_leaf_is_kept(&leaves[i]) || leaves[i].standing == LEAF_UNCOUNTED)
            follow_chain(salvage, &leaves[i]);
}

/* The stray leaves that follow `from`, for as long as each is as full as a split leaves one. */
static bpt_leaf *next_full_stray(const bpt_salvage *salvage, const bpt_leaf *from)
{
    bpt_leaf *next = bpt_leaf_on_page(salvage, from->sibling);
    return next && next->standing == LEAF_STRAY && !next->underfull && !next->flawed ? next : NULL;
}

/*
 * When splits never reach the parent, all later keys go to the same few leaves, and the new ones
 * hang on the chain in any order. A chain that outweighs the whole tree is the table.
 */
static void adopt_outweighing_chain(bpt_salvage *salvage, const bpt_leaf *from)
{
    uint64_t length = 0, records = 0;
    bpt_leaf *leaf = NULL;
    for (leaf = next_full_stray(salvage, from); leaf && !leaf->counted;
         leaf = next_full_stray(salvage, leaf)) {
        leaf->counted = true;
        length++;
        records += leaf->count;
    }
    if (length < 3 || records <= salvage->check.records ||
        2 * length <= salvage->check.stray_leaves)
        return;
    for (; (leaf = next_full_stray(salvage, from)) != NULL; from = leaf)
        leaf->standing = LEAF_ADOPTED;
}

/* A stale leaf keeps its link too, so linking to a live leaf counts only where keys are missing. */
static void follow_chains_backwards(bpt_salvage *salvage)
{
    bpt_leaf *leaves = salvage->leaves.items;
    for (size_t i = 0; i < salvage->leaves.count; i++) {
        bpt_leaf *next = bpt_leaf_on_page(salvage, leaves[i].sibling);
        if (next && next != &leaves[i] && covers_keys(&leaves[i]))
            next->has_predecessor = true;
    }
    for (size_t i = salvage->leaves.count; i-- > 0;) {
        const bpt_leaf *next = bpt_leaf_on_page(salvage, leaves[i].sibling);
        bool leads_on = next && bpt_leaf_is_kept(next) && !next->has_predecessor &&
                        bpt_key_less(leaves[i].last, next->first);
        bool was_free = bpt_pagemap_get(&salvage->marks, leaves[i].page) & MARK_NAMED_AS_PARENT;
        if (leaves[i].standing == LEAF_STRAY && leads_on && is_missed(salvage, &leaves[i]) &&
            !was_free)
            admit(salvage, &leaves[i], LEAF_ADOPTED);
    }
}

bpt_leaf *bpt_oldest_leaf(const bpt_salvage *salvage)
{
    bpt_leaf *oldest = NULL;
    for (size_t i = 0; i < salvage->leaves.count; i++) {
        bpt_leaf *leaf = &salvage->leaves.items[i];
        if (leaf->standing != LEAF_FREED && (!oldest || leaf->page < oldest->page))
            oldest = leaf;
    }
    return oldest;
}

/* With no tree and no parents to go by, a chain through most of the leaves speaks for itself. */
static void seed_longest_chain(bpt_salvage *salvage)
{
    bpt_leaf *leaves = salvage->leaves.items, *head = NULL;
    for (size_t i = salvage->leaves.count; i-- > 0;) {
        const bpt_leaf *next = bpt_leaf_on_page(salvage, leaves[i].sibling);
        if (bpt_leaf_is_kept(&leaves[i]))
            return;
        if (leaves[i].standing != LEAF_STRAY)
            continue;
        leaves[i].chain = 1 + (next && bpt_key_less(leaves[i].last, next->first) ? next->chain : 0);
        head = !head || leaves[i].chain > head->chain ? &leaves[i] : head;
    }
    if (head && head->chain > 1 && 2 * (uint64_t)head->chain > salvage->check.stray_leaves &&
        !salvage->check.whole)
        admit(salvage, head, LEAF_ADOPTED);
}

static bool parent_reads_as_free_link(const bpt_salvage *salvage, const bpt_leaf *leaf)
{
    if (leaf->parent == salvage->header.first_free.page)
        return leaf->disowned || leaf->standing == LEAF_STRAY;
    return leaf->disowned && leaf->parent && leaf->parent < salvage->image->pages &&
           !(bpt_pagemap_get(&salvage->check.map, leaf->parent) & BPT_CELL_IN_TREE);
}

/*
 * A page that was taken from the free list but never written still has its old records, and its
 * link to the next free page. No two pages have the same link, so that would be a stale parent.
 */
static void find_unwritten_leaves(bpt_salvage *salvage)
{
    bpt_pagemap *marks = &salvage->marks;
    bpt_leaf *leaves = salvage->leaves.items;
    if (!bpt_has(salvage->image->format.parent) || salvage->check.tree_pages == 0)
        return;
    for (size_t i = 0; i < salvage->leaves.count; i++)
        if (parent_reads_as_free_link(salvage, &leaves[i]))
            bpt_cell_mark(marks, leaves[i].parent,
                          bpt_pagemap_get(marks, leaves[i].parent) & MARK_NAMED_ONCE
                              ? MARK_NAMED_AGAIN
                              : MARK_NAMED_ONCE);
    for (size_t i = 0; i < salvage->leaves.count; i++)
        leaves[i].maybe_unwritten = parent_reads_as_free_link(salvage, &leaves[i]) &&
                                    !(bpt_pagemap_get(marks, leaves[i].parent) & MARK_NAMED_AGAIN);
}

static void seed_index(bpt_salvage *salvage)
{
    bpt_leaf *oldest = bpt_oldest_leaf(salvage);
    if (oldest && oldest->standing == LEAF_STRAY && is_missed(salvage, oldest))
        admit(salvage, oldest, LEAF_ADOPTED);
}

static bpt_status index_leaves(bpt_salvage *salvage, bpt_error *error)
{
    BPT_SORT(salvage->leaves, compare_leaves);
    BPT_TRY(bpt_pagemap_init(&salvage->leaf_index, salvage->image->pages, error));
    find_unwritten_leaves(salvage);
    for (size_t i = 0; i < salvage->leaves.count; i++) {
        bpt_leaf *leaf = &salvage->leaves.items[i];
        bool on_free_list = bpt_pagemap_get(&salvage->check.map, leaf->page) & BPT_CELL_FREE;
        bool under_free_page = bpt_pagemap_get(&salvage->check.map, leaf->above) & BPT_CELL_FREE;
        /* An empty leaf may be from half a merge or split, unless its parent field can tell. */
        leaf->maybe_unwritten |= (leaf->disowned && (on_free_list || under_free_page)) ||
                                 (leaf->count == 0 && (salvage->report->errors ||
                                                       !bpt_has(salvage->image->format.parent)));
        bpt_pagemap_set(&salvage->leaf_index, leaf->page, (uint32_t)i + 1);
        if (leaf->standing == LEAF_LIVE && (on_free_list || leaf->maybe_unwritten))
            leaf->standing = LEAF_SUSPECT;
    }
    return salvage->leaf_index.failed ? bpt_fail_memory(error) : BPT_OK;
}

static void settle_the_rest(bpt_salvage *salvage)
{
    for (size_t i = 0; i < salvage->leaves.count; i++) {
        bpt_leaf *leaf = &salvage->leaves.items[i];
        if (leaf->standing == LEAF_SUSPECT)
            admit(salvage, leaf, LEAF_LIVE);
        else if (leaf->standing == LEAF_STRAY && leaf->pointed_to)
            admit(salvage, leaf, LEAF_ADOPTED);
        if (leaf->standing == LEAF_ADOPTED)
            bpt_note_action(salvage->report, BPT_ACTION_ADOPT, leaf->page);
        else if (salvage->options->salvage &&
                 (leaf->standing == LEAF_STRAY || leaf->standing == LEAF_UNCOUNTED))
            bpt_note_action(salvage->report, BPT_ACTION_SALVAGE, leaf->page);
    }
}

bpt_status bpt_weigh_leaves(bpt_salvage *salvage, bpt_error *error)
{
    bpt_ranges_normalize(&salvage->holes);
    bpt_ranges_normalize(&salvage->doubts);
    BPT_TRY(index_leaves(salvage, error));
    cast_shadows(salvage);
    if (!bpt_has(salvage->image->format.parent))
        seed_index(salvage);
    for (size_t i = 0; i < salvage->leaves.count; i++) {
        bpt_leaf *leaf = &salvage->leaves.items[i];
        if (leaf->standing == LEAF_STRAY && !leaf->shadowed && parents_vouch(salvage, leaf))
            admit(salvage, leaf, LEAF_ADOPTED);
    }
    seed_longest_chain(salvage);
    follow_chains(salvage);
    for (size_t i = 0; i < salvage->leaves.count; i++)
        if (bpt_leaf_is_kept(&salvage->leaves.items[i]))
            adopt_outweighing_chain(salvage, &salvage->leaves.items[i]);
    if (bpt_has(salvage->image->format.parent)) /* an index is full of orphans that link on */
        follow_chains_backwards(salvage);
    settle_the_rest(salvage);
    bpt_find_gaps(salvage);
    return bpt_file_status(&salvage->image->file, error);
}
