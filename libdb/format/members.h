/* What the members of an index's structs mean, where writers differ. */
#ifndef FORMAT_MEMBERS_H
#define FORMAT_MEMBERS_H

#include "bpt/node.h"

static inline const bpt_node_members *bpt_members_of(const bpt_node *node)
{
    return &node->format->members[node->is_leaf];
}

/* Where a node names its parent, be it a table's or an index's. */
static inline bpt_spot bpt_parent_spot(const bpt_format *format, bool is_leaf)
{
    return bpt_has(format->parent) ? format->parent
                                   : format->members[is_leaf].links[BPT_MEMBER_PARENT];
}

/* What an index's writer has for "no page", where that is not 0. */
static inline uint32_t bpt_no_page(const bpt_format *format)
{
    return format->no_page ? format->no_page : UINT32_MAX;
}

/* The number of keys that the count member stands for, and the other way round. */
uint32_t bpt_count_decode(const bpt_node *node);
uint64_t bpt_count_encode(const bpt_node *node, uint32_t count);
/* How many entries the writer put past the end of the page, where the file does not have them. */
uint32_t bpt_node_spilled(const bpt_node *node);
/* Whether entries are missing at the end, be it past the page's end or past the file's. */
static inline bool bpt_node_lacks_entries(const bpt_node *node)
{
    return node->cut == BPT_CUT_ENTRIES || bpt_node_spilled(node) > 0;
}

/* Whether a tag is gone from the bytes that an oversized node before it in memory would reach. */
bool bpt_node_has_overflow_of_another(const bpt_node *node);
/* The size of the writer's struct, as far as its arrays show it. */
uint32_t bpt_declared_size(const bpt_format *format, bool is_leaf);

bpt_key bpt_mark_key(bpt_key_type type, bpt_key_mark mark);
/* Whether unused entries have a key of their own, and if so, which. */
bool bpt_unused_key(const bpt_format *format, bool is_leaf, bpt_key *key);

/* `height` is 1 for a parent of leaves. */
uint64_t bpt_level_for(const bpt_format *format, uint32_t height);
bool bpt_level_is_valid(const bpt_format *format, const uint8_t *internal);
/* What the level says that the children are. */
bpt_page_kind bpt_level_says(const bpt_format *format, const uint8_t *internal);

void bpt_put_tags(const bpt_format *format, bool is_leaf, uint8_t *bytes);
/* The first word of a tag that does not hold its value, with no width if all do. */
bpt_tag bpt_wrong_tag(const bpt_format *format, bool is_leaf, const uint8_t *bytes);
/* Does nothing where such nodes have no such member. */
void bpt_put_member(const bpt_format *format, bool is_leaf, bpt_member member, uint8_t *bytes,
                    uint64_t page);
const char *bpt_member_name(bpt_member member);

/* What the file did not show of an inferred layout, or NULL. */
const char *bpt_layout_doubt(const bpt_format *format);
/* Fails if writing a tree of that many levels would take a guess about the layout. */
bpt_status bpt_layout_allows(const bpt_format *format, uint32_t height, bpt_error *error);

#endif
