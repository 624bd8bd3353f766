/* A record as a line of TSV or CSV. */
#include "bpt/text.h"
#include "format/has.h"

bpt_bytes bpt_value_shown(const bpt_record_style *style, bpt_bytes value)
{
    if (style->values == BPT_VALUE_UNPADDED)
        return bpt_value_unpadded(style->format, value);
    return style->values == BPT_VALUE_TEXT ? bpt_value_text(style->format, value) : value;
}

/* Replaces a field's first character by its escape, so that no reader gives it a meaning. */
static size_t escape_first_character(char *field, size_t length)
{
    bpt_word escape = bpt_wordf("\\x%02x", (uint8_t)field[0]);
    memmove(field + 4, field + 1, length - 1);
    memcpy(field, escape.text, 4);
    return length + 3;
}

static size_t quote_for_csv(char *field, size_t length)
{
    size_t quotes = 0;
    bool needed = field[0] == ' ' || field[length - 1] == ' ';
    for (size_t i = 0; i < length; i++) {
        quotes += field[i] == '"';
        needed |= field[i] == '"' || field[i] == ',' || field[i] == ';';
    }
    if (!needed)
        return length;
    size_t total = length + quotes + 2, at = total;
    field[--at] = '"';
    while (length > 0) {
        char next = field[--length];
        field[--at] = next;
        if (next == '"')
            field[--at] = next;
    }
    field[0] = '"';
    return total;
}

/* A leading quote would open a quoted field in TSV; a spreadsheet would run =, +, - or @. */
static size_t finish_text_field(char *field, size_t length, bool csv)
{
    if (length == 0)
        return 0;
    if (!csv)
        return field[0] == '"' ? escape_first_character(field, length) : length;
    return quote_for_csv(field,
                         strchr("=+-@", field[0]) ? escape_first_character(field, length) : length);
}

static size_t print_number(char *out, char delimiter, int64_t number)
{
    out[0] = delimiter;
    return 1 + bpt_key_print(out + 1, BPT_KEY_I64, bpt_key_from_int(BPT_KEY_I64, number));
}

size_t bpt_record_print(char *out, const bpt_record_style *style, bpt_key key, bpt_bytes value)
{
    const bpt_format *format = style->format;
    char delimiter = style->csv ? ',' : '\t';
    size_t length = bpt_key_print(out, format->key_type, key);
    if (format->key_type == BPT_KEY_STRING)
        length = finish_text_field(out, length, style->csv);
    if (bpt_has_record_ids(format)) {
        length += print_number(out + length, delimiter, bpt_get32(value.data));
        length += print_number(out + length, delimiter, bpt_get16(value.data + 4));
    } else if (style->values == BPT_VALUE_COLUMNS) {
        for (size_t i = 0; i < style->columns && 8 * i + 8 <= value.size; i++)
            length += print_number(out + length, delimiter, (int64_t)bpt_get64(value.data + 8 * i));
    } else {
        out[length++] = delimiter;
        length += finish_text_field(
            out + length, bpt_escape(out + length, bpt_value_shown(style, value)), style->csv);
    }
    out[length] = '\n';
    return length + 1;
}
