/* Splitting a row of TSV or CSV into fields. */
#include "text/syntax.h"

static bool store_bytes(bpt_text_reader *reader, const uint8_t *data, size_t size)
{
    if (reader->stored + size > BPT_MAX_LINE)
        return false;
    memcpy(reader->store + reader->stored, data, size);
    reader->stored += size;
    return true;
}

/* Reading another line overwrites this one, so the fields that point into it move first. */
static bool keep_fields(bpt_text_reader *reader, size_t count)
{
    uint8_t *area = reader->store + BPT_MAX_LINE;
    size_t used = 0;
    for (size_t i = 0; i < bpt_min(count, BPT_MAX_ROW_FIELDS); i++) {
        bpt_bytes *field = &reader->fields[i];
        if (field->size > BPT_MAX_LINE - used)
            return false;
        if (field->data)
            memmove(area + used, field->data, field->size);
        field->data = area + used;
        used += field->size;
    }
    return true;
}

static bpt_status continue_quote(bpt_text_reader *reader, size_t index, bpt_bytes *rest,
                                 bpt_error *error)
{
    if (!keep_fields(reader, index))
        return bpt_fail(error, BPT_BAD_INPUT, "the row is longer than the limit of %d bytes",
                        BPT_MAX_LINE);
    bool fits = store_bytes(reader, rest->data, rest->size) &&
                store_bytes(reader, (const uint8_t *)"\n", 1);
    bpt_status status = fits ? bpt_lines_next(reader->lines, rest, error) : BPT_END;
    return status == BPT_END
               ? bpt_fail(error, BPT_BAD_INPUT, "a quote opens here and is never closed")
               : status;
}

/* `rest` starts behind the opening quote, and ends up behind the closing one. */
static bpt_status read_quoted(bpt_text_reader *reader, size_t index, bpt_bytes *rest,
                              bpt_bytes *field, bpt_error *error)
{
    size_t start = reader->stored;
    for (;;) {
        const uint8_t *quote = memchr(rest->data, '"', rest->size);
        if (!quote) {
            BPT_TRY(continue_quote(reader, index, rest, error));
            continue;
        }
        size_t length = (size_t)(quote - rest->data);
        bool doubled = length + 1 < rest->size && quote[1] == '"';
        if (!store_bytes(reader, rest->data, length + doubled))
            return bpt_fail(error, BPT_BAD_INPUT, "a quote opens here and is never closed");
        *rest = bpt_bytes_from(*rest, length + 1 + doubled);
        if (!doubled)
            break;
    }
    *field = (bpt_bytes){reader->store + start, reader->stored - start};
    *rest = bpt_bytes_from(*rest, bpt_span(*rest, " "));
    if (rest->size > 0 && rest->data[0] != reader->delimiter)
        return bpt_fail(
            error, BPT_BAD_INPUT,
            "\"%s\" follows a closing quote; a quote inside a quoted field is written twice",
            bpt_word_bytes(*rest, 20).text);
    return BPT_OK;
}

static bpt_status read_field(bpt_text_reader *reader, size_t index, bpt_bytes *rest,
                             bpt_bytes *field, bpt_error *error)
{
    /* In TSV a value keeps its spaces, so only a quote at its very start opens a quoted field. */
    size_t indent = 0;
    while (reader->delimiter != '\t' && indent < rest->size && rest->data[indent] == ' ')
        indent++;
    if (indent < rest->size && rest->data[indent] == '"') {
        *rest = bpt_bytes_from(*rest, indent + 1);
        return read_quoted(reader, index, rest, field, error);
    }
    if (reader->spaced && index > 0)
        *rest = bpt_bytes_from(*rest, indent);
    const uint8_t *end = memchr(rest->data, reader->delimiter, rest->size);
    *field = (bpt_bytes){rest->data, end ? (size_t)(end - rest->data) : rest->size};
    *rest = bpt_bytes_from(*rest, field->size);
    return BPT_OK;
}

bpt_status bpt_split_row(bpt_text_reader *reader, bpt_bytes line, bpt_error *error)
{
    reader->stored = reader->field_count = 0;
    for (size_t i = 0; i < BPT_MAX_ROW_FIELDS; i++)
        reader->fields[i] = (bpt_bytes){line.data, 0};
    for (size_t index = 0;; index++) {
        bpt_bytes field = {line.data, 0};
        BPT_TRY(read_field(reader, index, &line, &field, error));
        if (index < BPT_MAX_ROW_FIELDS)
            reader->fields[index] = field;
        if (field.size > 0 && (field.data[0] != ' ' || bpt_span(field, " ") < field.size))
            reader->field_count = index + 1;
        reader->has_delimiter = index > 0;
        if (line.size == 0)
            return BPT_OK;
        line = bpt_bytes_from(line, 1);
    }
}
