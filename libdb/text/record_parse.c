/* A row of TSV or CSV as a record, or the reason why it is none. */
#include "format/has.h"
#include "text/syntax.h"

static bpt_status undo_escapes(bpt_text_reader *reader, bpt_bytes *field, bpt_error *error)
{
    const uint8_t *first = reader->escapes ? memchr(field->data, '\\', field->size) : NULL;
    if (!first)
        return BPT_OK;
    uint8_t *plain = reader->store + 2 * (size_t)BPT_MAX_LINE;
    bpt_status status = bpt_unescape(plain, &field->size, *field, error);
    field->data = plain;
    if (status != BPT_OK && error)
        bpt_append(error->message, sizeof error->message, "; write \\\\ for a backslash%s",
                   bpt_advice(reader->options, "no-escapes", ", or use --no-escapes", ""));
    if (status == BPT_OK && !reader->escapes_declared &&
        bpt_note_is_new(&reader->notes, BPT_NOTE_ESCAPES))
        bpt_note(&reader->notes, BPT_NOTE_ESCAPES, reader->row_line,
                 "decoded %.*s and all other backslash escapes; %s", first[1] == 'x' ? 4 : 2,
                 (const char *)first,
                 bpt_advice(reader->options, "no-escapes", "--no-escapes keeps them as they are",
                            "write \\\\ for a backslash"));
    return status;
}

static bpt_word delimiter_word(uint8_t delimiter)
{
    return delimiter == '\t'
               ? bpt_wordf("tab")
               : bpt_wordf("'%s'", bpt_word_bytes((bpt_bytes){&delimiter, 1}, 4).text);
}

/* Some lists start with the number of their lines; then the other lines have more in them. */
static bpt_status refuse_lone_key(const bpt_text_reader *reader, bpt_bytes key, bpt_error *error)
{
    size_t offset = 0;
    bpt_bytes next;
    bool counts_lines =
        reader->row_line == 1 && bpt_lines_ready(reader->lines) &&
        bpt_lines_peek(reader->lines, &offset, &next) &&
        bpt_contains_any(bpt_bytes_from(next, bpt_span(next, " ")), " " BPT_DELIMITERS);
    return bpt_fail(error, BPT_BAD_INPUT, "\"%s\" is only a key, with no value; %s",
                    bpt_word_bytes(key, 40).text,
                    counts_lines ? bpt_advice(reader->options, "skip",
                                              "if it counts the lines, drop it with --skip 1",
                                              "if it counts the lines, remove it")
                    : bpt_has_record_ids(reader->format)
                        ? "the row has one column, and an entry needs key, page and slot"
                        : "the row has one column, and a record needs a second column");
}

/* What stands after the number at the start of the row is the delimiter that was meant. */
static bpt_status refuse_undivided(const bpt_text_reader *reader, bpt_bytes row, bpt_error *error)
{
    bpt_bytes text = bpt_bytes_from(row, bpt_span(row, " "));
    bpt_bytes rest = bpt_bytes_from(text, bpt_span(text, BPT_DIGITS "+-."));
    size_t gap = bpt_span(rest, " ");
    bool has_sign = bpt_span(bpt_bytes_from(rest, gap), "\t,;|:=/~^") > 0;
    if (rest.size < text.size && gap == rest.size)
        return refuse_lone_key(reader, row, error);
    bpt_fail(error, BPT_BAD_INPUT, "\"%s\" has no %s between key and value",
             bpt_word_bytes(row, 40).text, delimiter_word(reader->delimiter).text);
    if (error && rest.size < text.size && (has_sign || gap > 0)) {
        bpt_word meant = delimiter_word(has_sign ? rest.data[gap] : ' ');
        bpt_append(
            error->message, sizeof error->message, "%s",
            bpt_advice(reader->options, "delimiter",
                       bpt_wordf("; if all rows are like it, use --delimiter %s", meant.text).text,
                       ""));
    }
    return BPT_BAD_INPUT;
}

static bpt_status check_columns(bpt_text_reader *reader, bpt_error *error)
{
    bpt_columns *columns = &reader->columns;
    size_t needed = bpt_max(columns->of[BPT_KEY_FIELD], columns->of[BPT_VALUE_FIELD]) + 1;
    if (!columns->width)
        columns->width = reader->column_count;
    if (reader->column_count < needed)
        return bpt_fail(error, BPT_BAD_INPUT, "the row ends before %s",
                        bpt_column_word(columns, needed - 1).text);
    if (reader->filled_count <= columns->width &&
        (reader->left_over == BPT_NO_COLUMN || columns->drops_others))
        return BPT_OK;
    bpt_word by_option =
        bpt_wordf("name the two to keep, as in --key-column %zu --value-column %zu",
                  columns->of[BPT_KEY_FIELD] + 1, columns->of[BPT_VALUE_FIELD] + 1);
    const char *choose =
        bpt_advice(reader->options, "value-column", by_option.text, "remove the other columns");
    if (reader->filled_count <= columns->width)
        return bpt_fail(error, BPT_BAD_INPUT,
                        "%s would be lost, since a record is only a key and a value; %s",
                        bpt_column_word(columns, reader->left_over).text, choose);
    bool may_be_columns = !columns->header_line && !columns->drops_others;
    return bpt_fail(
        error, BPT_BAD_INPUT, "%zu fields, not %zu; a value with a %s in it must be in quotes%s%s",
        reader->filled_count, columns->width, delimiter_word(reader->delimiter).text,
        may_be_columns ? "; if these are more columns, " : "", may_be_columns ? choose : "");
}

bpt_status bpt_parse_row(bpt_text_reader *reader, bpt_bytes line, bpt_op *op, uint8_t *id,
                         bpt_error *error)
{
    const bpt_format *format = reader->format;
    bpt_bytes *fields = reader->fields, *key = &fields[BPT_KEY_FIELD];
    BPT_TRY(bpt_split_row(reader, line, error));
    if (reader->filled_count == 0 ||
        (reader->column_count == 1 && key->size > 0 && bpt_span(*key, " \t") == key->size))
        return BPT_NOT_FOUND;
    if (reader->column_count == 1 && reader->columns.of[BPT_KEY_FIELD] == 0)
        return refuse_undivided(reader, *key, error);
    if (format->key_type == BPT_KEY_STRING)
        BPT_TRY(undo_escapes(reader, key, error));
    /* Where the key comes later, a wrong number of columns is what spoils it. */
    if (reader->columns.of[BPT_KEY_FIELD] > 0)
        BPT_TRY(check_columns(reader, error));
    BPT_TRY(bpt_key_parse(format->key_type, *key, &op->key, error));
    BPT_TRY(check_columns(reader, error));
    if (bpt_has_record_ids(format)) {
        op->value = (bpt_bytes){id, BPT_RECORD_ID_SIZE};
        return bpt_parse_record_id(fields[BPT_VALUE_FIELD], fields[BPT_SLOT_FIELD], id, error);
    }
    op->value = fields[BPT_VALUE_FIELD];
    return undo_escapes(reader, &op->value, error);
}
