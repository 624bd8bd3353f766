/* Reading a whole text as records or operations. */
#include "format/has.h"
#include "text/syntax.h"

#include <stdlib.h>

static bpt_status undo_escapes(bpt_text_reader *reader, bpt_bytes *field, bpt_error *error)
{
    if (!reader->escapes || !memchr(field->data, '\\', field->size))
        return BPT_OK;
    uint8_t *plain = reader->store + 2 * (size_t)BPT_MAX_LINE;
    bpt_status status = bpt_unescape(plain, &field->size, *field, error);
    field->data = plain;
    if (status != BPT_OK && error)
        bpt_append(error->message, sizeof error->message,
                   "; write \\\\ for a backslash, or use --no-escapes");
    return status;
}

static bpt_word delimiter_word(uint8_t delimiter)
{
    return delimiter == '\t'
               ? bpt_wordf("tab")
               : bpt_wordf("'%s'", bpt_word_bytes((bpt_bytes){&delimiter, 1}, 4).text);
}

/* BPT_NOT_FOUND means that the line holds nothing. */
static bpt_status parse_row(bpt_text_reader *reader, bpt_bytes line, bpt_op *op, uint8_t *id,
                            bpt_error *error)
{
    const bpt_format *format = reader->format;
    bpt_bytes *fields = reader->fields;
    size_t wanted = bpt_has_record_ids(format) ? 3 : 2;
    BPT_TRY(bpt_split_row(reader, line, error));
    if (reader->field_count == 0 ||
        (!reader->has_delimiter && bpt_span(fields[0], " \t") == fields[0].size))
        return BPT_NOT_FOUND;
    if (!reader->has_delimiter)
        return bpt_fail(error, BPT_BAD_INPUT, "\"%s\" has no %s between key and value",
                        bpt_word_bytes(fields[0], 40).text, delimiter_word(reader->delimiter).text);
    if (format->key_type == BPT_KEY_STRING)
        BPT_TRY(undo_escapes(reader, &fields[0], error));
    BPT_TRY(bpt_key_parse(format->key_type, fields[0], &op->key, error));
    if (reader->field_count > wanted)
        return bpt_fail(error, BPT_BAD_INPUT,
                        "%zu fields, not %zu; a value with a %s in it must be in quotes",
                        reader->field_count, wanted, delimiter_word(reader->delimiter).text);
    if (bpt_has_record_ids(format)) {
        op->value = (bpt_bytes){id, BPT_RECORD_ID_SIZE};
        return bpt_parse_record_id(fields[1], fields[2], id, error);
    }
    op->value = fields[1];
    return undo_escapes(reader, &op->value, error);
}

static bpt_status parse_log_line(const bpt_text_reader *reader, bpt_bytes line, bpt_op *op,
                                 uint8_t *id, bpt_error *error)
{
    size_t indent = bpt_span(line, " \t");
    if (indent < line.size && line.data[indent] == '#' && reader->options->on_comment)
        reader->options->on_comment(reader->options->context, bpt_bytes_from(line, indent));
    if (indent == line.size || line.data[indent] == '#')
        return BPT_NOT_FOUND;
    bpt_status status = bpt_parse_op(reader->format, line, op, id, error);
    if (status != BPT_NOT_FOUND)
        return status;
    /* "s 5 John" is more likely a mistyped insert than a scan. */
    bpt_bytes rest = line;
    bool has_arguments =
        bpt_take_word(&rest).size == 1 && rest.size > 0 && (line.data[indent] | 0x20) != 'o';
    return bpt_is_idle_command(line) && !has_arguments ? BPT_NOT_FOUND : BPT_BAD_INPUT;
}

static bpt_status read_body(bpt_text_reader *reader, bpt_bytes line, bpt_sink sink, void *context,
                            bpt_error *error)
{
    uint8_t id[BPT_RECORD_ID_SIZE];
    for (;;) {
        uint64_t number = bpt_lines_number(reader->lines);
        bpt_op op = {BPT_OP_INSERT};
        bpt_status status = BPT_NOT_FOUND;
        if (reader->syntax == BPT_SYNTAX_LOG)
            status = parse_log_line(reader, line, &op, id, error);
        else if (line.size > 0 && !bpt_is_comment(reader, line))
            status = parse_row(reader, line, &op, id, error);
        if (status != BPT_OK && status != BPT_NOT_FOUND)
            return bpt_lines_blame(reader->lines, number, status, error);
        op.origin = number;
        if (status == BPT_OK)
            BPT_TRY(sink(context, &op, error));
        status = bpt_lines_next(reader->lines, &line, error);
        if (status != BPT_OK)
            return status == BPT_END ? BPT_OK : status;
    }
}

bpt_status bpt_text_read(bpt_lines *lines, const bpt_format *format,
                         const bpt_text_options *options, bpt_syntax *syntax, bpt_sink sink,
                         void *context, bpt_error *error)
{
    bpt_text_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return bpt_fail_memory(error);
    reader->lines = lines;
    reader->format = format;
    reader->options = options;
    reader->syntax = options->syntax;
    reader->delimiter = options->delimiter                  ? (uint8_t)options->delimiter
                        : options->syntax == BPT_SYNTAX_TSV ? '\t'
                                                            : 0;
    bpt_bytes line;
    bpt_status status = bpt_read_preamble(reader, &line, error);
    if (syntax)
        *syntax = reader->syntax;
    if (status == BPT_OK)
        status = read_body(reader, line, sink, context, error);
    else if (status == BPT_END)
        status = BPT_OK;
    free(reader);
    return status;
}
