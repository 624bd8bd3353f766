/*
 * Which leaves are live. Freed and merged-away pages look just like leaves, so one that the tree
 * does not reach is adopted only if no live leaf has keys among its own, and either a live leaf
 * links to it, or it lies where the tree is broken and its own links fit there. One pass in key
 * order settles this, so the chain always has its say before a leaf's own links do.
 */
#include "repair/salvage.h"

#include <stdlib.h>

typedef struct {
    bpt_salvage *salvage;
    bpt_ranges covered;   /* by the keys of the tree's leaves */
    bpt_range ahead;      /* of the keys that the pass has settled */
    const bpt_leaf *head; /* of the chain that must be the table if nothing else says so */
    const bpt_leaf *oldest;
} AdoptionPass;

static int compare_leaves(const void *left, const void *right)
{
    const bpt_leaf *a = left, *b = right;
    int32_t order = bpt_key_compare(a->first, b->first);
    order = order ? order : a->may_be_old - b->may_be_old;
    return order ? order : (a->page > b->page) - (a->page < b->page);
}

static bool is_in_hole(const bpt_salvage *salvage, const bpt_leaf *leaf)
{
    return bpt_ranges_meet_range(&salvage->holes, bpt_range_from_to(leaf->first, leaf->last));
}

static bool is_internal_in_tree(const bpt_salvage *salvage, uint64_t page)
{
    uint32_t cell = bpt_cell_of(salvage, page);
    return cell & BPT_CELL_IN_TREE && bpt_cell_kind(cell) != BPT_PAGE_LEAF;
}

/*
 * A free page has its link to the next one where a node has its parent. No two have the same link,
 * as the leaves of a stale parent do. The leaves must be in the tree's order.
 */
static bool parent_is_free_link(const bpt_salvage *salvage, const bpt_leaf *leaf)
{
    const bpt_leaf *first = salvage->leaves.items, *last = first + salvage->leaves.count - 1;
    if ((leaf > first && leaf[-1].parent == leaf->parent) ||
        (leaf < last && leaf[1].parent == leaf->parent && leaf[1].standing == LEAF_LIVE))
        return false;
    return leaf->parent && (leaf->parent == salvage->header.first_free.page ||
                            bpt_cell_of(salvage, leaf->parent) & BPT_CELL_LEAKED);
}

/* Whether a leaf of the tree may be what a write that was lost or went astray left on its page. */
static bool may_be_old(const bpt_salvage *salvage, const bpt_leaf *leaf, uint32_t usual_depth)
{
    const bpt_report *check = &salvage->check;
    bool is_chained =
        bpt_link_follows_tree(leaf) && bpt_marks_of(salvage, leaf->page) & MARK_IN_CHAIN;
    if (check->stray_leaves && (leaf->depth < usual_depth || (leaf->depth == 0 && check->errors)))
        return true;
    return leaf->has_wrong_parent && !is_internal_in_tree(salvage, leaf->parent) &&
           (!is_chained || bpt_cell_of(salvage, leaf->page) & BPT_CELL_FREE ||
            parent_is_free_link(salvage, leaf));
}

/* With no parent field to confirm the pointer to it, most of a leaf's keys have to. */
static bool is_on_its_page(const bpt_salvage *salvage, const bpt_leaf *leaf)
{
    return leaf->count > (bpt_has(salvage->image->format.parent) ? 1 : 2) * leaf->misplaced;
}

static void weigh_tree_leaves(AdoptionPass *pass)
{
    bpt_salvage *salvage = pass->salvage;
    const bpt_level *levels = salvage->check.levels;
    uint32_t usual_depth = 0;
    for (uint32_t depth = 0; depth < salvage->check.height; depth++)
        usual_depth = levels[depth].leaves >= levels[usual_depth].leaves ? depth : usual_depth;
    for (size_t i = 0; i < salvage->leaves.count; i++) {
        bpt_leaf *leaf = &salvage->leaves.items[i];
        if (leaf->standing != LEAF_LIVE)
            continue;
        leaf->may_be_old = may_be_old(salvage, leaf, usual_depth);
        if (leaf->may_be_old)
            bpt_note_range(salvage, &salvage->holes, leaf->place);
        else if (is_on_its_page(salvage, leaf))
            bpt_note_range(
                salvage, &pass->covered,
                bpt_range_overlap(bpt_range_from_to(leaf->first, leaf->last), leaf->place));
    }
    bpt_ranges_normalize(&salvage->holes);
    bpt_ranges_normalize(&pass->covered);
}

