/* What each format can hold as a value. */
#include "format/members.h"

bpt_bytes bpt_value_text(const bpt_format *format, bpt_bytes value)
{
    const uint8_t *end =
        format->base == BPT_FIXED && value.size ? memchr(value.data, 0, value.size) : NULL;
    return end ? (bpt_bytes){value.data, (size_t)(end - value.data)} : value;
}

bpt_bytes bpt_value_unpadded(const bpt_format *format, bpt_bytes value)
{
    while (format->base == BPT_FIXED && value.size > 0 && value.data[value.size - 1] == 0)
        value.size--;
    return value;
}

bpt_word bpt_value_word(const bpt_format *format, bpt_bytes value, size_t limit)
{
    if (format->base == BPT_BADGER && value.size == BPT_RECORD_ID_SIZE)
        return bpt_wordf("(page %u, slot %u)", bpt_get32(value.data), bpt_get16(value.data + 4));
    return bpt_wordf("\"%s\"", bpt_word_bytes(bpt_value_text(format, value), limit).text);
}

void bpt_record_id_put(uint8_t *out, uint32_t page, uint16_t slot)
{
    bpt_put(out, 4, page);
    bpt_put(out + 4, 2, slot);
}

static bpt_status validate_entry(const bpt_format *format, bpt_key key, bpt_bytes id,
                                 bpt_error *error)
{
    uint8_t stored[BPT_STRING_KEY_SIZE];
    bpt_key_store(format->key_type, stored, key);
    if (!bpt_key_equal(bpt_key_load(format->key_type, stored), key))
        return bpt_fail(error, BPT_INVALID, "the key does not fit an index with %s keys",
                        bpt_key_type_name(format->key_type));
    if (id.size != BPT_RECORD_ID_SIZE || !bpt_get32(id.data) || !bpt_get16(id.data + 4))
        return bpt_fail(error, BPT_INVALID, "a record id is a page and a slot, both from 1");
    for (uint32_t is_leaf = 0; is_leaf < 2; is_leaf++) {
        bpt_key mark;
        bool has_count = bpt_has((is_leaf ? format->leaf : format->internal).count);
        if (!has_count && bpt_unused_key(format, is_leaf, &mark) && bpt_key_equal(key, mark))
            return bpt_fail(error, BPT_INVALID, "this layout uses that key to mark unused entries");
    }
    if (format->members[1].unused_ones && bpt_get32(id.data) == bpt_no_page(format))
        return bpt_fail(error, BPT_INVALID, "this layout uses that page to mark unused entries");
    return BPT_OK;
}

bpt_status bpt_record_validate(const bpt_format *format, bpt_key key, bpt_bytes value,
                               bpt_error *error)
{
    if (format->base == BPT_BADGER)
        return validate_entry(format, key, value, error);
    bool fixed = format->base == BPT_FIXED;
    size_t limit = fixed ? BPT_FIXED_VALUE : BPT_SLOTTED_VALUE_MAX;
    if (value.size == 0)
        return bpt_fail(error, BPT_INVALID, "the value is empty");
    if (value.size > limit)
        return bpt_fail(error, BPT_INVALID, "the value has %zu bytes; a %s table holds at most %zu",
                        value.size, fixed ? "fixed" : "slotted", limit);
    return BPT_OK;
}
