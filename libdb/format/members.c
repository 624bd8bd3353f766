/* Reading and writing the members in which index structs differ. */
#include "format/members.h"

#include <float.h>

static uint32_t declared_capacity(const bpt_node *node)
{
    return (uint32_t)bpt_max(bpt_members_of(node)->declared, node->layout->capacity);
}

uint32_t bpt_count_decode(const bpt_node *node)
{
    bpt_spot spot = node->layout->count;
    uint64_t stored = bpt_spot_get(spot, node->bytes);
    switch (bpt_members_of(node)->count) {
    case BPT_COUNTS_CHILDREN:
        return stored ? (uint32_t)stored - 1 : 0;
    case BPT_COUNTS_LAST:
        return (uint32_t)(stored + 1) & (spot.width == 1   ? UINT8_MAX
                                         : spot.width == 2 ? UINT16_MAX
                                                           : UINT32_MAX);
    case BPT_COUNTS_FREE:
        return declared_capacity(node) - (uint32_t)stored;
    default:
        return (uint32_t)stored;
    }
}

uint64_t bpt_count_encode(const bpt_node *node, uint32_t count)
{
    switch (bpt_members_of(node)->count) {
    case BPT_COUNTS_CHILDREN:
        return count + 1;
    case BPT_COUNTS_LAST:
        return count - 1;
    case BPT_COUNTS_FREE:
        return declared_capacity(node) - count;
    default:
        return count;
    }
}

uint32_t bpt_node_spilled(const bpt_node *node)
{
    if (!bpt_members_of(node)->declared || !bpt_has(node->layout->count))
        return 0;
    uint32_t claimed = bpt_count_decode(node);
    return claimed > node->layout->capacity && claimed <= declared_capacity(node)
               ? claimed - node->layout->capacity
               : 0;
}

uint32_t bpt_declared_size(const bpt_format *format, bool is_leaf)
{
    const bpt_node_layout *layout = is_leaf ? &format->leaf : &format->internal;
    uint32_t keys = (uint32_t)bpt_max(format->members[is_leaf].declared, layout->capacity);
    return (uint32_t)bpt_max(bpt_column_at(layout->keys, keys),
                             bpt_column_at(layout->items, keys + !is_leaf));
}

bool bpt_node_has_overflow_of_another(const bpt_node *node)
{
    const bpt_format *format = node->format;
    if (!format->members[0].declared && !format->members[1].declared)
        return false;
    bpt_spot tag = bpt_wrong_tag(format, node->is_leaf, node->bytes).spot;
    return bpt_has(tag) && bpt_spot_get(tag, node->bytes) != 0 &&
           format->page_size + tag.at <
               bpt_max(bpt_declared_size(format, true), bpt_declared_size(format, false));
}

bpt_key bpt_mark_key(bpt_key_type type, bpt_key_mark mark)
{
    if (type == BPT_KEY_STRING)
        return (bpt_key){0, 0};
    if (mark == BPT_MARK_MINUS_ONE)
        return bpt_key_from_number(type, -1);
    if (type == BPT_KEY_DOUBLE)
        return bpt_key_from_double(mark == BPT_MARK_MAX ? DBL_MAX : -DBL_MAX);
    return bpt_key_from_int(type, mark == BPT_MARK_MAX ? INT32_MAX : INT32_MIN);
}

bool bpt_unused_key(const bpt_format *format, bool is_leaf, bpt_key *key)
{
    bpt_key_mark mark =
        format->key_ends_entries ? BPT_MARK_MINUS_ONE : format->members[is_leaf].unused_key;
    if (mark != BPT_MARK_NONE)
        *key = bpt_mark_key(format->key_type, mark);
    return mark != BPT_MARK_NONE;
}

uint64_t bpt_level_for(const bpt_format *format, uint32_t height)
{
    bpt_level_rule rule = format->level_rule;
    return rule.counts_up ? rule.lowest + height - 1 : height == 1 ? rule.lowest : rule.higher;
}

bpt_page_kind bpt_level_says(const bpt_format *format, const uint8_t *internal)
{
    bpt_level_rule rule = format->level_rule;
    uint64_t level = bpt_spot_get(format->level, internal);
    if (!bpt_has(format->level))
        return BPT_PAGE_UNKNOWN;
    if (level == rule.lowest)
        return BPT_PAGE_LEAF;
    bool higher = rule.counts_up ? level - rule.lowest < BPT_MAX_HEIGHT : level == rule.higher;
    return higher ? BPT_PAGE_INTERNAL : BPT_PAGE_UNKNOWN;
}

bool bpt_level_is_valid(const bpt_format *format, const uint8_t *internal)
{
    return !bpt_has(format->level) || bpt_level_says(format, internal) != BPT_PAGE_UNKNOWN;
}

static bpt_spot tag_word(const bpt_tag *tag, uint32_t index)
{
    return (bpt_spot){tag->spot.at + index * tag->spot.width, tag->spot.width};
}

void bpt_put_tags(const bpt_format *format, bool is_leaf, uint8_t *bytes)
{
    const bpt_tag *tags = format->members[is_leaf].tags;
    for (const bpt_tag *tag = tags; tag < tags + BPT_MAX_TAGS; tag++)
        for (uint32_t i = 0; i < tag->repeats; i++)
            bpt_spot_put(tag_word(tag, i), bytes, tag->value);
}

bpt_tag bpt_wrong_tag(const bpt_format *format, bool is_leaf, const uint8_t *bytes)
{
    const bpt_tag *tags = format->members[is_leaf].tags;
    for (const bpt_tag *tag = tags; tag < tags + BPT_MAX_TAGS; tag++)
        for (uint32_t i = 0; i < tag->repeats; i++)
            if (bpt_spot_get(tag_word(tag, i), bytes) != tag->value)
                return (bpt_tag){tag_word(tag, i), 1, tag->value};
    return (bpt_tag){0};
}

void bpt_put_member(const bpt_format *format, bool is_leaf, bpt_member member, uint8_t *bytes,
                    uint64_t page)
{
    bpt_spot_put(format->members[is_leaf].links[member], bytes,
                 bpt_link_encode(format, page,
                                 member == BPT_MEMBER_LEFT ? BPT_NULL_SIBLING : BPT_NULL_PARENT));
}

const char *bpt_member_name(bpt_member member)
{
    static const char *const names[] = {"parent", "left", "self"};
    return names[member];
}
