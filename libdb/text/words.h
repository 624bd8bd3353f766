/* Small operations on the bytes of a line. */
#ifndef TEXT_WORDS_H
#define TEXT_WORDS_H

#include "bpt/bytes.h"
#include "bpt/text.h"

#define BPT_DIGITS "0123456789"

static inline bool bpt_is_blank(uint8_t byte)
{
    return byte == ' ' || byte == '\t';
}

static inline bpt_bytes bpt_bytes_from(bpt_bytes bytes, size_t start)
{
    return (bpt_bytes){bytes.data + start, bytes.size - start};
}

/* How many leading bytes are among `accepted`. */
size_t bpt_span(bpt_bytes bytes, const char *accepted);
bpt_bytes bpt_up_to_any(bpt_bytes text, const char *stops);
bool bpt_contains_any(bpt_bytes text, const char *wanted);
/* Equal but for the case of ASCII letters. */
bool bpt_is_spelled(bpt_bytes word, const char *name);
/* Also true of "1.2E+15" and "1O", which are keys gone wrong rather than words. */
bool bpt_starts_like_number(bpt_bytes text);
/* The line of backquotes around text that was copied from Markdown. */
bool bpt_is_fence(bpt_bytes line);
bool bpt_is_whole_number(bpt_bytes word, int64_t *number);

/* packed.c */
/* Enough of a file's start for every signature. */
#define BPT_PACKED_START 512

/* What the file is, and after a semicolon the way out, if it starts like one of them; or NULL. */
const char *bpt_packed_kind(bpt_bytes start);
/* BPT_INVALID, with what the file is and the way out, if it starts like one of them. */
bpt_status bpt_refuse_packed(const char *name, bpt_bytes start, bpt_error *error);

#endif
