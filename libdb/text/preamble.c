/*
 * The top of a text: what is a title or header, and what syntax the first real line has. Skipping
 * a mistyped record would lose it without a word, so a line that could be one is refused.
 */
#include "format/has.h"
#include "text/syntax.h"

#include <strings.h>

#define DIGITS "0123456789"
#define DELIMITERS "\t;,|"

enum {
    MAX_TITLES = 8,
    MAX_HEADERS = 2,
    MAX_COLUMN_NAME = 40
};

typedef enum {
    LINE_EMPTY,
    LINE_DATA,
    LINE_TITLE,
    LINE_HEADER,
    LINE_DOUBTFUL
} LineKind;

static bpt_bytes up_to_any(bpt_bytes text, const char *stops)
{
    size_t length = 0;
    while (length < text.size && !(text.data[length] && strchr(stops, text.data[length])))
        length++;
    return (bpt_bytes){text.data, length};
}

static bool contains_any(bpt_bytes text, const char *wanted)
{
    return up_to_any(text, wanted).size < text.size;
}

static bpt_bytes bare(bpt_bytes text)
{
    text = bpt_bytes_from(text, bpt_span(text, " \""));
    while (text.size > 0 && (text.data[text.size - 1] == ' ' || text.data[text.size - 1] == '"'))
        text.size--;
    return text;
}

/* "1,234;x" has a key with a comma in it, not a value that starts with 234. */
static uint8_t delimiter_of(bpt_bytes line, bool string_keys)
{
    size_t numeric = bpt_span(line, DIGITS "+-.,Ee'\" \xc2\xa0");
    if (numeric < line.size && (line.data[numeric] == '\t' || line.data[numeric] == ';') &&
        !memchr(line.data, '"', numeric))
        return line.data[numeric];
    if (string_keys && memchr(line.data, '\t', line.size))
        return '\t';
    const uint8_t *closing =
        line.size > 1 && line.data[0] == '"' ? memchr(line.data + 1, '"', line.size - 1) : NULL;
    bpt_bytes rest = closing ? bpt_bytes_from(line, (size_t)(closing - line.data)) : line;
    size_t at = up_to_any(rest, DELIMITERS).size;
    return at < rest.size ? rest.data[at] : '\t';
}

static bool starts_like_number(bpt_bytes text)
{
    size_t sign = bpt_span(text, "+-.\xc2\xa0");
    return sign < text.size && bpt_span(bpt_bytes_from(text, sign), DIGITS) > 0;
}

static bool is_operation(const bpt_text_reader *reader, bpt_bytes line)
{
    bpt_bytes rest = line, verb = bpt_take_word(&rest);
    bool is_verb =
        bpt_word_is(verb, "insert") || bpt_word_is(verb, "delete") || bpt_word_is(verb, "find");
    if (reader->format->key_type == BPT_KEY_STRING)
        return is_verb && !memchr(line.data, '\t', line.size);
    return is_verb &&
           (verb.size == 1 ? rest.size == 0 || contains_any(bpt_take_word(&rest), DIGITS) ||
                                 reader->syntax == BPT_SYNTAX_LOG
                           : contains_any(bpt_take_word(&rest), DIGITS));
}

/* "insrt 5 John", "x 5 John" and "i5 John", but not "Report 2024". */
static bool resembles_operation(bpt_bytes line)
{
    bpt_bytes verb = bpt_take_word(&line);
    bool has_initial = bpt_span(verb, "idfIDF") > 0;
    if (has_initial && verb.size > 1 &&
        starts_like_number(bpt_bytes_from(verb, 1 + bpt_span(bpt_bytes_from(verb, 1), ",;"))))
        return true;
    bpt_bytes key = bpt_take_word(&line);
    return starts_like_number(key) &&
           (verb.size <= 2 ||
            (verb.size <= 7 && (has_initial || line.size > 0) && verb.data[0] >= 'a'));
}

