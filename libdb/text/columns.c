/* Choosing the key and value columns, or refusing to guess. */
#include "text/columns.h"

#include "format/has.h"
#include "text/syntax.h"

static bool is_name(const char *choice)
{
    uint64_t number = 0;
    return choice && !bpt_parse_u64(choice, &number);
}

static size_t chosen_column(const bpt_columns *columns, const char *choice)
{
    uint64_t number = 0;
    if (!choice)
        return BPT_NO_COLUMN;
    if (bpt_parse_u64(choice, &number))
        return number >= 1 && number <= BPT_MAX_LINE ? (size_t)number - 1 : BPT_NO_COLUMN;
    return columns->header_line ? bpt_column_called(columns->header, choice) : BPT_NO_COLUMN;
}

bool bpt_names_chosen_column(const bpt_text_options *options, bpt_cells line)
{
    const char *choices[] = {options->key_column, options->value_column};
    for (size_t i = 0; i < BPT_COUNT(choices); i++)
        if (is_name(choices[i]) && bpt_column_called(line, choices[i]) != BPT_NO_COLUMN)
            return true;
    return false;
}

bpt_status bpt_require_chosen_columns(const bpt_columns *columns, const bpt_text_options *options,
                                      bpt_error *error)
{
    const char *choices[] = {options->key_column, options->value_column};
    for (size_t i = 0; i < BPT_COUNT(choices); i++)
        if (choices[i] && chosen_column(columns, choices[i]) == BPT_NO_COLUMN)
            return bpt_fail(error, BPT_BAD_INPUT,
                            "there is no column \"%s\"; give a name from the header, or a number "
                            "from 1",
                            choices[i]);
    return BPT_OK;
}

static bpt_column_name name_of(const bpt_columns *columns, size_t column)
{
    return columns->header_line ? bpt_column_name_of(bpt_cell_at(columns->header, column))
                                : BPT_NAME_UNKNOWN;
}

/* How many columns have such a name, leaving out `taken`. *first is set if there is one. */
static size_t count_named(const bpt_columns *columns, bpt_column_name name, size_t taken,
                          size_t *first)
{
    bpt_cells cells = columns->header;
    bpt_bytes cell;
    size_t count = 0;
    for (size_t i = 0; columns->header_line && bpt_cells_next(&cells, &cell); i++)
        if (i != taken && bpt_column_name_of(cell) == name && count++ == 0)
            *first = i;
    return count;
}

static size_t first_free(size_t from, size_t taken, size_t also_taken)
{
    while (from == taken || from == also_taken)
        from++;
    return from;
}

size_t bpt_likely_key_column(const bpt_columns *columns, const bpt_text_options *options)
{
    size_t key = chosen_column(columns, options->key_column),
           value = chosen_column(columns, options->value_column);
    for (bpt_column_name name = BPT_NAME_KEY; name >= BPT_NAME_LIKE_KEY; name--)
        if (key == BPT_NO_COLUMN)
            count_named(columns, name, value, &key);
    if (key != BPT_NO_COLUMN)
        return key;
    return value == 0 || (value != 1 && name_of(columns, 0) == BPT_NAME_VALUE) ? 1 : 0;
}

bpt_word bpt_column_word(const bpt_columns *columns, size_t column)
{
    bpt_bytes name = columns->header_line ? bpt_cell_at(columns->header, column) : bpt_bytes_of("");
    return name.size ? bpt_wordf("column %zu (\"%s\")", column + 1, bpt_word_bytes(name, 30).text)
                     : bpt_wordf("column %zu", column + 1);
}

static bool could_be_key(const bpt_format *format, bpt_cells row, size_t column)
{
    return format->key_type == BPT_KEY_STRING || bpt_starts_like_number(bpt_cell_at(row, column));
}

/* A spreadsheet turns long keys into 1.2E+15, so such a cell may still be meant for a key. */
static bool is_no_key(const bpt_format *format, bpt_bytes cell, bool trusts_numbers)
{
    bpt_key key;
    return bpt_key_parse(format->key_type, cell, &key, NULL) != BPT_OK && cell.size > 0 &&
           (!trusts_numbers || bpt_span(cell, BPT_DIGITS "+-.,E ") < cell.size);
}

/* Whether this row or one soon after it shows that the column does not hold the keys. */
static bool is_disproved(const bpt_columns *columns, const bpt_format *format, bpt_notes *notes,
                         bpt_cells row)
{
    size_t column = columns->of[BPT_KEY_FIELD], offset = 0;
    bool trusts_numbers = name_of(columns, 0) < BPT_NAME_LIKE_KEY;
    uint64_t line = bpt_lines_number(notes->lines);
    while (!could_be_key(format, row, 0) ||
           !is_no_key(format, bpt_cell_at(row, column), trusts_numbers)) {
        if (bpt_leaves_quote_open(row.rest) || !bpt_lines_peek(notes->lines, &offset, &row.rest))
            return false;
        line++;
    }
    bpt_note(notes, BPT_NOTE_DOUBTFUL_COLUMNS, line, "took %s for the key, since %s has \"%s\"",
             bpt_column_word(columns, 0).text, bpt_column_word(columns, column).text,
             bpt_word_bytes(bpt_cell_at(row, column), 20).text);
    return true;
}

/* The header points away from the first column. That is followed only where nothing speaks for it.
 */
