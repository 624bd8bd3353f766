/* Tests on the shape of a single line. */
#include "text/looks.h"

/* "1,234;x" has a key with a comma in it, not a value that starts with 234. */
uint8_t bpt_delimiter_of(bpt_bytes line, bool starts_with_text)
{
    size_t numeric = bpt_span(line, BPT_DIGITS "+-.,Ee'\" \xc2\xa0");
    if (numeric < line.size && (line.data[numeric] == '\t' || line.data[numeric] == ';') &&
        !memchr(line.data, '"', numeric))
        return line.data[numeric];
    if (starts_with_text && memchr(line.data, '\t', line.size))
        return '\t';
    const uint8_t *closing =
        line.size > 1 && line.data[0] == '"' ? memchr(line.data + 1, '"', line.size - 1) : NULL;
    bpt_bytes rest = closing ? bpt_bytes_from(line, (size_t)(closing - line.data)) : line;
    size_t at = bpt_up_to_any(rest, BPT_DELIMITERS).size;
    return at < rest.size ? rest.data[at] : '\t';
}

bool bpt_resembles_operation(bpt_bytes line)
{
    bpt_bytes verb = bpt_take_word(&line);
    bool has_initial = bpt_span(verb, "idfIDF") > 0;
    if (has_initial && verb.size > 1 &&
        bpt_starts_like_number(bpt_bytes_from(verb, 1 + bpt_span(bpt_bytes_from(verb, 1), ",;"))))
        return true;
    bpt_bytes key = bpt_take_word(&line);
    if (has_initial && verb.data[0] >= 'a' && (verb.size == 1 || bpt_is_spelled(verb, "insert")) &&
        line.size > 0)
        return true;
    if (has_initial && bpt_starts_like_number(key) &&
        bpt_span(verb, "insertdlfINSERTDLF") == verb.size)
        return true;
    return bpt_starts_like_number(key) &&
           (verb.size <= 2 ||
            (verb.size <= 7 && (has_initial || line.size > 0) && verb.data[0] >= 'a'));
}

bool bpt_leaves_quote_open(bpt_bytes line)
{
    bool open = false;
    for (size_t i = 0; i < line.size; i++)
        open ^= line.data[i] == '"';
    return open;
}

static bool is_numbered_column(bpt_bytes first, bpt_bytes second)
{
    size_t stem = bpt_up_to_any(first, BPT_DIGITS).size;
    return stem > 0 && first.size == stem + 1 && second.size == first.size &&
           memcmp(first.data, second.data, stem) == 0 && second.data[stem] == first.data[stem] + 1;
}

/* "n/a,Ann" is a record that has lost its key, so a header needs a word that columns are called. */
bool bpt_has_column_names(bpt_cells cells)
{
    bpt_bytes first = bpt_cell_at(cells, 0), cell;
    bool first_is_lost = bpt_span(first, "OoIlSB-+?") == first.size;
    if (first_is_lost && (first.size > 0 || bpt_cell_at(cells, 2).size == 0))
        return false;
    for (size_t i = 0; bpt_cells_next(&cells, &cell); i++) {
        bpt_column_name enough = i < 2 && first.size > 0 ? BPT_NAME_LIKE_VALUE : BPT_NAME_ID;
        if (bpt_column_name_of(cell) >= enough && (i == 0 || !bpt_contains_any(first, BPT_DIGITS)))
            return true;
    }
    return false;
}

bpt_line_kind bpt_classify_unnamed(bpt_cells cells)
{
    bpt_bytes first = bpt_cell_at(cells, 0), second = bpt_cell_at(cells, 1);
    if (bpt_span(first, "OoIlSB-+?") == first.size)
        return first.size + second.size + bpt_cell_at(cells, 2).size ? BPT_LINE_DOUBTFUL
                                                                     : BPT_LINE_EMPTY;
    if (second.size == 0)
        return BPT_LINE_TITLE;
    bpt_cells_next(&cells, &first);
    bool is_sentence = cells.delimiter == ',' && bpt_span(cells.rest, " ") > 0 && first.size > 8 &&
                       memchr(first.data, ' ', first.size) && !bpt_starts_like_number(second);
    return is_sentence || is_numbered_column(first, second) ? BPT_LINE_HEADER : BPT_LINE_DOUBTFUL;
}
