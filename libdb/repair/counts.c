/* How many entries a leaf has when its count cannot be believed. */
#include "repair/salvage.h"

#include "format/has.h"

bpt_node bpt_with_count(const bpt_node *leaf, uint32_t count)
{
    bpt_node counted = *leaf;
    counted.count = counted.stored_count = count;
    return counted;
}

uint32_t bpt_infer_count(const bpt_node *leaf)
{
    if (!bpt_is_slotted_leaf(leaf))
        return 0;
    uint64_t wanted = BPT_TABLE_PAGE - leaf->format->body -
                      bpt_spot_get(leaf->format->free_space, leaf->bytes),
             used = 0;
    uint32_t count = 0;
    while (used < wanted && count < leaf->layout->capacity)
        used += leaf->layout->keys.stride + bpt_node_extent(leaf, count++).size;
    bpt_node counted = bpt_with_count(leaf, count);
    return used == wanted && bpt_leaf_space(&counted).packed &&
                   bpt_node_sorted_prefix(&counted) == count
               ? count
               : 0;
}

uint32_t bpt_plausible_end(const bpt_node *leaf, uint32_t first, const bpt_range *place)
{
    const uint32_t present = leaf->format->page_size - leaf->missing;
    uint32_t end = first;
    for (; end < leaf->layout->capacity; end++) {
        bpt_node longer = bpt_with_count(leaf, end + 1);
        bpt_key key = bpt_node_key(&longer, end);
        bpt_bytes value = bpt_node_value(&longer, end);
        if (!value.data || bpt_value_unpadded(leaf->format, value).size == 0 ||
            value.data + value.size > leaf->bytes + present || !bpt_range_holds(place, key) ||
            (end > first && !bpt_key_less(bpt_node_key(&longer, end - 1), key)))
            break;
    }
    return end;
}

uint32_t bpt_remnants_end(const bpt_node *leaf)
{
    int16_t others[BPT_MAX_ENTRIES];
    /* Live values move over those that a slot behind the count points to. */
    if (bpt_is_slotted_leaf(leaf) && leaf->count > 0)
        return leaf->count;
    uint32_t end = bpt_plausible_end(leaf, leaf->count, &(bpt_range){0});
    bpt_node all = bpt_with_count(leaf, end);
    return bpt_has_slots(leaf->format) && bpt_leaf_overlaps(&all, others) ? leaf->count : end;
}