static bool is_numbered_column(bpt_bytes first, bpt_bytes second)
{
    size_t stem = up_to_any(first, DIGITS).size;
    return stem > 0 && first.size == stem + 1 && second.size == first.size &&
           memcmp(first.data, second.data, stem) == 0 && second.data[stem] == first.data[stem] + 1;
}

static bool ends_with(bpt_bytes text, const char *word)
{
    size_t length = strlen(word);
    if (text.size < length ||
        strncasecmp((const char *)text.data + text.size - length, word, length) != 0)
        return false;
    /* A short word must stand alone, or start with a capital as in "userId". */
    const uint8_t *start = text.data + text.size - length;
    return length > 2 || start == text.data || strchr(" _-.", start[-1]) ||
           (start[0] < 'a' && start[-1] >= 'a');
}

static bool is_column_name(bpt_bytes field)
{
    static const char *const names[] = {
        "key",
        "keys",
        "k",
        "id",
        "userid",
        "pk",
        "no",
        "no.",
        "nr",
        "num",
        "number",
        "index",
        "code",
        "#",
        "value",
        "values",
        "val",
        "v",
        "name",
        "data",
        "text",
        "string",
        "payload",
        "record",
        "description",
        "comment",
        "\uD0A4",
        "\uBC88\uD638",
        "\uD559\uBC88",
        "\uC21C\uBC88",
        "\uAC12",
        "\uC774\uB984",
        "\uB0B4\uC6A9", /* the same in Korean */
    };
    field = bare(up_to_any(field, "(")); /* "key (int64)" */
    for (size_t i = 0; i < BPT_COUNT(names) && field.size <= MAX_COLUMN_NAME; i++)
        if (ends_with(field, names[i]))
            return true;
    return false;
}

/* "n/a,Ann" is a record that has lost its key, so a header needs a word that columns are called. */
static LineKind classify_fields(bpt_bytes first, bpt_bytes second, bool after_comma)
{
    if (first.size == 0 || bpt_span(first, "OoIlSB-+?") == first.size)
        return first.size == 0 && second.size == 0 ? LINE_EMPTY : LINE_DOUBTFUL;
    if (second.size == 0)
        return LINE_TITLE;
    bool is_sentence = after_comma && first.size > 8 && memchr(first.data, ' ', first.size) &&
                       !starts_like_number(second);
    bool is_named =
        is_column_name(first) || (is_column_name(second) && !contains_any(first, DIGITS));
    return is_sentence || is_named || is_numbered_column(first, second) ? LINE_HEADER
                                                                        : LINE_DOUBTFUL;
}

static bool is_key(const bpt_format *format, bpt_bytes text)
{
    bpt_key key;
    return bpt_key_parse(format->key_type, text, &key, NULL) == BPT_OK;
}

static LineKind classify_row(bpt_text_reader *reader, bpt_bytes line)
{
    bool string_keys = reader->format->key_type == BPT_KEY_STRING;
    const char stop[] = {
        (char)(reader->delimiter ? reader->delimiter : delimiter_of(line, string_keys)), '\0'};
    bpt_bytes first = up_to_any(line, stop),
              rest = bpt_bytes_from(line, bpt_min(first.size + 1, line.size));
    bpt_bytes second = bare(up_to_any(rest, stop));
    first = bare(first);
    /* "2024 enrolment" is no title unless the user says so: it could have lost its tab. */
    if (string_keys ? contains_any(rest, DIGITS)
                    : starts_like_number(first) || is_key(reader->format, first))
        return LINE_DATA;
    if (resembles_operation(line) && second.size == 0)
        return LINE_DOUBTFUL;
    if (bpt_has_record_ids(reader->format)
            ? bpt_bytes_equal(first, bpt_bytes_of("escaped_key"))
            : bpt_bytes_equal(second, bpt_bytes_of(BPT_ESCAPED_COLUMN)))
        reader->escapes = true;
    return classify_fields(first, second, stop[0] == ',' && rest.size > 0 && rest.data[0] == ' ');
}

