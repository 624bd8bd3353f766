/* Short texts returned by value, and the escapes that keep a file's bytes harmless as text. */
#ifndef BPT_WORD_H
#define BPT_WORD_H

#include "bytes.h"

BPT_BEGIN_DECLS

typedef struct {
    char text[160];
} bpt_word;

bpt_word bpt_wordf(const char *format, ...) BPT_PRINTF(1, 2);
bpt_word bpt_word_number(uint64_t number);
/* "1 leaf", "2 leaves". */
bpt_word bpt_word_plural(uint64_t count, const char *one, const char *many);
/* Escaped, and cut with "..." after about `limit` bytes. */
bpt_word bpt_word_bytes(bpt_bytes bytes, size_t limit);
/* Appends to the string in `text`, dropping what does not fit. */
void bpt_append(char *text, size_t capacity, const char *format, ...) BPT_PRINTF(3, 4);

/* Writes at most 4 * size characters, with no terminator, and returns how many. */
size_t bpt_escape(char *out, bpt_bytes bytes);
/* Undoes bpt_escape. `out` may be `text.data` itself. */
bpt_status bpt_unescape(uint8_t *out, size_t *size, bpt_bytes text, bpt_error *error);
/* The length of the valid UTF-8 character at `at`, or 0. */
size_t bpt_utf8_length(const uint8_t *at, size_t available);
/* How many leading bytes are valid UTF-8. */
size_t bpt_utf8_prefix(bpt_bytes bytes);

/* Decimal, or hexadecimal after 0x. Nothing else may be in the text. */
bool bpt_parse_u64(const char *text, uint64_t *number);

BPT_END_DECLS
#endif
