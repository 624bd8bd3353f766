/* Deciding what each line before the first record is. */
#include "text/syntax.h"

#include "format/has.h"

static bool is_operation(const bpt_text_reader *reader, bpt_bytes line)
{
    bpt_bytes rest = line, verb = bpt_take_word(&rest);
    bool is_verb =
        bpt_word_is(verb, "insert") || bpt_word_is(verb, "delete") || bpt_word_is(verb, "find");
    if (reader->format->key_type == BPT_KEY_STRING)
        return is_verb && !memchr(line.data, '\t', line.size);
    return is_verb &&
           (verb.size == 1 ? rest.size == 0 || bpt_contains_any(bpt_take_word(&rest), BPT_DIGITS) ||
                                 reader->syntax == BPT_SYNTAX_LOG
                           : bpt_contains_any(bpt_take_word(&rest), BPT_DIGITS));
}

bool bpt_is_key(const bpt_format *format, bpt_bytes text)
{
    bpt_key key;
    return bpt_key_parse(format->key_type, text, &key, NULL) == BPT_OK;
}

static size_t key_column(const bpt_text_reader *reader)
{
    return bpt_likely_key_column(&reader->columns, reader->options);
}

/* A row that starts with its value may have any sign in that, so there the header knows better. */
bpt_cells bpt_cells_of(const bpt_text_reader *reader, bpt_bytes line)
{
    uint8_t headers = reader->columns.header.delimiter;
    if (reader->delimiter)
        return (bpt_cells){line, reader->delimiter};
    if (key_column(reader) > 0 && headers &&
        (memchr(line.data, headers, line.size) || bpt_leaves_quote_open(line)))
        return (bpt_cells){line, headers};
    return (bpt_cells){line, bpt_delimiter_of(line, reader->format->key_type == BPT_KEY_STRING ||
                                                        key_column(reader) > 0)};
}

static bool has_chosen_header(const bpt_text_reader *reader)
{
    return reader->columns.header_line &&
           bpt_names_chosen_column(reader->options, reader->columns.header);
}

static void keep_header(bpt_text_reader *reader, bpt_cells cells)
{
    const char *escaped = bpt_has_record_ids(reader->format) ? "escaped_key" : BPT_ESCAPED_COLUMN;
    reader->escapes_declared |= bpt_column_called(cells, escaped) != BPT_NO_COLUMN;
    cells.rest.data = memcpy(reader->header, cells.rest.data, cells.rest.size);
    reader->columns.header = cells;
    reader->columns.header_line = bpt_lines_number(reader->lines);
}

/* "2024 enrolment" is no title unless the user says so: it could have lost its tab. */
static bool holds_key(const bpt_text_reader *reader, bpt_cells cells, size_t column)
{
    bpt_bytes cell = bpt_cell_at(cells, column);
    if (reader->format->key_type != BPT_KEY_STRING)
        return bpt_starts_like_number(cell) || bpt_is_key(reader->format, cell);
    bpt_cells_next(&cells, &cell);
    return bpt_contains_any(cells.rest, BPT_DIGITS);
}

static bpt_line_kind classify_row(bpt_text_reader *reader, bpt_bytes line)
{
    const bpt_text_options *options = reader->options;
    bpt_cells cells = bpt_cells_of(reader, line);
    bool is_chosen = !has_chosen_header(reader) && bpt_names_chosen_column(options, cells);
    bool has_more = bpt_cell_at(cells, 1).size > 0;
    if (!is_chosen && (holds_key(reader, cells, key_column(reader)) ||
                       (!options->key_column && holds_key(reader, cells, 0))))
        return BPT_LINE_DATA;
    if (key_column(reader) > 0 && bpt_leaves_quote_open(line)) /* the key is on a later line */
        return BPT_LINE_DATA;
    if (bpt_resembles_operation(line) && !has_more)
        return BPT_LINE_DOUBTFUL;
    if (!is_chosen && !(has_more && bpt_has_column_names(cells)))
        return bpt_classify_unnamed(cells);
    /* "surname,5" is a record with its key in second place. */
    if (!is_chosen && reader->format->key_type != BPT_KEY_STRING &&
        bpt_column_name_of(bpt_cell_at(cells, 0)) < BPT_NAME_LIKE_KEY &&
        bpt_is_key(reader->format, bpt_cell_at(cells, 1)))
        return BPT_LINE_DOUBTFUL;
    if (!has_chosen_header(reader))
        keep_header(reader, cells);
    return BPT_LINE_HEADER;
}

bool bpt_is_comment(const bpt_text_reader *reader, bpt_bytes line)
{
    if (line.data[0] == '`')
        return bpt_is_fence(line);
    if (line.data[0] != '#' || reader->format->key_type == BPT_KEY_STRING)
        return false;
    /* Where a row starts with its value, that may start with anything. */
    if (reader->columns.of[BPT_KEY_FIELD] > 0)
        return !memchr(line.data, reader->delimiter, line.size);
    return line.size == 1 || line.data[1] == ' ' || !bpt_contains_any(line, BPT_DELIMITERS);
}