/* Takes the leaf's keys, and those from `from` up to them, unless a live leaf has any. */
static bool claim_keys(AdoptionPass *pass, bpt_bound from, const bpt_leaf *leaf)
{
    bpt_range keys = {from, {BPT_CLOSED, leaf->last}};
    if (!bpt_range_holds(&keys, leaf->first) || !bpt_range_holds(&pass->ahead, leaf->first) ||
        bpt_ranges_meet_range(&pass->covered, keys))
        return false;
    pass->ahead.low = (bpt_bound){BPT_OPEN, leaf->last};
    return true;
}

/* Whether the leaf's parent has a pointer to it, if only behind a count that is too low. */
static bool parent_lists(const bpt_salvage *salvage, const bpt_leaf *leaf)
{
    uint8_t bytes[BPT_MAX_PAGE];
    if (bpt_cell_kind(bpt_cell_of(salvage, leaf->parent)) != BPT_PAGE_INTERNAL)
        return false;
    bpt_image_read(salvage->image, leaf->parent, bytes);
    bpt_node node = bpt_node_view(&salvage->image->format, bytes, false);
    node.count = node.layout->capacity;
    return bpt_node_find_child(&node, leaf->page, salvage->image->pages) >= 0;
}

/* A split leaves two halves of a size, whatever the engine's order. */
static bool is_other_half(const bpt_leaf *left, const bpt_leaf *right)
{
    uint32_t larger = (uint32_t)bpt_max(left->count, right->count);
    return larger - bpt_min(left->count, right->count) <= bpt_max(1, larger / 4) &&
           left->parent == right->parent;
}

/*
 * A leaf that was merged away but not unlinked is on the chain too. It had dropped under half
 * full by then, whereas a leaf that a split failed to enter in its parent has not. An index has
 * only the chain to go by.
 */
static bool link_shows_live(const bpt_salvage *salvage, const bpt_leaf *from, const bpt_leaf *leaf)
{
    if (leaf->standing != LEAF_STRAY) /* a split that wrote neither the header nor its new root */
        return leaf->standing == LEAF_UNUSED && leaf->count && leaf->parent &&
               is_other_half(from, leaf);
    return from->standing == LEAF_ADOPTED || !leaf->underfull || is_other_half(from, leaf) ||
           is_in_hole(salvage, leaf) || !bpt_has(salvage->image->format.parent) ||
           parent_lists(salvage, leaf);
}

static void follow_chain(AdoptionPass *pass, const bpt_leaf *from)
{
    bpt_salvage *salvage = pass->salvage;
    for (bpt_leaf *leaf = NULL; (leaf = bpt_sibling_of(salvage, from)) != NULL; from = leaf) {
        bpt_bound after = {from->count ? BPT_OPEN : BPT_CLOSED, from->last};
        if (!link_shows_live(salvage, from, leaf) || !claim_keys(pass, after, leaf))
            return;
        leaf->standing = LEAF_ADOPTED;
        /* A split may have taken this page from the free list and not written it. */
        leaf->may_be_old = bpt_has(salvage->image->format.parent) && !is_in_hole(salvage, leaf) &&
                           !is_internal_in_tree(salvage, leaf->parent) &&
                           from->standing == LEAF_LIVE;
    }
}

/* Whether a stray leaf that no live leaf links to has links of its own that fit a hole. */
static bool can_start_chain(const AdoptionPass *pass, const bpt_leaf *leaf)
{
    const bpt_salvage *salvage = pass->salvage;
    const bpt_leaf *next = bpt_sibling_of(salvage, leaf);
    uint32_t marks = bpt_marks_of(salvage, leaf->page);
    if (marks & MARK_FIRST_ROOT || bpt_cell_of(salvage, leaf->page) & BPT_CELL_MISPLACED)
        return true;
    if (!is_in_hole(salvage, leaf) || leaf->page == salvage->image->format.meta_page)
        return false;
    if (leaf == pass->head || !bpt_has(salvage->image->format.parent))
        return leaf == pass->head || leaf == pass->oldest; /* an index has orphans that link on */
    if (marks & MARK_WAS_INTERNAL) /* a leaf is no parent, so this page was on a free list */
        return false;
    return leaf->parent >= salvage->image->pages ||
           bpt_cell_of(salvage, leaf->parent) & BPT_CELL_IN_TREE || parent_lists(salvage, leaf) ||
           (next && next->standing == LEAF_LIVE &&
            !(bpt_marks_of(salvage, next->page) & MARK_IN_CHAIN));
}

