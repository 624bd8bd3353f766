/* Listing every page that holds records, whatever the page is taken to be. */
#include "check/checker.h"
#include "format/has.h"
#include "format/members.h"
#include "read/read.h"
#include "repair/salvage.h"

#include <stdlib.h>

/* The bottom of the tree is a row of leaves, and of pointers that lead to no node. */
typedef struct {
    bpt_salvage *salvage;
    bpt_bound high;  /* of the last place in the row */
    size_t previous; /* 1 + the index of its leaf, or 0 */
    bool has_begun;
} LeafLevel;

static void examine_keys(bpt_leaf *leaf, const bpt_node *node)
{
    bpt_overwritten parts;
    bool ascend = bpt_node_sorted_prefix(node) == node->count, has_span = false;
    leaf->first = bpt_node_key(node, 0);
    leaf->last = bpt_node_key(node, node->count - 1);
    if (ascend && bpt_range_holds(&leaf->place, leaf->first) &&
        bpt_range_holds(&leaf->place, leaf->last))
        return;
    bpt_find_overwritten(node, &leaf->place, &parts);
    leaf->keys = parts.any ? KEYS_OVERWRITTEN : ascend ? KEYS_MISPLACED : KEYS_UNSORTED;
    for (uint32_t i = 0; i < node->count; i++) {
        bpt_key key = bpt_node_key(node, i);
        if (bpt_entry_state_of(node, i, &leaf->place, &parts) != ENTRY_WHOLE)
            continue;
        leaf->misplaced += !bpt_range_holds(&leaf->place, key);
        if (leaf->keys == KEYS_MISPLACED || !bpt_range_holds(&leaf->place, key))
            continue;
        leaf->first = !has_span || bpt_key_less(key, leaf->first) ? key : leaf->first;
        leaf->last = !has_span || bpt_key_less(leaf->last, key) ? key : leaf->last;
        has_span = true;
    }
}

/* When a slotted leaf's count and its free space disagree, either may be the wrong one. */
static bpt_node recount(bpt_leaf *leaf, const bpt_node *node, uint64_t pages)
{
    uint32_t inferred = node->cut ? 0 : bpt_infer_count(node);
    if (inferred > node->count)
        leaf->keys = KEYS_UNCOUNTED;
    return inferred && inferred < node->count && bpt_node_flaw(node, pages)
               ? bpt_with_count(node, inferred)
               : *node;
}

/* NULL when memory is short. */
static bpt_leaf *add_leaf(bpt_salvage *salvage, uint64_t page, const bpt_node *stored,
                          bpt_leaf_status standing, const bpt_range *place)
{
    uint64_t pages = salvage->image->pages;
    bpt_link sibling = bpt_node_sibling(stored, pages);
    bpt_leaf leaf = {.first = place->low.key,
                     .last = place->low.key,
                     .place = *place,
                     .page = (uint32_t)page,
                     .parent = (uint32_t)bpt_node_parent(stored, pages).page,
                     .sibling = (uint32_t)sibling.page,
                     .standing = standing,
                     .ends_chain = sibling.state == BPT_LINK_NONE,
                     .underfull = standing != LEAF_LIVE && bpt_node_is_underfull(stored),
                     .cut = bpt_node_lacks_entries(stored)};
    bpt_node node = standing < LEAF_UNCOUNTED ? recount(&leaf, stored, pages) : *stored;
    leaf.count = node.count;
    if (node.count > 0)
        examine_keys(&leaf, &node);
    salvage->out_of_memory |= !BPT_PUSH(salvage->leaves, leaf);
    return salvage->out_of_memory ? NULL : &salvage->leaves.items[salvage->leaves.count - 1];
}

bpt_node bpt_recounted_leaf(const bpt_salvage *salvage, uint64_t page, const bpt_node *stored,
                            uint32_t count)
{
    bpt_node node = bpt_with_count(stored, count);
    node.missing = node.format->page_size - bpt_bytes_present(salvage->image, page);
    return node;
}

/* A page whose type or count says that it has no records may be a leaf that lost those fields. */
static void add_leftovers(bpt_salvage *salvage, uint64_t page, const uint8_t *bytes,
                          bpt_leaf_status standing, const bpt_range *place)
{
    const bpt_format *format = &salvage->image->format;
    bpt_node stored = bpt_node_view(format, bytes, true),
             node = bpt_recounted_leaf(salvage, page, &stored, 0);
    if (bpt_all_zero(bytes + format->body, format->page_size - format->body))
        return;
    bpt_entry_run run = bpt_next_leftovers(&node, 0, salvage->image->pages);
    bpt_leaf *leaf = run.end ? add_leaf(salvage, page, &node, standing, place) : NULL;
    if (leaf) {
        leaf->first = bpt_node_key(&node, run.first);
        leaf->last = bpt_node_key(&node, run.end - 1);
    }
}

