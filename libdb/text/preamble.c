/*
 * The top of a text: what is a title or header, and what syntax the first real line has. Skipping
 * a mistyped record would lose it without a word, so a line that could be one is refused.
 */
#include "text/syntax.h"

enum {
    MAX_TITLES = 8,
    MAX_HEADERS = 2
};

static bpt_status settle_syntax(bpt_text_reader *reader, bpt_bytes line, bpt_error *error)
{
    if (reader->syntax == BPT_SYNTAX_LOG)
        return BPT_OK;
    bpt_cells row = bpt_cells_of(reader, line);
    reader->delimiter = row.delimiter;
    if (reader->syntax == BPT_SYNTAX_AUTO)
        reader->syntax = reader->delimiter == '\t' ? BPT_SYNTAX_TSV : BPT_SYNTAX_CSV;
    const uint8_t *gap = memchr(line.data, reader->delimiter, line.size - 1);
    reader->spaced = reader->delimiter != '\t' && gap && gap[1] == ' ';
    reader->escapes = (reader->escapes_declared || reader->syntax == BPT_SYNTAX_TSV) &&
                      !reader->options->no_escapes;
    if (reader->command_line)
        bpt_note(&reader->notes, BPT_NOTE_TITLE, reader->command_line, "took this for a title");
    bpt_status status =
        bpt_settle_columns(&reader->columns, reader->format, &reader->notes, row, error);
    return status == BPT_OK
               ? BPT_OK
               : bpt_lines_blame(reader->lines, reader->columns.header_line, status, error);
}

static bpt_word advice_for_line(const bpt_text_reader *reader, bpt_bytes line)
{
    const bpt_text_options *options = reader->options;
    bpt_cells cells = bpt_cells_of(reader, line);
    bpt_bytes cell;
    if (reader->markup)
        return bpt_wordf("the text looks like %s, which must first be turned into CSV",
                         reader->markup);
    if (bpt_resembles_operation(line) && bpt_span(bpt_cell_at(cells, 0), "idfIDF") == 1 &&
        bpt_cell_at(cells, 0).size == 1)
        return bpt_wordf("in a log, blanks stand between the command, the key and the value");
    for (size_t i = 0; reader->syntax != BPT_SYNTAX_LOG && bpt_cells_next(&cells, &cell); i++)
        if (reader->format->key_type != BPT_KEY_STRING && bpt_is_key(reader->format, cell))
            return bpt_wordf("correct it, or if the key is in column %zu, %s", i + 1,
                             bpt_advice(options, "key-column",
                                        bpt_wordf("use --key-column %zu", i + 1).text,
                                        "add a header that calls that column \"key\""));
    bpt_word skip =
        bpt_wordf("drop it with --skip %s", bpt_word_number(bpt_lines_number(reader->lines)).text);
    return bpt_wordf("correct it, or %s", bpt_advice(options, "skip", skip.text, "remove it"));
}

static bpt_status refuse(const bpt_text_reader *reader, bpt_bytes line, bpt_error *error)
{
    bool is_log = reader->syntax == BPT_SYNTAX_LOG ||
                  (bpt_resembles_operation(line) && !bpt_contains_any(line, BPT_DELIMITERS));
    if (bpt_require_chosen_columns(&reader->columns, reader->options, error) == BPT_OK)
        bpt_fail(error, BPT_BAD_INPUT, "\"%s\" is not a valid %s, and not clearly a header; %s",
                 bpt_word_bytes(line, 40).text, is_log ? "operation" : "record",
                 advice_for_line(reader, line).text);
    return bpt_lines_blame(reader->lines, 0, BPT_BAD_INPUT, error);
}

static const char *markup_of(bpt_bytes first_line)
{
    return bpt_span(first_line, "[{") ? "JSON" : bpt_span(first_line, "<") ? "HTML or XML" : NULL;
}

bpt_status bpt_read_preamble(bpt_text_reader *reader, bpt_bytes *line, bpt_error *error)
{
    const bpt_text_options *options = reader->options;
    uint32_t titles = 0, headers = 0;
    bpt_status status = BPT_OK;
    while ((status = bpt_lines_next(reader->lines, line, error)) == BPT_OK) {
        bpt_line_kind kind = bpt_lines_number(reader->lines) <= options->skip
                                 ? bpt_classify_skipped(reader, *line)
                                 : bpt_classify_line(reader, *line);
        if (bpt_lines_number(reader->lines) == 1)
            reader->markup = markup_of(*line);
        titles += kind == BPT_LINE_TITLE;
        headers += kind == BPT_LINE_HEADER;
        if (kind == BPT_LINE_DATA)
            return settle_syntax(reader, *line, error);
        if (kind == BPT_LINE_DOUBTFUL || titles > MAX_TITLES || headers > MAX_HEADERS)
            return refuse(reader, *line, error);
        bpt_bytes text = bpt_bytes_from(*line, bpt_span(*line, " \t"));
        if (options->syntax == BPT_SYNTAX_LOG && options->on_comment && text.size > 0 &&
            *text.data == '#' && bpt_lines_number(reader->lines) > options->skip)
            options->on_comment(options->context, text);
        if (kind != BPT_LINE_EMPTY && options->on_header)
            options->on_header(options->context, bpt_lines_number(reader->lines), *line);
    }
    if (status != BPT_END || titles + headers == 0 ||
        (titles == 0 && headers == 1 && !reader->markup))
        return status;
    bpt_fail(error, BPT_BAD_INPUT, "the text ends without one record or operation%s%s",
             reader->markup ? "; it looks like " : "", reader->markup ? reader->markup : "");
    return bpt_lines_blame(reader->lines, 0, BPT_BAD_INPUT, error);
}
