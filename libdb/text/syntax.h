/* The parts of reading records from text. */
#ifndef TEXT_SYNTAX_H
#define TEXT_SYNTAX_H

#include "text/columns.h"
#include "text/log.h"
#include "text/looks.h"

typedef struct {
    bpt_lines *lines;
    const bpt_format *format;
    const bpt_text_options *options;
    bpt_notes notes;
    bpt_log log;
    bpt_syntax syntax;
    uint8_t delimiter;
    bool escapes;
    bool escapes_declared; /* by the header that bptdump --csv writes */
    bool spaced;           /* the first record has a space after its comma, as people type it */
    uint64_t command_line; /* of a command that came before the syntax was known */
    const char *markup;    /* what else the first line suggests, such as "JSON" */
    bpt_columns columns;
    uint8_t header[BPT_MAX_LINE];

    /* The current row. Its fields lie in the line, or in `store` when they had to be changed. */
    uint64_t row_line;
    bpt_bytes fields[BPT_ROW_FIELDS];
    size_t column_count, filled_count; /* all, and up to the last that is not empty */
    size_t left_over;                  /* a column with text that is no part of the record */
    uint64_t swallowed;                /* the first line in quotes that looked like a record */
    size_t stored, kept, kept_columns;
    uint8_t store[3 * BPT_MAX_LINE]; /* quoted text, fields of earlier lines, an unescaped field */
} bpt_text_reader;

/* Among records, "#N/A,Ann" is a spreadsheet's error and not a comment. The line is not empty. */
bool bpt_is_comment(const bpt_text_reader *reader, bpt_bytes line);
/* Reads past titles and headers, decides the syntax, and gives the first line that matters. */
bpt_status bpt_read_preamble(bpt_text_reader *reader, bpt_bytes *line, bpt_error *error);
/* Splits a row into reader->fields, reading more lines while a quote is open. */
bpt_status bpt_split_row(bpt_text_reader *reader, bpt_bytes line, bpt_error *error);
/* The record in the row that starts with this line, or BPT_NOT_FOUND if the row holds nothing. */
bpt_status bpt_parse_row(bpt_text_reader *reader, bpt_bytes line, bpt_op *op, uint8_t *id,
                         bpt_error *error);

/* lines.c */
/*
 * Gives the coming lines one by one, up to BPT_MAX_LINE bytes of them, from a pipe too. Start with
 * *offset 0. The last line that was read stays valid.
 */
bool bpt_lines_peek(bpt_lines *lines, size_t *offset, bpt_bytes *line);

/* classify.c */
/* For a line before the first record. The reader learns from it: a header, or that this is a log.
 */
bpt_line_kind bpt_classify_line(bpt_text_reader *reader, bpt_bytes line);
/* The same for a line that the options skip. */
bpt_line_kind bpt_classify_skipped(bpt_text_reader *reader, bpt_bytes line);
/* The line with the delimiter that it most likely has. */
bpt_cells bpt_cells_of(const bpt_text_reader *reader, bpt_bytes line);
bool bpt_is_key(const bpt_format *format, bpt_bytes text);

#endif