/* Counts the chains of stray leaves, and returns the start of one that has most of them. */
static const bpt_leaf *find_main_chain(bpt_salvage *salvage)
{
    bpt_leaf *head = NULL;
    for (size_t i = salvage->leaves.count; i-- > 0;) {
        bpt_leaf *leaf = &salvage->leaves.items[i], *next = bpt_sibling_of(salvage, leaf);
        if (leaf->standing != LEAF_STRAY)
            continue;
        leaf->chain = 1 + (next && bpt_key_less(leaf->last, next->first) ? next->chain : 0);
        head = !head || leaf->chain > head->chain ? leaf : head;
    }
    return head && head->chain > 1 && 2 * (uint64_t)head->chain > salvage->check.stray_leaves &&
                   !salvage->check.whole
               ? head
               : NULL;
}

static bpt_leaf *next_full_stray(const bpt_salvage *salvage, const bpt_leaf *from)
{
    bpt_leaf *next = bpt_sibling_of(salvage, from);
    return next && next->standing == LEAF_STRAY && !next->underfull && next->keys == KEYS_FIT
               ? next
               : NULL;
}

/*
 * When splits never reach the parent, all later keys go to the same few leaves, and the new ones
 * hang on the chain in any order. A chain that outweighs the whole tree is the table.
 */
static void adopt_unordered_chain(bpt_salvage *salvage, const bpt_leaf *from)
{
    uint64_t length = 0, records = 0;
    bpt_leaf *leaf = next_full_stray(salvage, from);
    for (; leaf && !leaf->may_be_old; leaf = next_full_stray(salvage, leaf), length++) {
        leaf->may_be_old = true; /* it proves nothing, and is counted only once */
        records += leaf->count;
    }
    if (length < 3 || records <= salvage->check.records ||
        2 * length <= salvage->check.stray_leaves)
        return;
    for (; (leaf = next_full_stray(salvage, from)) != NULL; from = leaf)
        leaf->standing = LEAF_ADOPTED;
}

static void settle_leaf(AdoptionPass *pass, bpt_leaf *leaf)
{
    bpt_bound from = {BPT_CLOSED, leaf->first};
    if (leaf->standing == LEAF_LIVE && leaf->may_be_old && leaf->keys == KEYS_FIT)
        leaf->standing = claim_keys(pass, from, leaf) ? LEAF_LIVE : LEAF_STRAY;
    else if (leaf->standing == LEAF_STRAY && can_start_chain(pass, leaf) &&
             claim_keys(pass, from, leaf))
        leaf->standing = LEAF_ADOPTED;
    if (bpt_leaf_is_kept(leaf))
        follow_chain(pass, leaf);
}

bpt_status bpt_adopt_leaves(bpt_salvage *salvage, bpt_error *error)
{
    AdoptionPass pass = {salvage, .head = NULL};
    BPT_TRY(bpt_pagemap_init(&salvage->leaf_index, salvage->image->pages, error));
    weigh_tree_leaves(&pass);
    BPT_SORT(salvage->leaves, compare_leaves);
    bpt_leaf *leaves = salvage->leaves.items;
    for (size_t i = 0; i < salvage->leaves.count; i++)
        bpt_pagemap_set(&salvage->leaf_index, leaves[i].page, (uint32_t)i + 1);
    pass.head = find_main_chain(salvage);
    pass.oldest = bpt_oldest_leaf(salvage);
    for (size_t i = 0; i < salvage->leaves.count; i++)
        settle_leaf(&pass, &leaves[i]);
    for (size_t i = 0; i < salvage->leaves.count; i++)
        if (bpt_leaf_is_kept(&leaves[i]))
            adopt_unordered_chain(salvage, &leaves[i]);
    free(pass.covered.items);
    return salvage->leaf_index.failed ? bpt_fail_memory(error)
                                      : bpt_file_status(&salvage->image->file, error);
}
