/* Listing the leaves, in the tree and outside it, and the key ranges that the tree has lost. */
#include "format/members.h"
#include "read/cut.h"
#include "repair/salvage.h"

#include <stdlib.h>

static void find_span(bpt_leaf *leaf, const bpt_node *node, const bpt_range *place)
{
    leaf->out_of_place = true;
    for (uint32_t i = 0; i < node->count; i++) {
        bpt_key key = bpt_node_key(node, i);
        if (!bpt_range_holds(place, key) ||
            (leaf->flawed && !node->cut && !bpt_node_value(node, i).data))
            continue;
        leaf->first = leaf->out_of_place || bpt_key_less(key, leaf->first) ? key : leaf->first;
        leaf->last = leaf->out_of_place || bpt_key_less(leaf->last, key) ? key : leaf->last;
        leaf->out_of_place = false;
    }
}

static bool has_odd_space(const bpt_node *node)
{
    if (!bpt_is_slotted_leaf(node))
        return false;
    bpt_space space = bpt_leaf_space(node);
    return !bpt_leaf_space_agrees(node, &space);
}

/* NULL when memory is short. */
static bpt_leaf *add_leaf(bpt_salvage *salvage, uint64_t page, const bpt_node *node,
                          bpt_standing standing, const bpt_range *place)
{
    uint64_t pages = salvage->image->pages;
    bpt_link sibling = bpt_node_sibling(node, pages);
    bpt_leaf leaf = {
        .page = (uint32_t)page,
        .parent = (uint32_t)bpt_node_parent(node, pages).page,
        .sibling = (uint32_t)sibling.page,
        .count = node->count,
        .standing = standing,
        .ends_chain = sibling.state == BPT_LINK_NONE,
        .underfull = standing != LEAF_LIVE && bpt_node_is_underfull(node),
        .flawed = bpt_node_flaw(node, pages) || has_odd_space(node) || node->cut,
        .cut = bpt_node_lacks_entries(node),
    };
    leaf.first = leaf.last = node->count ? bpt_node_key(node, 0) : place->low.key;
    if (node->count > 0 && !leaf.flawed && bpt_range_holds(place, leaf.first) &&
        bpt_range_holds(place, bpt_node_key(node, node->count - 1)))
        leaf.last = bpt_node_key(node, node->count - 1);
    else
        find_span(&leaf, node, place);
    salvage->out_of_memory |= !BPT_PUSH(salvage->leaves, leaf);
    return salvage->out_of_memory ? NULL : &salvage->leaves.items[salvage->leaves.count - 1];
}

static void add_hole(bpt_salvage *salvage, bpt_range range)
{
    salvage->out_of_memory |= !BPT_PUSH(salvage->holes, range);
}

/* Without a count, the entries that look right are all that can be offered. */
static void add_uncounted_leaf(bpt_salvage *salvage, const bpt_visit *visit)
{
    bpt_node node = visit->node;
    node.missing = node.format->page_size - bpt_bytes_present(salvage->image, visit->link.page);
    uint32_t inferred = bpt_infer_count(&node);
    uint32_t count =
        inferred ? inferred
                 : (uint32_t)bpt_min(bpt_plausible_end(&node, 0, &visit->range), visit->node.count);
    /* With type and count both gone, an entry or two in the right range may be mere chance. */
    bool is_unmarked =
        visit->arrival == BPT_BAD_TYPE && visit->node.stored_count != visit->node.count;
    node.count = node.stored_count = count;
    if (count >= (is_unmarked && !inferred ? 3 : 1))
        add_leaf(salvage, visit->link.page, &node, inferred ? LEAF_LIVE : LEAF_UNCOUNTED,
                 &visit->range);
}

/* A leaf whose type and count are zeroed reads as an internal page without keys. */
static void add_wiped_leaf(bpt_salvage *salvage, const bpt_visit *visit)
{
    bpt_node leaf = bpt_node_view(visit->node.format, visit->node.bytes, true);
    leaf.count = leaf.stored_count = bpt_infer_count(&leaf);
    if (leaf.count > 0)
        add_leaf(salvage, visit->link.page, &leaf, LEAF_UNCOUNTED, &visit->range);
}

/* The keys of a node's place that come after its last entry. */
static bpt_range keys_behind(const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    bpt_range range = visit->range;
    if (node->count > 0)
        range.low = (bpt_bound){BPT_OPEN, bpt_node_key(node, node->count - 1)};
    return bpt_range_overlap(range, visit->range);
}

