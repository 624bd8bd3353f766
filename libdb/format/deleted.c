/* Reading and writing deletion flags. */
#include "format/deleted.h"

enum {
    RESERVED_AT = 16,
    RESERVED_SIZE = 104
};

bpt_flag bpt_deletion_flag(const bpt_format *format, uint32_t index)
{
    uint8_t bit = (uint8_t)(1U << index % 8);
    return format->traits & BPT_TRAIT_DELETED_BITS ? (bpt_flag){RESERVED_AT + index / 8, bit, bit}
                                                   : (bpt_flag){RESERVED_AT + index, UINT8_MAX, 1};
}

bool bpt_node_has_flag(const bpt_node *leaf, uint32_t index)
{
    bpt_flag flag = bpt_deletion_flag(leaf->format, index);
    return (leaf->bytes[flag.at] & flag.mask) == flag.deleted;
}

void bpt_set_deleted(const bpt_format *format, uint8_t *leaf, uint32_t index, bool deleted)
{
    if (!bpt_has_deletion_flags(format))
        return;
    bpt_flag flag = bpt_deletion_flag(format, index);
    leaf[flag.at] = (uint8_t)((leaf[flag.at] & ~flag.mask) | (deleted ? flag.deleted : 0));
}

uint32_t bpt_deleted_count(const bpt_node *leaf)
{
    uint32_t count = 0;
    for (uint32_t i = 0; bpt_has_deletion_flags(leaf->format) && i < leaf->count; i++)
        count += bpt_node_is_deleted(leaf, i);
    return count;
}

static bool only_bits_under(const uint8_t *reserved, uint32_t count)
{
    return bpt_get32(reserved) >> count == 0 && bpt_all_zero(reserved + 4, RESERVED_SIZE - 4);
}

static bool only_ones_under(const uint8_t *reserved, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (reserved[i] > 1)
            return false;
    return bpt_all_zero(reserved + count, RESERVED_SIZE - count);
}

static uint32_t traits_that_fit(const uint8_t *reserved, uint32_t count)
{
    return (only_bits_under(reserved, count) ? BPT_TRAIT_DELETED_BITS : 0U) |
           (only_ones_under(reserved, count) ? BPT_TRAIT_DELETED_BYTES : 0U);
}

bpt_reserved bpt_reserved_of(const bpt_node *node)
{
    const uint8_t *bytes = node->bytes + RESERVED_AT;
    const uint32_t most = node->format->leaf.capacity;
    if (bpt_all_zero(bytes, RESERVED_SIZE))
        return (bpt_reserved){0};
    return (bpt_reserved){true, traits_that_fit(bytes, most),
                          traits_that_fit(bytes, (uint32_t)bpt_min(node->count, most)),
                          bpt_hash(0, bytes, RESERVED_SIZE)};
}
