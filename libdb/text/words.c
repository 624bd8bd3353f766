/* Trimming, splitting and comparing words. */
#include "text/words.h"

#include <strings.h>

size_t bpt_span(bpt_bytes bytes, const char *accepted)
{
    size_t length = 0;
    while (length < bytes.size && bytes.data[length] && strchr(accepted, bytes.data[length]))
        length++;
    return length;
}

static bpt_bytes without_blanks(bpt_bytes text)
{
    while (text.size > 0 && bpt_is_blank(text.data[0]))
        text = bpt_bytes_from(text, 1);
    return text;
}

bpt_bytes bpt_take_word(bpt_bytes *rest)
{
    bpt_bytes text = without_blanks(*rest), word = {text.data, 0};
    const uint8_t *closing =
        text.size > 1 && text.data[0] == '"' ? memchr(text.data + 1, '"', text.size - 1) : NULL;
    if (closing) {
        word = (bpt_bytes){text.data + 1, (size_t)(closing - text.data) - 1};
        *rest = without_blanks(bpt_bytes_from(text, word.size + 2));
        return word;
    }
    while (word.size < text.size && !bpt_is_blank(text.data[word.size]))
        word.size++;
    *rest = without_blanks(bpt_bytes_from(text, word.size));
    return word;
}

bool bpt_word_is(bpt_bytes word, const char *name)
{
    return (word.size == 1 || word.size == strlen(name)) &&
           strncasecmp((const char *)word.data, name, word.size) == 0;
}

bool bpt_is_spelled(bpt_bytes word, const char *name)
{
    return word.size == strlen(name) && strncasecmp((const char *)word.data, name, word.size) == 0;
}

bpt_bytes bpt_up_to_any(bpt_bytes text, const char *stops)
{
    size_t length = 0;
    while (length < text.size && !(text.data[length] && strchr(stops, text.data[length])))
        length++;
    return (bpt_bytes){text.data, length};
}

bool bpt_contains_any(bpt_bytes text, const char *wanted)
{
    return bpt_up_to_any(text, wanted).size < text.size;
}

bool bpt_starts_like_number(bpt_bytes text)
{
    size_t sign = bpt_span(text, "+-.\xc2\xa0");
    return sign < text.size && bpt_span(bpt_bytes_from(text, sign), BPT_DIGITS) > 0;
}

bool bpt_is_fence(bpt_bytes line)
{
    return line.size >= 3 && memcmp(line.data, "```", 3) == 0 &&
           !bpt_contains_any(line, BPT_DIGITS);
}

bool bpt_is_whole_number(bpt_bytes word, int64_t *number)
{
    bpt_key key;
    if (bpt_key_parse(BPT_KEY_I64, word, &key, NULL) != BPT_OK)
        return false;
    *number = bpt_key_to_int(BPT_KEY_I64, key);
    return true;
}
