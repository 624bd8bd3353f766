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
static bool keep_fields(bpt_text_reader *reader, size_t column)
{
    uint8_t *area = reader->store + BPT_MAX_LINE;
    for (size_t i = 0; i < BPT_ROW_FIELDS; i++) {
        bpt_bytes *field = &reader->fields[i];
        size_t at = reader->columns.of[i];
        if (at < reader->kept_columns || at >= column)
            continue;
        if (field->size > BPT_MAX_LINE - reader->kept)
            return false;
        field->data = memcpy(area + reader->kept, field->data, field->size);
        reader->kept += field->size;
    }
    reader->kept_columns = column;
    return true;
}

static const char *plain_quote_advice(const bpt_text_reader *reader)
{
    return bpt_advice(reader->options, "quotes",
                      "if quotes are part of the values, use --quotes plain",
                      "if the quote is part of the value, double it and put the value in quotes");
}

static bpt_status refuse_open_quote(const bpt_text_reader *reader, bpt_error *error)
{
    return bpt_fail(error, BPT_BAD_INPUT, "a quote opens here and is never closed; %s",
                    plain_quote_advice(reader));
}

static bool has_key_in(const bpt_text_reader *reader, bpt_bytes line, size_t column)
{
    bpt_cells cells = {line, reader->delimiter};
    bpt_key key;
    return memchr(line.data, reader->delimiter, line.size) &&
           bpt_key_parse(reader->format->key_type, bpt_cell_at(cells, column), &key, NULL) ==
               BPT_OK;
}

/* CSV has a rule for quotes, so there the rule holds. Most TSV is written with no thought of them.
 */
static bpt_status question_quote(bpt_text_reader *reader, bpt_bytes line, size_t key_column,
                                 bpt_error *error)
{
    if (reader->options->quotes != BPT_QUOTES_AUTO || !has_key_in(reader, line, key_column))
        return BPT_OK;
    bpt_word number = bpt_word_number(bpt_lines_number(reader->lines));
    if (reader->delimiter == '\t')
        return bpt_fail(
            error, BPT_BAD_INPUT,
            "a quote opens here and would include line %s, which looks like a record; %s%s",
            number.text, plain_quote_advice(reader),
            bpt_advice(reader->options, "quotes", ", and else --quotes fields", ""));
    reader->swallowed = reader->swallowed ? reader->swallowed : bpt_lines_number(reader->lines);
    return BPT_OK;
}

static void note_quotes(bpt_text_reader *reader)
{
    if (reader->swallowed && bpt_note_is_new(&reader->notes, BPT_NOTE_ROWS_IN_QUOTES))
        bpt_note(&reader->notes, BPT_NOTE_ROWS_IN_QUOTES, reader->row_line,
                 "the quoted field includes line %s, which looks like a record; %s",
                 bpt_word_number(reader->swallowed).text, plain_quote_advice(reader));
    if (reader->delimiter == '\t' && reader->options->quotes == BPT_QUOTES_AUTO &&
        bpt_note_is_new(&reader->notes, BPT_NOTE_QUOTES))
        bpt_note(&reader->notes, BPT_NOTE_QUOTES, reader->row_line,
                 "removed the quotes around this field and any others; %s",
                 plain_quote_advice(reader));
}

static bpt_status continue_quote(bpt_text_reader *reader, size_t index, bpt_bytes *rest,
                                 bpt_error *error)
{
    if (!keep_fields(reader, index))
        return bpt_fail(error, BPT_BAD_INPUT, "the row is longer than the limit of %d bytes",
                        BPT_MAX_LINE);
    /* A key that comes after the quote is on the last line rightly, and on no other. */
    size_t key = reader->columns.of[BPT_KEY_FIELD];
    if (key > index)
        BPT_TRY(question_quote(reader, *rest, key - index, error));
    bool fits = store_bytes(reader, rest->data, rest->size) &&
                store_bytes(reader, (const uint8_t *)"\n", 1);
    bpt_status status = fits ? bpt_lines_next(reader->lines, rest, error) : BPT_END;
    if (status == BPT_OK && key <= index)
        return question_quote(reader, *rest, key, error);
    return status == BPT_END ? refuse_open_quote(reader, error) : status;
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
            return refuse_open_quote(reader, error);
        *rest = bpt_bytes_from(*rest, length + 1 + doubled);
        if (!doubled)
            break;
    }
    *field = (bpt_bytes){reader->store + start, reader->stored - start};
    if (reader->delimiter != ' ')
        *rest = bpt_bytes_from(*rest, bpt_span(*rest, " "));
    if (rest->size > 0 && rest->data[0] != reader->delimiter)
        return bpt_fail(
            error, BPT_BAD_INPUT,
            "\"%s\" follows a closing quote; a quote inside a quoted field is written twice%s",
            bpt_word_bytes(*rest, 20).text,
            bpt_advice(reader->options, "quotes", ", unless --quotes plain is given", ""));
    note_quotes(reader);
    return BPT_OK;
}

static bpt_status read_field(bpt_text_reader *reader, size_t index, bpt_bytes *rest,
                             bpt_bytes *field, bpt_error *error)
{
    /* In TSV a value keeps its spaces, so only a quote at its very start opens a quoted field. */
    size_t indent = 0;
    while (reader->delimiter != '\t' && indent < rest->size && rest->data[indent] == ' ')
        indent++;
    if (indent < rest->size && rest->data[indent] == '"' &&
        reader->options->quotes != BPT_QUOTES_PLAIN) {
        *rest = bpt_bytes_from(*rest, indent + 1);
        return read_quoted(reader, index, rest, field, error);
    }
    if ((reader->spaced && index > 0) || reader->delimiter == ' ')
        *rest = bpt_bytes_from(*rest, indent);
    const uint8_t *end = memchr(rest->data, reader->delimiter, rest->size);
    *field = (bpt_bytes){rest->data, end ? (size_t)(end - rest->data) : rest->size};
    *rest = bpt_bytes_from(*rest, field->size);
    return BPT_OK;
}

static void place_field(bpt_text_reader *reader, size_t column, bpt_bytes field)
{
    bool is_used = column == reader->columns.numbering;
    for (size_t i = 0; i < BPT_ROW_FIELDS; i++)
        if (reader->columns.of[i] == column) {
            reader->fields[i] = field;
            is_used = true;
        }
    reader->column_count = column + 1;
    if (field.size == 0 || (field.data[0] == ' ' && bpt_span(field, " ") == field.size))
        return;
    reader->filled_count = column + 1;
    if (!is_used && reader->left_over == BPT_NO_COLUMN)
        reader->left_over = column;
}

bpt_status bpt_split_row(bpt_text_reader *reader, bpt_bytes line, bpt_error *error)
{
    reader->stored = reader->kept = reader->kept_columns = reader->filled_count = 0;
    reader->left_over = BPT_NO_COLUMN;
    for (size_t i = 0; i < BPT_ROW_FIELDS; i++)
        reader->fields[i] = (bpt_bytes){line.data, 0};
    for (size_t index = 0;; index++) {
        bpt_bytes field = {line.data, 0};
        BPT_TRY(read_field(reader, index, &line, &field, error));
        place_field(reader, index, field);
        if (line.size == 0)
            return BPT_OK;
        line = bpt_bytes_from(line, 1);
    }
}
