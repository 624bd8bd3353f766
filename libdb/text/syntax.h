/* The parts of reading records from text. */
#ifndef TEXT_SYNTAX_H
#define TEXT_SYNTAX_H

#include "bpt/text.h"

#define BPT_MAX_ROW_FIELDS 3

typedef struct {
    bpt_lines *lines;
    const bpt_format *format;
    const bpt_text_options *options;
    bpt_syntax syntax;
    uint8_t delimiter;
    bool escapes;
    bool spaced; /* the first record has a space after its comma, as people type it */

    /* The current row. Its fields lie in the line, or in `store` when they had to be changed. */
    bpt_bytes fields[BPT_MAX_ROW_FIELDS];
    size_t field_count; /* up to the last that is not empty */
    bool has_delimiter;
    size_t stored;
    uint8_t store[3 * BPT_MAX_LINE]; /* quoted text, fields of earlier lines, an unescaped field */
} bpt_text_reader;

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
bpt_status bpt_parse_record_id(bpt_bytes page, bpt_bytes slot, uint8_t *id, bpt_error *error);
/* Whether the line is a command that may stand in a log but changes no record. */
bool bpt_is_idle_command(bpt_bytes line);

/* Among records, "#N/A,Ann" is a spreadsheet's error and not a comment. The line is not empty. */
bool bpt_is_comment(const bpt_text_reader *reader, bpt_bytes line);
/* Reads past titles and headers, decides the syntax, and gives the first line that matters. */
bpt_status bpt_read_preamble(bpt_text_reader *reader, bpt_bytes *line, bpt_error *error);
/* Splits a row into reader->fields, reading more lines while a quote is open. */
bpt_status bpt_split_row(bpt_text_reader *reader, bpt_bytes line, bpt_error *error);

#endif
