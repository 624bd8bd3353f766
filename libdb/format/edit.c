/* Inserting, removing and setting the entries and fields of a node. */
#include "format/edit.h"
#include "format/deleted.h"

#include "format/has.h"
#include "format/members.h"

#include <stdlib.h>

enum {
    SLOT_OFFSET = 2,
    SLOT_TRANSACTION = 4
};

static uint8_t *item_at(bpt_draft *draft, uint32_t index)
{
    return draft->bytes + bpt_column_at(draft->node.layout->items, index);
}

void bpt_draft_set_key(bpt_draft *draft, uint32_t index, bpt_key key)
{
    uint8_t *at = draft->bytes + bpt_column_at(draft->node.layout->keys, index);
    bpt_key_store(draft->node.format->key_type, at, key);
}

/*
 * Engines without a count find the end by scanning, some from the far end. And since an index's
 * pages have no type, stale entries could make a small leaf look like an internal page.
 */
static void mark_unused(bpt_draft *draft, uint32_t from, uint32_t to)
{
    const bpt_node *node = &draft->node;
    bpt_key mark;
    bool by_key = bpt_unused_key(node->format, node->is_leaf, &mark);
    for (uint32_t i = from; i < bpt_min(to, node->layout->capacity); i++) {
        uint8_t *key = draft->bytes + bpt_column_at(node->layout->keys, i);
        uint8_t *item = item_at(draft, i + !node->is_leaf);
        memset(item, 0, node->layout->items.width);
        if (bpt_members_of(node)->unused_ones)
            bpt_put(item, 4, bpt_no_page(node->format));
        if (by_key)
            bpt_draft_set_key(draft, i, mark);
        else
            memset(key, 0, node->layout->keys.width);
    }
}

static void set_count(bpt_draft *draft, uint32_t count)
{
    bpt_node *node = &draft->node;
    bpt_spot_put(node->layout->count, draft->bytes, bpt_count_encode(node, count));
    if (node->format->base == BPT_BADGER)
        mark_unused(draft, count, (uint32_t)bpt_max(node->count, count + 1));
    node->count = node->stored_count = count;
}

void bpt_draft_clear(bpt_draft *draft)
{
    const bpt_format *format = draft->node.format;
    set_count(draft, 0);
    for (uint32_t i = 0;
         draft->node.is_leaf && bpt_has_deletion_flags(format) && i < format->leaf.capacity; i++)
        bpt_set_deleted(format, draft->bytes, i, false);
    if (bpt_is_slotted_leaf(&draft->node))
        bpt_spot_put(format->free_space, draft->bytes, format->page_size - format->body);
}

bpt_draft bpt_draft_new(const bpt_format *format, uint8_t *bytes, bool is_leaf)
{
    memset(bytes, 0, format->page_size);
    bpt_draft draft = {bpt_node_view(format, bytes, is_leaf), bytes};
    bpt_spot_put(format->is_leaf, bytes, is_leaf);
    bpt_set_parent(format, is_leaf, bytes, 0);
    if (is_leaf)
        bpt_draft_set_sibling(&draft, 0);
    bpt_draft_clear(&draft);
    if (format->base == BPT_BADGER) {
        bpt_put_tags(format, is_leaf, bytes);
        bpt_put_member(format, is_leaf, BPT_MEMBER_LEFT, bytes, 0);
        mark_unused(&draft, 0, draft.node.layout->capacity);
    }
    return draft;
}

bpt_draft bpt_draft_open(const bpt_format *format, uint8_t *bytes, bool is_leaf)
{
    bpt_draft draft = {bpt_node_view(format, bytes, is_leaf), bytes};
    if (bpt_is_slotted_leaf(&draft.node)) {
        bpt_space space = bpt_leaf_space(&draft.node);
        if (space.packed)
            bpt_spot_put(format->free_space, bytes, (uint64_t)space.free_space);
        else
            bpt_leaf_rewrite(format, bytes);
    }
    /* Junk there could make a small root leaf read as internal, and a merge can make any leaf the
     * root. */
    if (is_leaf && format->base == BPT_BADGER)
        mark_unused(&draft, draft.node.count, draft.node.layout->capacity);
    return draft;
}

