/* Whether a page on its own makes sense as a node, and how full it is. */
#include "base/base.h"
#include "format/index_layout.h"
#include "format/members.h"

#include <stdlib.h>

typedef struct {
    bpt_extent extent;
    int16_t slot;
} PlacedValue;

static void toggle(uint64_t *bits, uint32_t bit)
{
    bits[bit / 64] ^= UINT64_C(1) << bit % 64;
}

/*
 * Each value toggles a bit at both of its ends. If only the ends of the whole area stay set, every
 * byte between is covered; since the sizes add up to the area, each is covered once.
 */
static bool values_tile(const bpt_node *leaf, uint32_t start)
{
    uint64_t ends[BPT_TABLE_PAGE / 64 + 1] = {0};
    for (uint32_t i = 0; i < leaf->count; i++) {
        bpt_extent extent = bpt_node_extent(leaf, i);
        if (extent.size == 0)
            return false;
        toggle(ends, extent.at);
        toggle(ends, extent.at + extent.size);
    }
    toggle(ends, start);
    toggle(ends, BPT_TABLE_PAGE);
    return bpt_all_zero((const uint8_t *)ends, sizeof ends);
}

/* Whether each value has a usual size and ends where the one before it starts, as most do. */
static bool values_are_in_turn(const bpt_node *leaf, uint32_t *total)
{
    const uint32_t stride = leaf->layout->items.stride,
                   end = BPT_TABLE_PAGE - leaf->format->offset_base;
    const uint8_t *slot = bpt_node_item(leaf, 0);
    uint32_t sum = 0;
    for (uint32_t left = leaf->count; left > 0; left--, slot += stride) {
        uint32_t size = bpt_get16(slot);
        sum += size;
        if (size < BPT_SLOTTED_VALUE_MIN || size > BPT_SLOTTED_VALUE_MAX ||
            bpt_get16(slot + 2) + sum != end)
            return false;
    }
    *total = sum;
    return true;
}

static bpt_space space_of_any_slots(const bpt_node *leaf, uint32_t slots_end)
{
    bpt_space space = {.slots_end = slots_end, .values_start = BPT_TABLE_PAGE};
    const uint32_t stride = leaf->layout->items.stride, base = leaf->format->offset_base;
    const uint8_t *slot = bpt_node_item(leaf, 0);
    uint32_t total = 0, out_of_turn = 0;
    for (uint32_t i = 0; i < leaf->count; i++, slot += stride) {
        uint32_t size = bpt_get16(slot), at = base + bpt_get16(slot + 2);
        total += size;
        out_of_turn |= (at + total) ^ BPT_TABLE_PAGE;
        space.odd_sizes += size < BPT_SLOTTED_VALUE_MIN || size > BPT_SLOTTED_VALUE_MAX;
        if (at < space.slots_end || at + size > BPT_TABLE_PAGE)
            space.stray_slots++;
        else if (at < space.values_start)
            space.values_start = at;
    }
    space.free_space = (int64_t)BPT_TABLE_PAGE - space.slots_end - total;
    space.packed = !space.stray_slots && space.values_start + total == BPT_TABLE_PAGE &&
                   (!out_of_turn || values_tile(leaf, space.values_start));
    return space;
}

bpt_space bpt_leaf_space(const bpt_node *leaf)
{
    uint32_t slots_end = bpt_column_at(leaf->layout->keys, leaf->count), total = 0;
    if (!values_are_in_turn(leaf, &total) || slots_end + total > BPT_TABLE_PAGE)
        return space_of_any_slots(leaf, slots_end);
    return (bpt_space){BPT_TABLE_PAGE - slots_end - total, slots_end, BPT_TABLE_PAGE - total,
                       .packed = true};
}

static int compare_places(const void *left, const void *right)
{
    const PlacedValue *a = left, *b = right;
    if (a->extent.at != b->extent.at)
        return a->extent.at < b->extent.at ? -1 : 1;
    return a->extent.size != b->extent.size ? (a->extent.size < b->extent.size ? -1 : 1)
                                            : a->slot - b->slot;
}