static bpt_leaf *add_tree_leaf(bpt_salvage *salvage, const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    uint64_t page = visit->link.page;
    if (visit->arrival == BPT_ARRIVED)
        return add_leaf(salvage, page, node, LEAF_LIVE, &visit->range);
    if (visit->arrival == BPT_TWICE || !node->bytes)
        return NULL;
    bpt_node leaf =
        bpt_recounted_leaf(salvage, page, node, node->is_leaf ? bpt_infer_count(node) : 0);
    if (leaf.count > 0)
        return add_leaf(salvage, page, &leaf, LEAF_LIVE, &visit->range);
    add_leftovers(salvage, page, node->bytes, node->is_leaf ? LEAF_UNCOUNTED : LEAF_UNUSED,
                  &visit->range);
    return NULL;
}

/* Separators that are out of order do not narrow a place, so neighbouring places may overlap. */
static bool join_level(LeafLevel *level, const bpt_visit *visit)
{
    bpt_salvage *salvage = level->salvage;
    bpt_bound low = visit->range.low;
    bool is_exact =
        !level->has_begun || (low.kind != BPT_UNBOUNDED && level->high.kind != BPT_UNBOUNDED &&
                              bpt_key_equal(low.key, level->high.key));
    bpt_leaf *previous = level->previous ? &salvage->leaves.items[level->previous - 1] : NULL;
    if (previous) {
        previous->next = (uint32_t)visit->link.page;
        previous->exact_high = is_exact;
    }
    if (previous ? previous->next && previous->sibling == previous->next
                 : visit->arrival == BPT_ARRIVED)
        bpt_cell_mark(&salvage->marks, visit->link.page, MARK_IN_CHAIN);
    *level = (LeafLevel){salvage, visit->range.high, 0, true};
    return is_exact;
}

static void note_visit(void *context, const bpt_visit *visit)
{
    LeafLevel *level = context;
    bpt_salvage *salvage = level->salvage;
    const bpt_node *node = &visit->node;
    uint64_t page = visit->link.page, pages = salvage->image->pages;
    if (visit->expected == BPT_PAGE_INTERNAL)
        bpt_cell_mark(&salvage->marks, page, MARK_WAS_INTERNAL);
    if (visit->arrival == BPT_ARRIVED && !node->is_leaf) {
        if (node->count == 0 || bpt_node_flaw(node, pages))
            add_leftovers(salvage, page, node->bytes, LEAF_UNUSED, &visit->range);
        if (node->count && !bpt_range_holds(&visit->range, bpt_node_key(node, node->count / 2)))
            bpt_cell_mark(&salvage->marks, page, MARK_OUT_OF_PLACE);
        if (node->count == 0 && level->has_begun) /* with no key, it does not confirm its place */
            level->high.kind = BPT_UNBOUNDED;
        if (bpt_node_lacks_entries(node))
            bpt_note_range(salvage, &salvage->holes, visit->range);
        return;
    }
    bool exact_low = join_level(level, visit);
    bpt_leaf *leaf = add_tree_leaf(salvage, visit);
    bool pointer_is_right = leaf && 2 * leaf->misplaced <= leaf->count;
    /* If the chain names the same page, the pointer is right and no other leaf belongs here. */
    if (!pointer_is_right && (leaf || !(bpt_marks_of(salvage, page) & MARK_IN_CHAIN)))
        bpt_note_range(salvage, &salvage->holes, visit->range);
    if (!leaf)
        return;
    level->previous = salvage->leaves.count;
    leaf->depth = (uint8_t)visit->depth;
    leaf->exact_low = exact_low;
    leaf->exact_high = true;
    leaf->has_wrong_parent =
        bpt_has(node->format->parent) && !bpt_link_is(bpt_node_parent(node, pages), visit->parent);
    if (bpt_leaf_may_be_wiped(visit))
        leaf->keys = KEYS_UNCOUNTED;
}

static void note_links(bpt_salvage *salvage, uint64_t page, const bpt_node *node, uint32_t cell)
{
    bpt_link parent = bpt_node_parent(node, salvage->image->pages);
    if (parent.state == BPT_LINK_PAGE) {
        bpt_cell_mark(&salvage->marks, parent.page, MARK_WAS_INTERNAL);
        bpt_cell_mark(&salvage->marks, page, MARK_NAMES_A_PAGE);
    }
    if (bpt_cell_kind(cell) == BPT_PAGE_UNKNOWN)
        return;
    if (parent.state == BPT_LINK_NONE)
        salvage->out_of_memory |= !BPT_PUSH(salvage->parentless, (uint32_t)page);
    for (uint32_t i = 0; i <= (node->is_leaf ? 0 : node->count); i++) {
        bpt_link link = node->is_leaf ? bpt_node_sibling(node, salvage->image->pages)
                                      : bpt_node_child(node, i, salvage->image->pages);
        if (link.state == BPT_LINK_PAGE)
            bpt_cell_mark(&salvage->marks, link.page, MARK_LINKED_TO);
    }
}