/* People skip a header out of habit, without a thought for what it says. */
bpt_line_kind bpt_classify_skipped(bpt_text_reader *reader, bpt_bytes line)
{
    bpt_cells cells = bpt_cells_of(reader, line);
    bpt_columns named = {cells, bpt_lines_number(reader->lines)};
    size_t key = bpt_likely_key_column(&named, reader->options);
    if (bpt_names_chosen_column(reader->options, cells))
        keep_header(reader, cells);
    else if (!reader->options->key_column && key != key_column(reader) &&
             bpt_column_name_of(bpt_cell_at(cells, key)) >= BPT_NAME_ID)
        bpt_note(
            &reader->notes, BPT_NOTE_SKIPPED_HEADER, 0,
            "this line is skipped, though it puts the key in %s%s",
            bpt_column_word(&named, key).text,
            bpt_advice(reader->options, "key-column", "; --key-column says where the key is", ""));
    return BPT_LINE_EMPTY;
}

/* Some programs write their header as a comment: "# value,key". */
static bpt_line_kind classify_comment(bpt_text_reader *reader, bpt_bytes comment)
{
    bpt_cells cells = bpt_cells_of(reader, bpt_bytes_from(comment, bpt_span(comment, "# ")));
    if (key_column(reader) > 0 && holds_key(reader, cells, key_column(reader)))
        return BPT_LINE_DATA;
    if (!reader->columns.header_line && !reader->options->no_header &&
        (bpt_column_name_of(bpt_cell_at(cells, 1)) >= BPT_NAME_ID ||
         bpt_names_chosen_column(reader->options, cells)))
        keep_header(reader, cells);
    return BPT_LINE_EMPTY;
}

/* BPT_LINE_DOUBTFUL means only that the line is not one of a log. */
static bpt_line_kind classify_command(bpt_text_reader *reader, bpt_bytes line)
{
    bpt_command command;
    bpt_command_classify(&command, reader->format, line);
    bool is_command = command.kind > BPT_COMMAND_OPERATION && command.kind <= BPT_COMMAND_HARMLESS;
    if (is_operation(reader, line) || command.kind == BPT_COMMAND_QUIT ||
        (is_command && reader->syntax == BPT_SYNTAX_LOG)) {
        reader->syntax = BPT_SYNTAX_LOG;
        return BPT_LINE_DATA;
    }
    bool may_be_row =
        reader->format->key_type == BPT_KEY_STRING || !bpt_is_spelled(command.name, "open");
    if (!is_command || (may_be_row && bpt_contains_any(line, BPT_DELIMITERS)))
        return BPT_LINE_DOUBTFUL;
    /* "Open day" may yet turn out to be the title of a list. */
    reader->command_line = bpt_lines_number(reader->lines);
    bpt_log_take(&reader->log, reader->format, &command, NULL);
    return BPT_LINE_EMPTY;
}

/* Under the header "value<TAB>key", the row "d<TAB>5" is no delete. */
static bool may_be_log(const bpt_text_reader *reader, bpt_bytes line)
{
    size_t key = key_column(reader);
    if (reader->syntax != BPT_SYNTAX_AUTO)
        return reader->syntax == BPT_SYNTAX_LOG;
    return !reader->options->key_column && !reader->options->value_column &&
           (key == 0 || !holds_key(reader, bpt_cells_of(reader, line), key));
}

bpt_line_kind bpt_classify_line(bpt_text_reader *reader, bpt_bytes line)
{
    bpt_bytes text = bpt_bytes_from(line, bpt_span(line, " \t"));
    if (bpt_span(line, " \"" BPT_DELIMITERS) == line.size)
        return BPT_LINE_EMPTY;
    if (bpt_is_comment(reader, text))
        return reader->syntax == BPT_SYNTAX_LOG ? BPT_LINE_EMPTY : classify_comment(reader, text);
    if (line.size == 5 &&
        memcmp(line.data, "sep=", 4) == 0) { /* Excel's way to name the delimiter */
        reader->delimiter = line.data[4];
        return BPT_LINE_EMPTY;
    }
    bpt_line_kind kind =
        may_be_log(reader, line) ? classify_command(reader, line) : BPT_LINE_DOUBTFUL;
    if (kind != BPT_LINE_DOUBTFUL)
        return kind;
    if (reader->options->no_header)
        return BPT_LINE_DATA;
    return bpt_resembles_operation(line) && reader->syntax == BPT_SYNTAX_LOG
               ? BPT_LINE_DOUBTFUL
               : classify_row(reader, line);
}