uint32_t bpt_leaf_overlaps(const bpt_node *leaf, int16_t *others)
{
    PlacedValue values[BPT_MAX_ENTRIES];
    uint32_t count = 0, overlapping = 0;
    for (uint32_t i = 0; i < leaf->count; i++) {
        others[i] = -1;
        if (leaf->format->base == BPT_SLOTTED && bpt_node_value(leaf, i).data)
            values[count++] = (PlacedValue){bpt_node_extent(leaf, i), (int16_t)i};
    }
    qsort(values, count, sizeof *values, compare_places);
    for (uint32_t i = 1, furthest = 0; i < count; i++) {
        uint32_t reach = values[furthest].extent.at + values[furthest].extent.size;
        if (values[i].extent.at < reach) {
            overlapping += others[values[furthest].slot] < 0 ? 2 : 1;
            others[values[i].slot] = values[furthest].slot;
            others[values[furthest].slot] = values[i].slot;
        }
        if (values[i].extent.at + values[i].extent.size > reach)
            furthest = i;
    }
    return overlapping;
}

bool bpt_leaf_space_agrees(const bpt_node *leaf, const bpt_space *space)
{
    uint64_t stored = bpt_spot_get(leaf->format->free_space, leaf->bytes);
    return (space->free_space >= 0 && stored == (uint64_t)space->free_space) ||
           stored == space->values_start - space->slots_end;
}

static const char *leaf_flaw(const bpt_node *leaf)
{
    if (leaf->format->base == BPT_SLOTTED) {
        int16_t others[BPT_MAX_ENTRIES];
        bpt_space space = bpt_leaf_space(leaf);
        if (space.stray_slots)
            return "a slot points outside the value area";
        return !space.packed && bpt_leaf_overlaps(leaf, others) ? "its values overlap" : NULL;
    }
    for (uint32_t i = 0; leaf->format->base == BPT_BADGER && i < leaf->count; i++)
        if (!bpt_node_value(leaf, i).data)
            return "a record id has page or slot 0";
    return NULL;
}

static const char *internal_flaw(const bpt_node *node, uint64_t pages)
{
    if (!bpt_level_is_valid(node->format, node->bytes))
        return "its level has no meaning";
    for (uint32_t i = 0; i <= node->count; i++)
        if (bpt_node_child(node, i, pages).state != BPT_LINK_PAGE)
            return "a child pointer names no page";
    return NULL;
}

const char *bpt_node_flaw(const bpt_node *node, uint64_t pages)
{
    if (node->stored_count != node->count)
        return "its key count is more than fits";
    if (bpt_node_has_overflow_of_another(node))
        return "another node has overflowed into it";
    if (bpt_node_spilled(node))
        return "some entries lie past the end of the page";
    if (bpt_node_sorted_prefix(node) != node->count)
        return "its keys are out of order";
    return node->is_leaf ? leaf_flaw(node) : internal_flaw(node, pages);
}

/* How many of a leaf's record ids are possible, or how many children are distinct pages. */
static uint32_t plausible_items(const bpt_node *node, uint64_t pages)
{
    uint32_t plausible = 0;
    if (node->stored_count != node->count)
        return 0;
    if (node->is_leaf) {
        for (uint32_t i = 0; i < node->count; i++)
            plausible += bpt_node_value(node, i).data &&
                         bpt_get16(bpt_node_item(node, i) + 4) <= BPT_MAX_RELATION_SLOTS;
        return plausible;
    }
    for (uint32_t i = 0; i <= node->count; i++) {
        bpt_link child = bpt_node_child(node, i, pages);
        plausible += child.state == BPT_LINK_PAGE &&
                     (i < 2 || child.raw != bpt_node_child(node, i - 2, pages).raw);
    }
    return plausible;
}

bool bpt_node_is_noise(const bpt_node *node, uint64_t pages)
{
    return node->count >= 16 && node->count == node->stored_count &&
           bpt_node_sorted_prefix(node) < node->count &&
           plausible_items(node, pages) < node->count / 4;
}

/* How many words hold something although no entry and no member has them. */
static uint32_t words_beside(const bpt_node *node)
{
    uint8_t rest[BPT_MAX_PAGE];
    bpt_parts parts = bpt_index_parts(node->format, node->is_leaf);
    parts.spots[0].width = node->count * node->layout->keys.stride;
    parts.spots[1].width = (node->count + !node->is_leaf) * node->layout->items.stride;
    memcpy(rest, node->bytes, sizeof rest);
    for (size_t i = 0; i < BPT_MAX_PARTS; i++)
        memset(rest + parts.spots[i].at, 0, parts.spots[i].width);
    return bpt_used_words(rest, sizeof rest);
}