static void note_visit(void *context, const bpt_visit *visit)
{
    bpt_salvage *salvage = context;
    const bpt_node *node = &visit->node;
    if ((visit->arrival == BPT_ARRIVED || visit->arrival == BPT_NO_NODE) && !node->is_leaf &&
        node->count == 0)
        add_wiped_leaf(salvage, visit);

    if (visit->arrival != BPT_ARRIVED) {
        add_hole(salvage, visit->range);
        if ((visit->arrival == BPT_BAD_COUNT || visit->arrival == BPT_BAD_TYPE) && node->is_leaf)
            add_uncounted_leaf(salvage, visit);
        return;
    }
    /* The pointer may be wrong, in which case the page that it should name is cut off. */
    bool disowned = visit->depth > 0 && bpt_has(node->format->parent) &&
                    !bpt_link_is(bpt_node_parent(node, salvage->image->pages), visit->parent);
    if (disowned || visit->mistyped ||
        (node->count > 0 && !bpt_range_holds(&visit->range, bpt_node_key(node, node->count / 2))))
        salvage->out_of_memory |= !BPT_PUSH(salvage->doubts, visit->range);
    /* A key that equals a separator may be on either side in an index, but is usually right. */
    bpt_range place = visit->range;
    place.high.kind = place.high.kind == BPT_CLOSED ? BPT_OPEN : place.high.kind;
    if (bpt_node_lacks_entries(node))
        add_hole(salvage, keys_behind(visit));
    bpt_leaf *leaf =
        node->is_leaf ? add_leaf(salvage, visit->link.page, node, LEAF_LIVE, &place) : NULL;
    if (!leaf)
        return;
    leaf->disowned = disowned;
    leaf->above = (uint32_t)visit->parent;
}

/* Many engines empty a leaf before they free it, and its records are still there. */
static void add_freed_leaf(bpt_salvage *salvage, uint64_t page, const bpt_node *stored)
{
    bpt_node node = stored->count ? *stored : bpt_with_count(stored, bpt_remnants_end(stored));
    if (node.count == 0 || node.count != node.stored_count)
        return;
    bpt_leaf *leaf = add_leaf(salvage, page, &node, LEAF_FREED, &(bpt_range){0});
    uint32_t above = leaf ? bpt_pagemap_get(&salvage->check.map, leaf->parent) : 0;
    if (leaf && stored->count)
        leaf->in_use = above & BPT_CELL_IN_TREE && !(above & BPT_CELL_FREE) &&
                       bpt_cell_kind(above) != BPT_PAGE_LEAF;
    if (leaf)
        leaf->emptied = stored->count == 0;
}

static void note_links(bpt_salvage *salvage, uint64_t page, const bpt_node *node, uint32_t cell)
{
    bpt_link parent = bpt_node_parent(node, salvage->image->pages);
    if (parent.state == BPT_LINK_PAGE) {
        bpt_cell_mark(&salvage->marks, parent.page, MARK_NAMED_AS_PARENT);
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

static bool note_outsider(void *context, uint64_t page, const uint8_t *bytes)
{
    bpt_salvage *salvage = context;
    bpt_image *image = salvage->image;
    uint32_t cell = bpt_pagemap_get(&salvage->check.map, page);
    bool is_leaf = bpt_page_kind_of(&image->format, bytes, image->pages) == BPT_PAGE_LEAF;
    bpt_node node = bpt_image_node(image, page, bytes, is_leaf);
    if (cell & BPT_CELL_LEAKED)
        note_links(salvage, page, &node, cell);
    if (is_leaf && (cell & BPT_CELL_FREE || node.count == 0))
        add_freed_leaf(salvage, page, &node);
    bpt_leaf *stray = bpt_cell_kind(cell) == BPT_PAGE_LEAF && node.count > 0
                          ? add_leaf(salvage, page, &node, LEAF_STRAY, &(bpt_range){0})
                          : NULL;
    if (stray)
        stray->pointed_to =
            cell & BPT_CELL_MISPLACED || bpt_pagemap_get(&salvage->marks, page) & MARK_FIRST_ROOT;
    return true;
}

static bool is_outsider(const bpt_pagemap *map, uint64_t page)
{
    uint32_t cell = bpt_pagemap_get(map, page);
    return cell & (BPT_CELL_LEAKED | BPT_CELL_FREE) && !(cell & BPT_CELL_IN_TREE);
}

static void list_outsiders(bpt_salvage *salvage)
{
    const bpt_pagemap *map = &salvage->check.map;
    for (uint64_t page = 0; (page = bpt_pagemap_next(map, page + 1)) < map->pages;) {
        uint64_t end = page;
        while (is_outsider(map, end))
            end++;
        bpt_image_scan(salvage->image, page, end, note_outsider, salvage);
        page = bpt_max(page, end - 1);
    }
}

bpt_status bpt_take_inventory(bpt_salvage *salvage, bpt_error *error)
{
    bpt_check_options options = {.root = salvage->root,
                                 .cancel = salvage->options->change.cancel,
                                 .on_visit = note_visit,
                                 .context = salvage};
    if (!salvage->marks.chunks)
        BPT_TRY(bpt_pagemap_init(&salvage->marks, salvage->image->pages, error));
    salvage->leaves.count = salvage->holes.count = salvage->doubts.count =
        salvage->parentless.count = 0;
    salvage->header = bpt_image_header(salvage->image);
    bpt_report_free(&salvage->check);
    BPT_TRY(bpt_check(salvage->image, &options, &salvage->check, error));
    const bpt_report *check = &salvage->check;
    if (salvage->root || check->errors || check->warnings)
        list_outsiders(salvage);
    if (check->counts[BPT_POINTER_ROOT] || check->counts[BPT_LEAK_NO_ROOT] ||
        (check->tree_pages == 0 && !check->whole))
        add_hole(salvage, (bpt_range){0});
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
    free(salvage->doubts.items);
    free(salvage->gaps.items);
    free(salvage->broken_slots.items);
    free(salvage->parentless.items);
}
