/* Bytes as harmless text, and back. */
#include "bpt/word.h"

#include <stdio.h>

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

static const char hex_digits[] = "0123456789abcdef";

size_t bpt_utf8_length(const uint8_t *at, size_t available)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (at[0] < 0x80)
        return 1;
    size_t length = at[0] >= 0xf0 ? 4 : at[0] >= 0xe0 ? 3 : 2;
    if (at[0] < 0xc0 || at[0] > 0xf4 || length > available)
        return 0;
    uint32_t code = at[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3fU);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < smallest[length] || code > 0x10ffff || surrogate ? 0 : length;
}

size_t bpt_utf8_prefix(bpt_bytes bytes)
{
    size_t at = 0;
    while (at < bytes.size) {
        bool ascii = at + 8 <= bytes.size && !(bpt_get64(bytes.data + at) & EACH_BYTE(0x80));
        size_t step = ascii ? 8 : bpt_utf8_length(bytes.data + at, bytes.size - at);
        if (step == 0)
            break;
        at += step;
    }
    return at;
}

enum {
    BLOCK = 16, /* a loop of this length becomes a few vector instructions */
    ROUND = 8 * BLOCK
};

/* Not 0 if a byte is not printable ASCII, or is a backslash. */
static inline uint64_t special_bytes(const uint8_t *block)
{
    uint8_t marks[BLOCK];
    for (size_t i = 0; i < BLOCK; i++)
        marks[i] = (uint8_t)(((uint8_t)(block[i] - ' ') > '~' - ' ') | (block[i] == '\\'));
    return bpt_get64(marks) | bpt_get64(marks + 8);
}

/*
 * Copies the usual value, plain ASCII, in blocks that overlap at its end. False if it was anything
 * else. A round covers any value of a table, so that no branch depends on its size.
 */
static bool copy_plain(char *out, bpt_bytes bytes)
{
    uint8_t block[BLOCK];
    uint64_t special = 0;
    if (bytes.size < BLOCK) {
        memset(block, 'a', BLOCK);
        for (size_t i = 0; i < bytes.size; i++)
            out[i] = (char)(block[i] = bytes.data[i]);
        return !special_bytes(block);
    }
    for (size_t round = 0; round < bytes.size; round += ROUND)
        for (size_t at = round; at < round + ROUND; at += BLOCK) {
            size_t start = bpt_min(at, bytes.size - BLOCK);
            memcpy(block, bytes.data + start, BLOCK);
            memcpy(out + start, block, BLOCK);
            special |= special_bytes(block);
        }
    return !special;
}

/* Terminals obey the C1 controls, U+0080 to U+009F, as they do the ASCII ones. */
static bool is_control(const uint8_t *at, size_t length)
{
    return length == 1 ? at[0] < ' ' || at[0] == 0x7f : at[0] == 0xc2 && at[1] < 0xa0;
}

static size_t escape_byte(char *out, uint8_t byte)
{
    static const char letters[] = {['\t'] = 't', ['\n'] = 'n', ['\r'] = 'r', ['\\'] = '\\'};
    out[0] = '\\';
    if (byte < sizeof letters && letters[byte]) {
        out[1] = letters[byte];
        return 2;
    }
    out[1] = 'x';
    out[2] = hex_digits[byte >> 4];
    out[3] = hex_digits[byte & 15];
    return 4;
}

size_t bpt_escape(char *out, bpt_bytes bytes)
{
    if (copy_plain(out, bytes))
        return bytes.size;
    size_t written = 0;
    for (size_t at = 0; at < bytes.size;) {
        const uint8_t *next = bytes.data + at;
        size_t length = bpt_utf8_length(next, bytes.size - at);
        if (length == 0 || is_control(next, length) || *next == '\\') {
            written += escape_byte(out + written, *next);
            at++;
        } else {
            memcpy(out + written, next, length);
            written += length;
            at += length;
        }
    }
    return written;
}

bpt_word bpt_word_bytes(bpt_bytes bytes, size_t limit)
{
    bpt_word word;
    const size_t reserve = 24; /* one more character at its widest, the dots and the NUL */
    size_t at = 0, length = 0;
    limit = bpt_min(limit, sizeof word.text - reserve);
    while (at < bytes.size && length < limit) {
        size_t step = bpt_max(1, bpt_utf8_length(bytes.data + at, bytes.size - at));
        length += bpt_escape(word.text + length, (bpt_bytes){bytes.data + at, step});
        at += step;
    }
    snprintf(word.text + length, 4, "%s", at < bytes.size ? "..." : "");
    return word;
}

static int32_t hex_value(uint8_t digit)
{
    const char *found = digit >= '0' ? strchr(hex_digits, digit | 0x20) : NULL;
    return found ? (int32_t)(found - hex_digits) : -1;
}

/* Reads the escape at `at` and returns its length, or 0 when it is not one. */
static size_t unescape_one(const uint8_t *at, size_t available, uint8_t *byte)
{
    static const uint8_t bytes[] = {['t'] = '\t', ['n'] = '\n', ['r'] = '\r', ['\\'] = '\\'};
    if (available >= 2 && at[1] < sizeof bytes && bytes[at[1]]) {
        *byte = bytes[at[1]];
        return 2;
    }
    if (available < 4 || at[1] != 'x' || hex_value(at[2]) < 0 || hex_value(at[3]) < 0)
        return 0;
    *byte = (uint8_t)(hex_value(at[2]) * 16 + hex_value(at[3]));
    return 4;
}

bpt_status bpt_unescape(uint8_t *out, size_t *size, bpt_bytes text, bpt_error *error)
{
    size_t written = 0;
    for (size_t at = 0; at < text.size;) {
        uint8_t byte = text.data[at];
        size_t step = byte == '\\' ? unescape_one(text.data + at, text.size - at, &byte) : 1;
        if (step == 0) {
            bpt_bytes rest = {text.data + at + 1, text.size - at - 1};
            return bpt_fail(error, BPT_BAD_INPUT,
                            "\"\\%s\" starts no known escape (\\\\ \\t \\n \\r \\xHH)",
                            bpt_word_bytes(rest, 4).text);
        }
        out[written++] = byte;
        at += step;
    }
    *size = written;
    return BPT_OK;
}