void bpt_set_root(const bpt_format *format, uint8_t *meta, uint64_t page, uint32_t height)
{
    bpt_spot_put(format->header.root, meta, bpt_link_encode(format, page, BPT_NULL_ROOT));
    bpt_spot_put(format->header.root_is_leaf, meta, height == 1);
    bpt_spot_put(format->header.height, meta, height);
}

void bpt_set_first_free(const bpt_format *format, uint8_t *header, uint64_t page)
{
    bpt_spot_put(format->header.first_free, header, bpt_link_encode(format, page, BPT_NULL_FREE));
}

void bpt_set_next_free(const bpt_format *format, uint8_t *bytes, uint64_t page)
{
    bpt_spot_put(bpt_next_free_spot(format), bytes, bpt_link_encode(format, page, BPT_NULL_FREE));
}

void bpt_set_parent(const bpt_format *format, bool is_leaf, uint8_t *bytes, uint64_t page)
{
    bpt_put_member(format, is_leaf, BPT_MEMBER_PARENT, bytes, page);
    bpt_spot_put(format->parent, bytes, bpt_link_encode(format, page, BPT_NULL_PARENT));
}

void bpt_draft_set_sibling(bpt_draft *leaf, uint64_t page)
{
    const bpt_format *format = leaf->node.format;
    bpt_spot_put(format->sibling, leaf->bytes, bpt_link_encode(format, page, BPT_NULL_SIBLING));
}

void bpt_draft_set_child(bpt_draft *internal, uint32_t index, uint64_t page)
{
    const bpt_format *format = internal->node.format;
    bpt_put(item_at(internal, index), format->pointer_width, page * format->pointer_unit);
}

/* Moves `count` cells of a column, which may be interleaved with another, by one place. */
static void shift(bpt_draft *draft, bpt_column column, uint32_t from, uint32_t to, uint32_t count)
{
    for (uint32_t step = 0; step < count; step++) {
        uint32_t i = to > from ? count - 1 - step : step;
        memcpy(draft->bytes + bpt_column_at(column, to + i),
               draft->bytes + bpt_column_at(column, from + i), column.width);
    }
}

static void copy_flag(bpt_draft *leaf, uint32_t from, uint32_t to)
{
    bpt_set_deleted(leaf->node.format, leaf->bytes, to,
                    from < leaf->node.count && bpt_node_is_deleted(&leaf->node, from));
}

static void open_place(bpt_draft *draft, uint32_t key_index, uint32_t item_index)
{
    const bpt_node *node = &draft->node;
    shift(draft, node->layout->keys, key_index, key_index + 1, node->count - key_index);
    shift(draft, node->layout->items, item_index, item_index + 1,
          node->count + !node->is_leaf - item_index);
    set_count(draft, node->count + 1);
}

static void close_place(bpt_draft *draft, uint32_t key_index, uint32_t item_index)
{
    const bpt_node *node = &draft->node;
    shift(draft, node->layout->keys, key_index + 1, key_index, node->count - key_index - 1);
    shift(draft, node->layout->items, item_index + 1, item_index,
          node->count - node->is_leaf - item_index);
    set_count(draft, node->count - 1);
}

void bpt_internal_insert(bpt_draft *internal, uint32_t key_index, bpt_key key, uint32_t child_index,
                         uint64_t child)
{
    open_place(internal, key_index, child_index);
    bpt_draft_set_key(internal, key_index, key);
    bpt_draft_set_child(internal, child_index, child);
}

void bpt_internal_remove(bpt_draft *internal, uint32_t key_index, uint32_t child_index)
{
    close_place(internal, key_index, child_index);
}

bpt_entry bpt_leaf_entry(const bpt_node *leaf, uint32_t index)
{
    bool wide = leaf->format->traits & BPT_TRAIT_SLOT16;
    return (bpt_entry){bpt_node_key(leaf, index), bpt_node_value(leaf, index),
                       wide ? bpt_get32(bpt_node_item(leaf, index) + SLOT_TRANSACTION) : 0,
                       bpt_node_is_deleted(leaf, index)};
}

uint32_t bpt_entry_cost(const bpt_format *format, size_t value_size)
{
    return format->base == BPT_SLOTTED ? format->leaf.keys.stride + (uint32_t)value_size : 1;
}

uint32_t bpt_leaf_room(const bpt_node *leaf)
{
    if (bpt_is_slotted_leaf(leaf))
        return (uint32_t)bpt_get64(leaf->bytes + leaf->format->free_space.at);
    return leaf->layout->capacity - leaf->count;
}

