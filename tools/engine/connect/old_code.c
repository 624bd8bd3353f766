/* Adapting a copy of a source that only an older compiler would take. */
#include "engine/connect/parts.h"

/* The operator's place, from an error such as "src/bpt.cc:12:9: error: ordered comparison". */
static bool parse_place(const char *source, const char *message, int64_t *line, int64_t *column)
{
    const char *colon = strchr(message, ':');
    char *file = cli_need(strndup(message, colon ? (size_t)(colon - message) : 0));
    bpt_bytes rest = bpt_bytes_of(colon ? colon : "");
    bool is_found = *file && ends_with(source, file) && strstr(message, "ordered comparison") &&
                    take_prefix(&rest, ":") && take_number(&rest, line) &&
                    take_prefix(&rest, ":") && take_number(&rest, column);
    free(file);
    return is_found;
}

/* The zero after the comparison that lies nearest to the column. Compilers count tabs differently.
 */
static const char *find_zero(bpt_bytes line, int64_t column)
{
    const char *text = (const char *)line.data, *best = NULL;
    for (size_t at = 0; at < line.size; at++) {
        size_t after = at + 1 + (at + 1 < line.size && text[at + 1] == '=');
        const char *zero = text + after + strspn(text + after, " \t");
        bool is_zero = *zero == '0' && !strchr("0123456789.xX", zero[1] ? zero[1] : ' ');
        if (strchr("<>", text[at]) && is_zero &&
            (!best || llabs(zero - text - column) < llabs(best - text - column)))
            best = zero;
    }
    return best;
}

bool modernize_source(const char *source, const char *from, const char *to, const bpt_error *error)
{
    int64_t number = 0, column = 0;
    Text text = {0}, copy = {0};
    bpt_bytes line = {0};
    if (!parse_place(source, error->message, &number, &column) || strpbrk(source, "\"\\\n"))
        return false;
    read_text(from, &text, NULL);
    bpt_bytes rest = bytes_of_text(&text);
    if (from == source)
        text_add(&copy, "#line 1 \"%s\"\n", source);
    for (number += from != source; number > 0 && take_line(&rest, &line);)
        number--;
    const char *zero = number == 0 && line.data ? find_zero(line, column) : NULL;
    if (zero) {
        text_add_bytes(&copy, text.items, (size_t)(zero - text.items));
        text_add(&copy, "(void *)%s", zero);
    }
    bool is_written = zero && write_text(to, &copy, NULL) == BPT_OK;
    free(text.items);
    free(copy.items);
    return is_written;
}
