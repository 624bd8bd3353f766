/* Keys as people write them. */
#include "bpt/format.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The eight digits of a number under 10^8 as text, with the first in the lowest byte. */
static inline uint64_t eight_digits(uint64_t number)
{
    uint64_t fours = number / 10000 | number % 10000 << 32;
    uint64_t high_pairs = (fours * 10486 >> 20) & UINT64_C(0x0000007f0000007f); /* each / 100 */
    uint64_t pairs = high_pairs | (fours - 100 * high_pairs) << 16;
    uint64_t tens = (pairs * 103 >> 10) & UINT64_C(0x000f000f000f000f); /* each / 10 */
    return tens | (pairs - 10 * tens) << 8 | UINT64_C(0x3030303030303030);
}

/* It may clear up to 7 bytes behind the number. */
static size_t print_integer(char *out, int64_t number)
{
    const uint64_t group = 100000000;
    uint64_t first = number < 0 ? 0 - (uint64_t)number : (uint64_t)number, later[2];
    size_t length = number < 0, count = 0, width = 1;
    for (; first >= group; first /= group)
        later[count++] = first % group;
    for (uint64_t power = 10; power <= first; power *= 10)
        width++;
    out[0] = '-';
    bpt_put((uint8_t *)out + length, 8, eight_digits(first) >> 8 * (8 - width));
    for (length += width; count > 0; length += 8)
        bpt_put((uint8_t *)out + length, 8, eight_digits(later[--count]));
    return length;
}

/* The shortest text that reads back as the same double. */
static size_t print_double(char *out, uint64_t bits)
{
    double number = 0;
    memcpy(&number, &bits, sizeof number);
    char text[BPT_KEY_TEXT_MAX];
    for (int32_t digits = 15; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, number);
        if (bpt_key_equal(bpt_key_from_double(strtod(text, NULL)), bpt_key_from_double(number)))
            break;
    }
    if (!strpbrk(text, ".en"))
        bpt_append(text, sizeof text, ".0");
    size_t length = strlen(text);
    memcpy(out, text, length);
    return length;
}

size_t bpt_key_print(char *out, bpt_key_type type, bpt_key key)
{
    if (bpt_key_is_integer(type))
        return print_integer(out, bpt_key_to_int(type, key));
    uint8_t stored[BPT_STRING_KEY_SIZE];
    bpt_key_store(type, stored, key);
    if (type == BPT_KEY_DOUBLE)
        return print_double(out, bpt_get64(stored));
    size_t size = sizeof stored;
    while (size > 0 && stored[size - 1] == 0)
        size--;
    return bpt_escape(out, (bpt_bytes){stored, size});
}

bpt_word bpt_key_word(bpt_key_type type, bpt_key key)
{
    bpt_word word;
    word.text[bpt_key_print(word.text, type, key)] = '\0';
    return word;
}

/* The length of the space, tab or no-break space that starts at `at`, or 0. */
static size_t space_length(const uint8_t *at, size_t available)
{
    if (available >= 1 && (at[0] == ' ' || at[0] == '\t'))
        return 1;
    return available >= 2 && at[0] == 0xc2 && at[1] == 0xa0 ? 2 : 0;
}

static bpt_bytes trimmed(bpt_bytes text)
{
    for (size_t step = 0; (step = space_length(text.data, text.size)) != 0;)
        text = (bpt_bytes){text.data + step, text.size - step};
    for (;;) {
        if (text.size >= 1 && space_length(text.data + text.size - 1, 1) == 1)
            text.size--;
        else if (text.size >= 2 && space_length(text.data + text.size - 2, 2) == 2)
            text.size -= 2;
        else
            return text;
    }
}

static bpt_status refuse(bpt_bytes text, const char *why, bpt_error *error)
{
    if (text.size == 0)
        return bpt_fail(error, BPT_BAD_INPUT, "the key is missing");
    return bpt_fail(error, BPT_BAD_INPUT, "key \"%s\" %s", bpt_word_bytes(text, 40).text, why);
}

static const char *why_not_integer(bpt_bytes text)
{
    bpt_word word = bpt_word_bytes(text, 60);
    if (word.text[strspn(word.text, "+-0123456789.,Ee' ")] || !strpbrk(word.text, "0123456789"))
        return "is not a whole number";
    if (strpbrk(word.text, "Ee"))
        return "is in scientific notation, so a spreadsheet may have rounded it; format the "
               "column as text and export again";
    return "is not a plain whole number; remove separators and decimals";
}

static bpt_status parse_integer(bpt_key_type type, bpt_bytes text, bpt_key *key, bpt_error *error)
{
    bool negative = text.size > 0 && text.data[0] == '-';
    size_t start = negative || (text.size > 0 && text.data[0] == '+');
    uint64_t magnitude = 0;
    bool too_large = false;
    for (size_t at = start; at < text.size; at++) {
        uint32_t digit = (uint32_t)text.data[at] - '0';
        if (digit > 9)
            return refuse(text, why_not_integer(text), error);
        too_large |= magnitude > INT64_MAX / 10;
        magnitude = magnitude * 10 + digit;
    }
    if (start == text.size)
        return refuse(text, "is not a whole number", error);
    bool narrow = type == BPT_KEY_I32;
    if (too_large || magnitude > (narrow ? (uint64_t)INT32_MAX : (uint64_t)INT64_MAX) + negative)
        return refuse(text,
                      narrow ? "is out of range for a signed 32-bit key"
                             : "is out of range for a signed 64-bit key",
                      error);
    *key = bpt_key_from_int(type, (int64_t)(negative ? 0 - magnitude : magnitude));
    return BPT_OK;
}

static bpt_status parse_double(bpt_bytes text, bpt_key *key, bpt_error *error)
{
    bpt_word word = bpt_word_bytes(text, 100);
    char *end = NULL;
    double number = strtod(word.text, &end);
    if (end == word.text || *end || isnan(number))
        return refuse(text, "is not a number with a decimal point", error);
    if (isinf(number) && !strpbrk(word.text, "iI"))
        return refuse(text, "is out of range for a double", error);
    *key = bpt_key_from_double(number);
    return BPT_OK;
}

bpt_status bpt_key_parse(bpt_key_type type, bpt_bytes text, bpt_key *key, bpt_error *error)
{
    if (bpt_key_is_integer(type))
        return parse_integer(type, trimmed(text), key, error);
    if (type == BPT_KEY_DOUBLE)
        return parse_double(trimmed(text), key, error);
    if (text.size > BPT_STRING_KEY_SIZE)
        return refuse(text, "is longer than the 10 bytes that a string key holds", error);
    *key = bpt_key_from_string(text);
    return BPT_OK;
}

const char *bpt_key_type_name(bpt_key_type type)
{
    static const char *const names[] = {"int64", "uint64", "int", "double", "string"};
    return type <= BPT_KEY_STRING ? names[type] : "unknown"; /* a meta page can hold any number */
}