static uint32_t values_start(const bpt_node *leaf)
{
    return bpt_column_at(leaf->layout->keys, leaf->count) + bpt_leaf_room(leaf);
}

/* Moves all values that lie before byte `end`. */
static void slide_values(bpt_draft *leaf, uint32_t end, int32_t distance)
{
    uint32_t start = values_start(&leaf->node);
    if (start == end && distance < 0)
        return;
    memmove(leaf->bytes + start + distance, leaf->bytes + start, end - start);
    for (uint32_t i = 0; i < leaf->node.count; i++) {
        bpt_extent extent = bpt_node_extent(&leaf->node, i);
        if (extent.at + extent.size <= end)
            bpt_put(item_at(leaf, i) + SLOT_OFFSET, 2,
                    extent.at + (uint32_t)distance - leaf->node.format->offset_base);
    }
}

/* The format allows values in any order, but some engines only work if it is that of the slots. */
static void insert_slotted(bpt_draft *leaf, uint32_t index, const bpt_entry *entry)
{
    const bpt_format *format = leaf->node.format;
    uint32_t end = index ? bpt_node_extent(&leaf->node, index - 1).at : format->page_size;
    uint32_t at = end - (uint32_t)entry->value.size;
    uint32_t room = bpt_leaf_room(&leaf->node) - bpt_entry_cost(format, entry->value.size);
    slide_values(leaf, end, -(int32_t)entry->value.size);
    open_place(leaf, index, index);
    uint8_t *slot = item_at(leaf, index);
    bpt_put(slot, 2, entry->value.size);
    bpt_put(slot + SLOT_OFFSET, 2, at - format->offset_base);
    if (format->traits & BPT_TRAIT_SLOT16)
        bpt_put(slot + SLOT_TRANSACTION, 4, entry->transaction);
    memcpy(leaf->bytes + at, entry->value.data, entry->value.size);
    bpt_put(leaf->bytes + format->free_space.at, 8, room);
}

void bpt_leaf_insert(bpt_draft *leaf, uint32_t index, const bpt_entry *entry)
{
    if (bpt_is_slotted_leaf(&leaf->node)) {
        insert_slotted(leaf, index, entry);
    } else {
        for (uint32_t i = leaf->node.count; bpt_has_deletion_flags(leaf->node.format) && i > index;
             i--)
            copy_flag(leaf, i - 1, i);
        bpt_set_deleted(leaf->node.format, leaf->bytes, index, entry->deleted);
        open_place(leaf, index, index);
        uint8_t *item = item_at(leaf, index);
        memcpy(item, entry->value.data, entry->value.size);
        memset(item + entry->value.size, 0, leaf->node.layout->items.width - entry->value.size);
    }
    bpt_draft_set_key(leaf, index, entry->key);
}

static void release_value(bpt_draft *leaf, uint32_t index)
{
    const bpt_format *format = leaf->node.format;
    bpt_extent gone = bpt_node_extent(&leaf->node, index);
    slide_values(leaf, gone.at, (int32_t)gone.size);
    bpt_spot_put(format->free_space, leaf->bytes,
                 bpt_leaf_room(&leaf->node) + bpt_entry_cost(format, gone.size));
}

void bpt_leaf_remove(bpt_draft *leaf, uint32_t index)
{
    if (bpt_is_slotted_leaf(&leaf->node))
        release_value(leaf, index);
    for (uint32_t i = index; bpt_has_deletion_flags(leaf->node.format) && i < leaf->node.count; i++)
        copy_flag(leaf, i + 1, i);
    close_place(leaf, index, index);
}

void bpt_leaf_rewrite(const bpt_format *format, uint8_t *bytes)
{
    uint8_t copy[BPT_MAX_PAGE];
    memcpy(copy, bytes, format->page_size);
    bpt_node old = bpt_node_view(format, copy, true);
    bpt_draft leaf = {bpt_node_view(format, bytes, true), bytes};
    bpt_draft_clear(&leaf);
    for (uint32_t i = 0; i < old.count; i++) {
        bpt_entry entry = bpt_leaf_entry(&old, i);
        bpt_leaf_insert(&leaf, bpt_node_rank_after(&leaf.node, entry.key), &entry);
    }
}
