/* A field's content as text, in both directions. */
#include "bpt/field.h"
#include "format/deleted.h"

bpt_word bpt_field_name(const bpt_field *field)
{
    return field->index < 0 ? bpt_wordf("%s", field->name)
                            : bpt_wordf("%s[%d]", field->name, field->index);
}

bool bpt_field_is_set(const bpt_field *flag, const bpt_format *format, const uint8_t *page)
{
    bpt_node leaf = bpt_node_view(format, page, true);
    return bpt_node_is_deleted(&leaf, (uint32_t)flag->index);
}

bpt_word bpt_field_word(const bpt_field *field, const bpt_format *format, const uint8_t *page,
                        uint64_t pages)
{
    bpt_bytes bytes = {page + field->at, field->width};
    switch (field->type) {
    case BPT_FIELD_POINTER:
        return bpt_link_word(bpt_link_decode(format, bpt_get(bytes.data, field->width), pages));
    case BPT_FIELD_KEY:
        return bpt_key_word(format->key_type, bpt_key_load(format->key_type, bytes.data));
    case BPT_FIELD_VALUE:
        if (format->base != BPT_SLOTTED)
            bytes.size = strnlen((const char *)bytes.data, bytes.size);
        return bpt_wordf("\"%s\"", bpt_word_bytes(bytes, 120).text);
    case BPT_FIELD_DELETED:
        return bpt_wordf("%s", bpt_field_is_set(field, format, page) ? "yes" : "no");
    case BPT_FIELD_MISSING:
        return bpt_wordf("%u bytes, past the end of the file", field->width);
    case BPT_FIELD_UNUSED:
        return bpt_wordf("%u bytes, %s", field->width,
                         bpt_all_zero(bytes.data, bytes.size) ? "zeros" : "not all zeros");
    default:
        return bpt_word_number(bpt_get(bytes.data, field->width));
    }
}

void bpt_entry_table_of(bpt_entry_table *table, const bpt_fields *fields, const bpt_format *format,
                        const uint8_t *page, uint64_t pages)
{
    memset(table, 0, sizeof *table);
    for (const bpt_field *field = fields->items; field < fields->items + fields->count; field++) {
        if (field->index < 0 || field->type == BPT_FIELD_UNUSED)
            continue;
        uint32_t column = 0;
        while (column < table->columns && strcmp(table->names[column], field->name) != 0)
            column++;
        table->columns = (uint32_t)bpt_max(table->columns, column + 1);
        table->rows = (uint32_t)bpt_max(table->rows, (uint32_t)field->index + 1);
        table->names[column] = field->name;
        table->cells[field->index][column] = field;
        if (field->type != BPT_FIELD_VALUE) {
            size_t width = bpt_max(strlen(field->name),
                                   strlen(bpt_field_word(field, format, page, pages).text));
            table->widths[column] = (int32_t)bpt_max((size_t)table->widths[column], width);
        }
    }
}

static bpt_status set_number(const bpt_field *field, uint8_t *at, const char *text, uint32_t unit,
                             bpt_error *error)
{
    uint64_t number = 0,
             limit = field->width >= 8 ? UINT64_MAX : (UINT64_C(1) << 8 * field->width) - 1;
    bool negative = text[0] == '-';
    if (field->width > 8 || !bpt_parse_u64(text + negative, &number) || number > limit / unit)
        return bpt_fail(error, BPT_INVALID, "\"%s\" is not a number that fits the %u bytes of %s",
                        text, field->width, bpt_field_name(field).text);
    bpt_put(at, field->width, (negative ? 0 - number : number) * unit);
    return BPT_OK;
}

static bpt_status set_flag(const bpt_field *field, const bpt_format *format, uint8_t *page,
                           const char *text, bpt_error *error)
{
    bool yes = strcmp(text, "yes") == 0 || strcmp(text, "1") == 0;
    if (!yes && strcmp(text, "no") != 0 && strcmp(text, "0") != 0)
        return bpt_fail(error, BPT_INVALID, "%s takes yes or no, not \"%s\"",
                        bpt_field_name(field).text, text);
    bpt_set_deleted(format, page, (uint32_t)field->index, yes);
    return BPT_OK;
}

static bpt_status set_text(const bpt_field *field, const bpt_format *format, uint8_t *at,
                           const char *text, bpt_error *error)
{
    uint8_t bytes[BPT_MAX_PAGE];
    size_t size = strlen(text);
    if (size <= sizeof bytes)
        BPT_TRY(bpt_unescape(bytes, &size, bpt_bytes_of(text), error));
    if (size > sizeof bytes || (field->type != BPT_FIELD_KEY && size > field->width))
        return bpt_fail(error, BPT_INVALID, "%s has room for %u bytes, not %zu",
                        bpt_field_name(field).text, field->width, size);
    if (field->type == BPT_FIELD_KEY) {
        bpt_key key;
        BPT_TRY(bpt_key_parse(format->key_type, (bpt_bytes){bytes, size}, &key, error));
        bpt_key_store(format->key_type, at, key);
    } else {
        memset(at, 0, field->width);
        memcpy(at, bytes, size);
    }
    return BPT_OK;
}

static bpt_null_place null_place(const bpt_field *field)
{
    if (strcmp(field->name, "root") == 0)
        return BPT_NULL_ROOT;
    if (strcmp(field->name, "parent") == 0)
        return BPT_NULL_PARENT;
    return strstr(field->name, "free") ? BPT_NULL_FREE : BPT_NULL_SIBLING;
}

bpt_status bpt_field_set(const bpt_field *field, const bpt_format *format, uint8_t *page,
                         const char *text, bpt_error *error)
{
    uint8_t *at = page + field->at;
    if (strncmp(text, "raw:", 4) == 0 && field->type != BPT_FIELD_VALUE)
        return set_number(field, at, text + 4, 1, error);
    if (field->type == BPT_FIELD_NUMBER || field->type == BPT_FIELD_SLOT)
        return set_number(field, at, text, 1, error);
    if (field->type == BPT_FIELD_DELETED)
        return set_flag(field, format, page, text, error);
    if (field->type != BPT_FIELD_POINTER)
        return set_text(field, format, at, text, error);
    if (strcmp(text, "none") != 0)
        return set_number(field, at, text, format->pointer_unit, error);
    bpt_put(at, field->width, bpt_link_encode(format, 0, null_place(field)));
    return BPT_OK;
}
