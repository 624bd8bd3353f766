/* Reading a node's fields and searching its keys. */
#include "format/members.h"

static uint32_t entries_before_mark(const bpt_node *node)
{
    uint32_t count = 0;
    bpt_key mark;
    if (bpt_unused_key(node->format, node->is_leaf, &mark)) {
        while (count < node->layout->capacity && !bpt_key_equal(bpt_node_key(node, count), mark))
            count++;
        return count;
    }
    uint32_t first_item = node->is_leaf ? 0 : 1; /* child 0 comes without a key */
    uint32_t ones = bpt_members_of(node)->unused_ones ? bpt_no_page(node->format) : 0;
    for (; count < node->layout->capacity; count++) {
        uint32_t page = bpt_get32(bpt_node_item(node, first_item + count));
        if (page == 0 || page == ones)
            break;
    }
    return count;
}

static uint32_t index_count(const bpt_node *node)
{
    if (!bpt_has(node->layout->count))
        return entries_before_mark(node);
    return bpt_count_decode(node) - bpt_node_spilled(node); /* those before the spill are sound */
}

bpt_node bpt_node_view(const bpt_format *format, const uint8_t *bytes, bool is_leaf)
{
    const bpt_node_layout *layout = is_leaf ? &format->leaf : &format->internal;
    uint32_t stored = format->base == BPT_BADGER
                          ? index_count(&(bpt_node){format, layout, bytes, is_leaf, 0, 0})
                          : (uint32_t)bpt_spot_get(layout->count, bytes);
    return (bpt_node){format,  layout, bytes,
                      is_leaf, stored, (uint32_t)bpt_min(stored, layout->capacity)};
}

bpt_page_kind bpt_recorded_root_kind(const bpt_format *format, const uint8_t *meta)
{
    const bpt_header_layout *header = &format->header;
    if (!bpt_records_root_kind(format))
        return BPT_PAGE_UNKNOWN;
    return bpt_spot_get(header->root_is_leaf, meta) || bpt_spot_get(header->height, meta) == 1
               ? BPT_PAGE_LEAF
               : BPT_PAGE_INTERNAL;
}

const char *bpt_page_kind_name(bpt_page_kind kind)
{
    static const char *const names[] = {"unknown", "leaf", "internal", "free", "header", "meta"};
    return names[kind];
}

bpt_bytes bpt_node_value(const bpt_node *leaf, uint32_t index)
{
    const bpt_format *format = leaf->format;
    bpt_extent extent = bpt_node_extent(leaf, index);
    bool usable = true;
    if (format->base == BPT_SLOTTED)
        usable = extent.at >= bpt_column_at(leaf->layout->keys, leaf->count) &&
                 extent.at + extent.size <= format->page_size - leaf->missing;
    else if (format->base == BPT_BADGER)
        usable = bpt_get32(leaf->bytes + extent.at) && bpt_get16(leaf->bytes + extent.at + 4);
    return usable ? (bpt_bytes){leaf->bytes + extent.at, extent.size} : (bpt_bytes){NULL, 0};
}

bpt_link bpt_node_child(const bpt_node *node, uint32_t index, uint64_t pages)
{
    uint64_t raw = bpt_get(bpt_node_item(node, index), node->format->pointer_width);
    return bpt_link_decode(node->format, raw, pages);
}

bpt_link bpt_node_parent(const bpt_node *node, uint64_t pages)
{
    return bpt_link_decode(node->format, bpt_spot_get(node->format->parent, node->bytes), pages);
}

bpt_link bpt_node_sibling(const bpt_node *leaf, uint64_t pages)
{
    return bpt_link_decode(leaf->format, bpt_spot_get(leaf->format->sibling, leaf->bytes), pages);
}

int32_t bpt_node_find_child(const bpt_node *node, uint64_t page, uint64_t pages)
{
    for (uint32_t i = 0; i <= node->count; i++)
        if (bpt_link_is(bpt_node_child(node, i, pages), page))
            return (int32_t)i;
    return -1;
}

uint32_t bpt_node_rank_before(const bpt_node *node, bpt_key key)
{
    uint32_t low = 0, high = node->count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (bpt_key_less(bpt_node_key(node, middle), key))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t bpt_node_rank_after(const bpt_node *node, bpt_key key)
{
    uint32_t rank = bpt_node_rank_before(node, key);
    return rank + (rank < node->count && bpt_key_equal(bpt_node_key(node, rank), key));
}

static inline uint32_t sorted_prefix(const bpt_node *node, bpt_key_type type)
{
    const bpt_column keys = node->layout->keys;
    const uint8_t *at = node->bytes + keys.at;
    bpt_key previous = bpt_key_load(type, at);
    for (uint32_t i = 1; i < node->count; i++) {
        at += keys.stride;
        bpt_key key = bpt_key_load(type, at);
        if (!bpt_key_less(previous, key))
            return i;
        previous = key;
    }
    return node->count;
}

/* The usual type of key gets a loop of its own, since every key of a table passes through it. */
uint32_t bpt_node_sorted_prefix(const bpt_node *node)
{
    bpt_key_type type = node->format->key_type;
    return type == BPT_KEY_I64 ? sorted_prefix(node, BPT_KEY_I64) : sorted_prefix(node, type);
}