/* A split that did not write the header leaves a leaf on the free list, with a parent as its link.
 */
static bool is_really_free(const bpt_salvage *salvage, uint32_t cell, const bpt_node *node)
{
    uint32_t above = bpt_cell_of(salvage, bpt_node_parent(node, salvage->image->pages).page);
    return cell & BPT_CELL_FREE && (!(above & BPT_CELL_IN_TREE) || above & BPT_CELL_FREE ||
                                    bpt_cell_kind(above) == BPT_PAGE_LEAF);
}

static bool note_page_outside_tree(void *context, uint64_t page, const uint8_t *bytes)
{
    bpt_salvage *salvage = context;
    bpt_image *image = salvage->image;
    const bpt_range anywhere = {0};
    uint32_t cell = bpt_cell_of(salvage, page);
    bool is_leaf = bpt_page_kind_of(&image->format, bytes, image->pages) == BPT_PAGE_LEAF;
    bpt_node node = bpt_image_node(image, page, bytes, is_leaf);
    if (cell & BPT_CELL_LEAKED)
        note_links(salvage, page, &node, cell);
    if (is_leaf && node.count > 0 && node.count == node.stored_count &&
        (bpt_cell_kind(cell) == BPT_PAGE_LEAF || !(cell & BPT_CELL_LEAKED)))
        add_leaf(salvage, page, &node,
                 is_really_free(salvage, cell, &node) ? LEAF_UNUSED : LEAF_STRAY, &anywhere);
    else if (is_leaf || node.count == 0 || bpt_node_flaw(&node, image->pages))
        add_leftovers(salvage, page, bytes, LEAF_UNUSED, &anywhere);
    return true;
}

static bool is_outside_tree(const bpt_pagemap *map, uint64_t page)
{
    uint32_t cell = bpt_pagemap_get(map, page);
    return cell & (BPT_CELL_LEAKED | BPT_CELL_FREE) && !(cell & BPT_CELL_IN_TREE);
}

static void list_pages_outside_tree(bpt_salvage *salvage)
{
    const bpt_pagemap *map = &salvage->check.map;
    uint64_t root_page = salvage->image->format.meta_page;
    if (salvage->check.counts[BPT_HEADER_OVERWRITTEN] || salvage->check.counts[BPT_HEADER_NO_META])
        bpt_image_scan(salvage->image, root_page, root_page + 1, note_page_outside_tree, salvage);
    for (uint64_t page = 0; (page = bpt_pagemap_next(map, page + 1)) < map->pages;) {
        uint64_t end = page;
        while (is_outside_tree(map, end))
            end++;
        bpt_image_scan(salvage->image, page, end, note_page_outside_tree, salvage);
        page = bpt_max(page, end - 1);
    }
}

bpt_status bpt_take_inventory(bpt_salvage *salvage, bpt_error *error)
{
    LeafLevel level = {salvage, .has_begun = false};
    bpt_check_options options = {.root = salvage->root,
                                 .cancel = salvage->options->change.cancel,
                                 .on_visit = note_visit,
                                 .context = &level};
    if (!salvage->marks.chunks)
        BPT_TRY(bpt_pagemap_init(&salvage->marks, salvage->image->pages, error));
    salvage->leaves.count = salvage->holes.count = salvage->parentless.count = 0;
    salvage->header = bpt_image_header(salvage->image);
    bpt_report_free(&salvage->check);
    BPT_TRY(bpt_check(salvage->image, &options, &salvage->check, error));
    const bpt_report *check = &salvage->check;
    if (salvage->root || check->errors || check->warnings)
        list_pages_outside_tree(salvage);
    if (check->counts[BPT_POINTER_ROOT] || check->counts[BPT_LEAK_NO_ROOT] ||
        (check->tree_pages == 0 && !check->whole))
        bpt_note_range(salvage, &salvage->holes, (bpt_range){0});
    return salvage->out_of_memory || salvage->marks.failed
               ? bpt_fail_memory(error)
               : bpt_file_status(&salvage->image->file, error);
}

void bpt_salvage_free(bpt_salvage *salvage)
{
    bpt_report_free(&salvage->check);
    bpt_pagemap_free(&salvage->marks);
    bpt_pagemap_free(&salvage->leaf_index);
    free(salvage->leaves.items);
    free(salvage->holes.items);
    free(salvage->gaps.items);
    free(salvage->broken_slots.items);
    free(salvage->parentless.items);
}
