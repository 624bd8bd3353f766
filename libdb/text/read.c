/* Reading a whole text as records or operations. */
#include "text/syntax.h"

#include <stdlib.h>

static bpt_status read_log(bpt_text_reader *reader, bpt_bytes line, bpt_sink sink, void *context,
                           bpt_error *error)
{
    const bpt_text_options *options = reader->options;
    bpt_status status = BPT_OK;
    while (status == BPT_OK) {
        bpt_command command;
        BPT_TRY(bpt_log_begin(&reader->log, reader->format, line, &command, error));
        BPT_TRY(bpt_log_take(&reader->log, reader->format, &command, error));
        if (command.kind == BPT_COMMAND_OPERATION)
            BPT_TRY(sink(context, &command.op, error));
        if (command.kind == BPT_COMMAND_COMMENT && options->on_comment)
            options->on_comment(options->context, bpt_bytes_from(line, bpt_span(line, " \t")));
        /* It changes no record, so only a reader that follows such comments cares. */
        if (command.kind == BPT_COMMAND_REORGANIZE && options->on_comment)
            options->on_comment(options->context, bpt_bytes_of("# reorganize"));
        status = command.kind == BPT_COMMAND_QUIT ? BPT_END
                                                  : bpt_lines_next(reader->lines, &line, error);
    }
    return status == BPT_END ? bpt_log_finish(&reader->log, error) : status;
}

static bpt_status read_rows(bpt_text_reader *reader, bpt_bytes line, bpt_sink sink, void *context,
                            bpt_error *error)
{
    uint8_t id[BPT_RECORD_ID_SIZE];
    for (;;) {
        reader->row_line = bpt_lines_number(reader->lines);
        bpt_op op = {BPT_OP_INSERT, .origin = reader->row_line};
        bpt_status status = BPT_NOT_FOUND;
        if (line.size > 0 && !bpt_is_comment(reader, line))
            status = bpt_parse_row(reader, line, &op, id, error);
        if (status != BPT_OK && status != BPT_NOT_FOUND)
            return bpt_lines_blame(reader->lines, op.origin, status, error);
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
    reader->notes = reader->log.notes = (bpt_notes){lines, options, 0};
    reader->syntax = options->syntax;
    reader->delimiter = options->delimiter                  ? (uint8_t)options->delimiter
                        : options->syntax == BPT_SYNTAX_TSV ? '\t'
                                                            : 0;
    bpt_bytes line;
    bpt_status status = bpt_read_preamble(reader, &line, error);
    if (syntax)
        *syntax = reader->syntax;
    if (status == BPT_OK)
        status = (reader->syntax == BPT_SYNTAX_LOG ? read_log : read_rows)(reader, line, sink,
                                                                           context, error);
    else if (status == BPT_END)
        status = BPT_OK;
    free(reader);
    return status;
}
