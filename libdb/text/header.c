/* Recognising the names of columns. */
#include "text/header.h"

enum {
    MAX_COLUMN_NAME = 40
};

static const struct {
    const char *word;
    bpt_column_name alone; /* at the end of a longer name it says less */
} names[] = {
    {"key", BPT_NAME_KEY},
    {"keys", BPT_NAME_KEY},
    {"k", BPT_NAME_KEY},
    {"pk", BPT_NAME_KEY},
    {"\uD0A4", BPT_NAME_KEY}, /* Korean: key */
    {"id", BPT_NAME_ID},
    {"userid", BPT_NAME_ID},
    {"\uD559\uBC88", BPT_NAME_ID}, /* student number */
    {"no", BPT_NAME_LIKE_KEY},
    {"no.", BPT_NAME_LIKE_KEY},
    {"nr", BPT_NAME_LIKE_KEY},
    {"num", BPT_NAME_LIKE_KEY},
    {"number", BPT_NAME_LIKE_KEY},
    {"index", BPT_NAME_LIKE_KEY},
    {"code", BPT_NAME_LIKE_KEY},
    {"#", BPT_NAME_LIKE_KEY},
    {"\uBC88\uD638", BPT_NAME_LIKE_KEY}, /* number */
    {"\uC21C\uBC88", BPT_NAME_LIKE_KEY}, /* serial number */
    {"value", BPT_NAME_VALUE},
    {"values", BPT_NAME_VALUE},
    {"val", BPT_NAME_VALUE},
    {"v", BPT_NAME_VALUE},
    {"\uAC12", BPT_NAME_VALUE}, /* value */
    {"name", BPT_NAME_LIKE_VALUE},
    {"data", BPT_NAME_LIKE_VALUE},
    {"text", BPT_NAME_LIKE_VALUE},
    {"string", BPT_NAME_LIKE_VALUE},
    {"payload", BPT_NAME_LIKE_VALUE},
    {"record", BPT_NAME_LIKE_VALUE},
    {"description", BPT_NAME_LIKE_VALUE},
    {"comment", BPT_NAME_LIKE_VALUE},
    {"\uC774\uB984", BPT_NAME_LIKE_VALUE}, /* name */
    {"\uB0B4\uC6A9", BPT_NAME_LIKE_VALUE}, /* content */
};

static bpt_bytes without_quotes(bpt_bytes text)
{
    text = bpt_bytes_from(text, bpt_span(text, " \""));
    while (text.size > 0 && (text.data[text.size - 1] == ' ' || text.data[text.size - 1] == '"'))
        text.size--;
    return text;
}

bool bpt_cells_next(bpt_cells *cells, bpt_bytes *cell)
{
    bpt_bytes rest = bpt_bytes_from(cells->rest, bpt_span(cells->rest, " "));
    bool opens = rest.size > 0 && rest.data[0] == '"', quoted = false;
    size_t end = 0;
    if (cells->ended)
        return false;
    for (; end < rest.size && (quoted || rest.data[end] != cells->delimiter); end++)
        quoted ^= opens && rest.data[end] == '"';
    *cell = without_quotes((bpt_bytes){rest.data, end});
    cells->ended = end == rest.size;
    cells->rest = bpt_bytes_from(rest, end + !cells->ended);
    return true;
}

bpt_bytes bpt_cell_at(bpt_cells cells, size_t column)
{
    bpt_bytes cell;
    for (size_t i = 0; bpt_cells_next(&cells, &cell); i++)
        if (i == column)
            return cell;
    return cells.rest;
}

size_t bpt_column_called(bpt_cells cells, const char *name)
{
    bpt_bytes cell;
    for (size_t i = 0; bpt_cells_next(&cells, &cell); i++)
        if (bpt_is_spelled(cell, name))
            return i;
    return BPT_NO_COLUMN;
}

static bool ends_with(bpt_bytes text, const char *word)
{
    size_t length = strlen(word);
    if (text.size < length || !bpt_is_spelled(bpt_bytes_from(text, text.size - length), word))
        return false;
    /* A short word must stand alone, or start with a capital as in "userId". */
    const uint8_t *start = text.data + text.size - length;
    return length > 2 || start == text.data || strchr(" _-.", start[-1]) ||
           (start[0] < 'a' && start[-1] >= 'a');
}

bpt_column_name bpt_column_name_of(bpt_bytes cell)
{
    bpt_column_name found = BPT_NAME_UNKNOWN;
    cell = without_quotes(bpt_up_to_any(cell, "(")); /* "key (int64)" */
    for (size_t i = 0; i < BPT_COUNT(names) && cell.size <= MAX_COLUMN_NAME; i++) {
        if (bpt_is_spelled(cell, names[i].word))
            return names[i].alone;
        if (ends_with(cell, names[i].word))
            found = names[i].alone >= BPT_NAME_LIKE_KEY ? BPT_NAME_LIKE_KEY : BPT_NAME_LIKE_VALUE;
    }
    return found;
}