bool bpt_is_comment(const bpt_text_reader *reader, bpt_bytes line)
{
    if (line.data[0] != '#' || reader->format->key_type == BPT_KEY_STRING)
        return false;
    return line.size == 1 || line.data[1] == ' ' || !contains_any(line, DELIMITERS);
}

static LineKind classify(bpt_text_reader *reader, bpt_bytes line)
{
    bool may_be_log = reader->syntax == BPT_SYNTAX_AUTO || reader->syntax == BPT_SYNTAX_LOG;
    size_t indent = bpt_span(line, " \t");
    if (bpt_span(line, " \"" DELIMITERS) == line.size ||
        bpt_is_comment(reader, bpt_bytes_from(line, indent)))
        return LINE_EMPTY;
    if (line.size == 5 &&
        memcmp(line.data, "sep=", 4) == 0) { /* Excel's way to name the delimiter */
        reader->delimiter = line.data[4];
        return LINE_EMPTY;
    }
    if (may_be_log && is_operation(reader, line)) {
        reader->syntax = BPT_SYNTAX_LOG;
        return LINE_DATA;
    }
    if (may_be_log && reader->format->key_type != BPT_KEY_STRING && bpt_is_idle_command(line))
        return LINE_EMPTY;
    if (reader->options->no_header)
        return LINE_DATA;
    return resembles_operation(line) && reader->syntax == BPT_SYNTAX_LOG
               ? LINE_DOUBTFUL
               : classify_row(reader, line);
}

static void settle_syntax(bpt_text_reader *reader, bpt_bytes line)
{
    if (reader->syntax == BPT_SYNTAX_LOG)
        return;
    if (!reader->delimiter)
        reader->delimiter = delimiter_of(line, reader->format->key_type == BPT_KEY_STRING);
    if (reader->syntax == BPT_SYNTAX_AUTO)
        reader->syntax = reader->delimiter == '\t' ? BPT_SYNTAX_TSV : BPT_SYNTAX_CSV;
    const uint8_t *gap = memchr(line.data, reader->delimiter, line.size - 1);
    reader->spaced = reader->delimiter != '\t' && gap && gap[1] == ' ';
    reader->escapes =
        (reader->escapes || reader->syntax == BPT_SYNTAX_TSV) && !reader->options->no_escapes;
}

static bpt_status refuse(const bpt_text_reader *reader, bpt_bytes line, bpt_error *error)
{
    bpt_fail(
        error, BPT_BAD_INPUT,
        "\"%s\" is not a valid %s, and not clearly a header; correct it, or drop it with --skip %s",
        bpt_word_bytes(line, 40).text, reader->syntax == BPT_SYNTAX_LOG ? "operation" : "record",
        bpt_word_number(bpt_lines_number(reader->lines)).text);
    return bpt_lines_blame(reader->lines, 0, BPT_BAD_INPUT, error);
}

bpt_status bpt_read_preamble(bpt_text_reader *reader, bpt_bytes *line, bpt_error *error)
{
    const bpt_text_options *options = reader->options;
    uint32_t titles = 0, headers = 0;
    bpt_status status = BPT_OK;
    while ((status = bpt_lines_next(reader->lines, line, error)) == BPT_OK) {
        LineKind kind =
            bpt_lines_number(reader->lines) <= options->skip ? LINE_EMPTY : classify(reader, *line);
        titles += kind == LINE_TITLE;
        headers += kind == LINE_HEADER;
        if (kind == LINE_DATA) {
            settle_syntax(reader, *line);
            return BPT_OK;
        }
        if (kind == LINE_DOUBTFUL || titles > MAX_TITLES || headers > MAX_HEADERS)
            return refuse(reader, *line, error);
        if (kind != LINE_EMPTY && options->on_header)
            options->on_header(options->context, bpt_lines_number(reader->lines), *line);
    }
    if (status != BPT_END || titles + headers == 0 || (titles == 0 && headers == 1))
        return status;
    bpt_fail(error, BPT_BAD_INPUT, "the text ends without one record or operation");
    return bpt_lines_blame(reader->lines, 0, BPT_BAD_INPUT, error);
}
