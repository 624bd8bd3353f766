/* A page read as a tree node. No accessor leaves the page, whatever its bytes say. */
#ifndef BPT_NODE_H
#define BPT_NODE_H

#include "format.h"

BPT_BEGIN_DECLS

typedef enum {
    BPT_PAGE_UNKNOWN,
    BPT_PAGE_LEAF,
    BPT_PAGE_INTERNAL,
    BPT_PAGE_FREE,
    BPT_PAGE_HEADER,
    BPT_PAGE_META,
} bpt_page_kind;

/* What a node lacks because the file ends in its page. */
typedef enum {
    BPT_CUT_NOTHING,
    BPT_CUT_FIELDS,  /* values or its link, but every key is there */
    BPT_CUT_ENTRIES, /* any number of entries behind those that it counts */
} bpt_cut;

typedef struct {
    const bpt_format *format;
    const bpt_node_layout *layout;
    const uint8_t *bytes;
    bool is_leaf;
    uint32_t stored_count; /* what the page claims */
    uint32_t count;        /* never more than fits */
    uint32_t missing;      /* bytes at the page's end; only a walk knows of any */
    bpt_cut cut;
} bpt_node;

/* Where a value lies in its page. In a damaged slot it may lie outside. */
typedef struct {
    uint32_t at, size;
} bpt_extent;

/* How a slotted leaf's bytes are spent. */
typedef struct {
    int64_t free_space; /* by the format's rule; negative when the sizes are impossible */
    uint32_t slots_end; /* the gap's first byte */
    uint32_t values_start;
    uint32_t stray_slots; /* slots whose value is not between the slots and the page's end */
    uint32_t odd_sizes;   /* values outside the assignment's range */
    bool packed;          /* the values fill the page's end without hole or overlap */
} bpt_space;

bpt_node bpt_node_view(const bpt_format *format, const uint8_t *bytes, bool is_leaf);
/* Leaf, internal or unknown: by the type field, or where there is none, by what reads better. */
bpt_page_kind bpt_page_kind_of(const bpt_format *format, const uint8_t *bytes, uint64_t pages);
/* How to show a page that is not known to be anything. A blank one stays unknown. */
bpt_page_kind bpt_page_best_guess(const bpt_format *format, const uint8_t *bytes, uint64_t pages);
/* What the meta page says that the root is, in the layouts that say so. */
bpt_page_kind bpt_recorded_root_kind(const bpt_format *format, const uint8_t *meta);
const char *bpt_page_kind_name(bpt_page_kind kind);

static inline bool bpt_is_slotted_leaf(const bpt_node *node)
{
    return node->is_leaf && node->format->base == BPT_SLOTTED;
}

static inline bpt_key bpt_node_key(const bpt_node *node, uint32_t index)
{
    return bpt_key_load(node->format->key_type,
                        node->bytes + bpt_column_at(node->layout->keys, index));
}

static inline const uint8_t *bpt_node_item(const bpt_node *node, uint32_t index)
{
    return node->bytes + bpt_column_at(node->layout->items, index);
}

static inline bpt_extent bpt_node_extent(const bpt_node *node, uint32_t index)
{
    const bpt_format *format = node->format;
    bpt_extent extent = {bpt_column_at(node->layout->items, index),
                         format->base == BPT_FIXED ? (uint32_t)BPT_FIXED_VALUE
                                                   : (uint32_t)BPT_RECORD_ID_SIZE};
    if (format->base == BPT_SLOTTED) {
        const uint8_t *slot = node->bytes + extent.at;
        extent.size = bpt_get16(slot);
        extent.at = format->offset_base + bpt_get16(slot + 2);
    }
    return extent;
}

/* `data` is NULL when the slot points outside the value area or the file, or the id is impossible.
 */
bpt_bytes bpt_node_value(const bpt_node *leaf, uint32_t index);
bool bpt_node_has_flag(const bpt_node *leaf, uint32_t index);

/* Whether the record is flagged as deleted. It still counts as an entry, and keeps its place. */
static inline bool bpt_node_is_deleted(const bpt_node *leaf, uint32_t index)
{
    return leaf->format->traits & (BPT_TRAIT_DELETED_BITS | BPT_TRAIT_DELETED_BYTES) &&
           leaf->is_leaf && bpt_node_has_flag(leaf, index);
}

/* As bpt_node_value, but `data` is NULL for a deleted record too. */
static inline bpt_bytes bpt_node_record(const bpt_node *leaf, uint32_t index)
{
    bpt_bytes none = {NULL, 0};
    return bpt_node_is_deleted(leaf, index) ? none : bpt_node_value(leaf, index);
}

/* An internal node has count + 1 children. `pages` is the file's length in pages. */
bpt_link bpt_node_child(const bpt_node *node, uint32_t index, uint64_t pages);
bpt_link bpt_node_parent(const bpt_node *node, uint64_t pages);
bpt_link bpt_node_sibling(const bpt_node *leaf, uint64_t pages);
/* The index of the child that is `page`, or -1. */
int32_t bpt_node_find_child(const bpt_node *node, uint64_t page, uint64_t pages);

/* How many keys are less than `key`, and how many are not greater. Both assume key order. */
uint32_t bpt_node_rank_before(const bpt_node *node, bpt_key key);
uint32_t bpt_node_rank_after(const bpt_node *node, bpt_key key);
/* The first index whose key is not above the one before it, or the count. */
uint32_t bpt_node_sorted_prefix(const bpt_node *node);

bpt_space bpt_leaf_space(const bpt_node *leaf);
/* For each slot, a slot whose value it overlaps, or -1. Returns how many overlap. */
uint32_t bpt_leaf_overlaps(const bpt_node *leaf, int16_t *others);
/* Whether the free-space field holds either figure that working engines keep there. */
bool bpt_leaf_space_agrees(const bpt_node *leaf, const bpt_space *space);
/* Why the node cannot be searched (count, order, values, children), or NULL when it can. */
const char *bpt_node_flaw(const bpt_node *node, uint64_t pages);
/* For an index, which has no type field: whether the entries are just random bytes. */
bool bpt_node_is_noise(const bpt_node *node, uint64_t pages);
/* 0 to 100, of the bytes in a slotted leaf and of the entries elsewhere. */
uint32_t bpt_node_fill(const bpt_node *node);
uint32_t bpt_space_fill(const bpt_node *leaf, const bpt_space *space);
/* Whether eager deletion would have merged or refilled this node. */
bool bpt_node_is_underfull(const bpt_node *node);

BPT_END_DECLS
#endif