static bpt_status weigh_key_column(bpt_columns *columns, const bpt_format *format, bpt_notes *notes,
                                   bpt_cells row, bpt_error *error)
{
    size_t likely = columns->of[BPT_KEY_FIELD], value = columns->of[BPT_VALUE_FIELD], unused = 0;
    bpt_column_name name = name_of(columns, likely), first = name_of(columns, 0);
    bool fits = could_be_key(format, row, likely);
    bool first_is_out =
        value == 0 || !could_be_key(format, row, 0) || first == BPT_NAME_VALUE ||
        (bpt_has_record_ids(format) && name == BPT_NAME_KEY &&
         (chosen_column(columns, "page") == 0 || chosen_column(columns, "slot") == 0));
    bool names_both = name == BPT_NAME_KEY && count_named(columns, BPT_NAME_VALUE, 0, &unused);
    bool is_plain = (first == BPT_NAME_LIKE_VALUE && fits) ||
                    (first < BPT_NAME_LIKE_KEY && name >= (fits ? BPT_NAME_ID : BPT_NAME_KEY));
    bool has_rival = name >= BPT_NAME_LIKE_KEY && count_named(columns, name, value, &unused) > 1;
    if ((first_is_out || names_both) && !has_rival)
        return BPT_OK;
    if (!first_is_out && ((!fits && !is_plain) || is_disproved(columns, format, notes, row))) {
        columns->of[BPT_KEY_FIELD] = 0;
        return BPT_OK;
    }
    const bpt_text_options *options = notes->options;
    if (is_plain && !has_rival) {
        bpt_note(notes, BPT_NOTE_DOUBTFUL_COLUMNS, columns->header_line,
                 "took %s for the key, though %s could be it too%s",
                 bpt_column_word(columns, likely).text, bpt_column_word(columns, 0).text,
                 bpt_advice(options, "key-column", "; choose with --key-column N", ""));
        return BPT_OK;
    }
    return bpt_fail(error, BPT_BAD_INPUT,
                    "the header does not say whether the key is in %s or another column; %s",
                    bpt_column_word(columns, likely).text,
                    bpt_advice(options, "key-column", "choose with --key-column N",
                               "call the right column \"key\""));
}

static size_t header_width(const bpt_columns *columns)
{
    bpt_cells cells = columns->header;
    bpt_bytes cell;
    size_t width = 0;
    for (size_t i = 0; columns->header_line && bpt_cells_next(&cells, &cell); i++)
        width = cell.size ? i + 1 : width;
    return width;
}

static void settle_values(bpt_columns *columns, bool is_index)
{
    size_t *of = columns->of, key = of[BPT_KEY_FIELD], named = BPT_NO_COLUMN;
    if (is_index)
        named = chosen_column(columns, "page");
    else if (count_named(columns, BPT_NAME_VALUE, key, &named) != 1)
        named = BPT_NO_COLUMN;
    if (of[BPT_VALUE_FIELD] == BPT_NO_COLUMN)
        of[BPT_VALUE_FIELD] =
            named != BPT_NO_COLUMN && named != key ? named : first_free(0, key, columns->numbering);
    size_t page = of[BPT_VALUE_FIELD], slot = chosen_column(columns, "slot");
    of[BPT_SLOT_FIELD] = !is_index               ? BPT_NO_COLUMN
                         : slot != BPT_NO_COLUMN ? first_free(slot, key, page)
                                                 : first_free(page, key, page);
}

bpt_status bpt_settle_columns(bpt_columns *columns, const bpt_format *format, bpt_notes *notes,
                              bpt_cells row, bpt_error *error)
{
    const bpt_text_options *options = notes->options;
    size_t *of = columns->of;
    BPT_TRY(bpt_require_chosen_columns(columns, options, error));
    of[BPT_KEY_FIELD] = bpt_likely_key_column(columns, options);
    of[BPT_VALUE_FIELD] = chosen_column(columns, options->value_column);
    if (of[BPT_KEY_FIELD] == of[BPT_VALUE_FIELD])
        return bpt_fail(error, BPT_BAD_INPUT, "%s cannot be both the key and the value",
                        bpt_column_word(columns, of[BPT_KEY_FIELD]).text);
    if (!options->key_column && columns->header_line && of[BPT_KEY_FIELD] > 0)
        BPT_TRY(weigh_key_column(columns, format, notes, row, error));
    bool is_numbered = columns->header_line && bpt_cell_at(columns->header, 0).size == 0 &&
                       header_width(columns) > 2;
    columns->numbering = is_numbered ? 0 : BPT_NO_COLUMN;
    columns->drops_others = options->value_column != NULL;
    settle_values(columns, bpt_has_record_ids(format));
    columns->width = header_width(columns);
    for (size_t i = 0; i < BPT_ROW_FIELDS && (columns->width || !columns->drops_others); i++)
        if (of[i] != BPT_NO_COLUMN)
            columns->width = bpt_max(columns->width, of[i] + 1);
    if ((of[BPT_KEY_FIELD] != 0 || of[BPT_VALUE_FIELD] != 1) &&
        !(options->key_column && options->value_column) &&
        bpt_note_is_new(notes, BPT_NOTE_DOUBTFUL_COLUMNS))
        bpt_note(notes, BPT_NOTE_COLUMNS, columns->header_line,
                 "took %s for the key and %s for the %s",
                 bpt_column_word(columns, of[BPT_KEY_FIELD]).text,
                 bpt_column_word(columns, of[BPT_VALUE_FIELD]).text,
                 bpt_has_record_ids(format) ? "page" : "value");
    return BPT_OK;
}