static bool is_wholly(const bpt_node *node, uint32_t plausible)
{
    return plausible == node->count + !node->is_leaf && plausible > 0 &&
           bpt_node_sorted_prefix(node) == node->count &&
           !bpt_has(bpt_wrong_tag(node->format, node->is_leaf, node->bytes).spot);
}

static bpt_page_kind kind_by_content(const bpt_format *format, const uint8_t *bytes, uint64_t pages)
{
    bpt_node leaf = bpt_node_view(format, bytes, true),
             internal = bpt_node_view(format, bytes, false);
    uint32_t children = plausible_items(&internal, pages), records = plausible_items(&leaf, pages);
    if (!bpt_level_is_valid(format, bytes))
        return records == 0 && children > 1 ? BPT_PAGE_INTERNAL : BPT_PAGE_LEAF;
    bool as_leaf = is_wholly(&leaf, records), as_internal = is_wholly(&internal, children);
    if (as_leaf && as_internal) {
        /* Small numbers fit either way, but the wrong way leaves some of them over. */
        uint32_t leaf_rest = words_beside(&leaf), internal_rest = words_beside(&internal);
        if (leaf_rest != internal_rest)
            return leaf_rest < internal_rest ? BPT_PAGE_LEAF : BPT_PAGE_INTERNAL;
    }
    if (as_leaf && (records > children ||
                    (!as_internal && (records * 3 > children || children * 2 <= internal.count))))
        return BPT_PAGE_LEAF;
    if (as_internal && !as_leaf && internal.count > 0 && records * 2 <= leaf.count)
        return BPT_PAGE_INTERNAL;
    /* A count that both readings share cannot tell them apart; pointers that all work can. */
    if (bpt_has(internal.layout->count) && internal.count > 0 && children > internal.count)
        return BPT_PAGE_INTERNAL;
    return children > records && children * 32 > internal.count ? BPT_PAGE_INTERNAL : BPT_PAGE_LEAF;
}

bpt_page_kind bpt_page_kind_of(const bpt_format *format, const uint8_t *bytes, uint64_t pages)
{
    if (!bpt_has(format->is_leaf))
        return kind_by_content(format, bytes, pages);
    uint64_t flag = bpt_spot_get(format->is_leaf, bytes);
    return flag == 1 ? BPT_PAGE_LEAF : flag == 0 ? BPT_PAGE_INTERNAL : BPT_PAGE_UNKNOWN;
}

bpt_page_kind bpt_page_best_guess(const bpt_format *format, const uint8_t *bytes, uint64_t pages)
{
    bpt_page_kind kind = bpt_page_kind_of(format, bytes, pages);
    bpt_node internal = bpt_node_view(format, bytes, false);
    if (bpt_page_is_blank(format, bytes) || (kind == BPT_PAGE_INTERNAL && internal.count == 0))
        return BPT_PAGE_UNKNOWN;
    return kind != BPT_PAGE_UNKNOWN          ? kind
           : bpt_node_flaw(&internal, pages) ? BPT_PAGE_LEAF
                                             : BPT_PAGE_INTERNAL;
}

uint32_t bpt_space_fill(const bpt_node *leaf, const bpt_space *space)
{
    int64_t room = BPT_TABLE_PAGE - leaf->format->body;
    return space->free_space < 0 ? 100 : (uint32_t)((room - space->free_space) * 100 / room);
}

uint32_t bpt_node_fill(const bpt_node *node)
{
    if (!bpt_is_slotted_leaf(node))
        return node->count * 100 / node->layout->capacity;
    bpt_space space = bpt_leaf_space(node);
    return bpt_space_fill(node, &space);
}

bool bpt_node_is_underfull(const bpt_node *node)
{
    /* Tiny values reach the slot limit first; half of that is all that a split can leave. */
    if (bpt_is_slotted_leaf(node))
        return node->count < BPT_MAX_SLOTS / 2 &&
               bpt_leaf_space(node).free_space >= BPT_MERGE_FREE_SPACE;
    return node->count < (node->layout->capacity + node->is_leaf) / 2;
}
