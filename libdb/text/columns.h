/* Which columns of TSV or CSV make a record: by the options, by the header, or the first ones. */
#ifndef TEXT_COLUMNS_H
#define TEXT_COLUMNS_H

#include "text/header.h"
#include "text/notes.h"

/* In an index the value is the page. */
enum {
    BPT_KEY_FIELD,
    BPT_VALUE_FIELD,
    BPT_SLOT_FIELD,
    BPT_ROW_FIELDS
};

typedef struct {
    bpt_cells header;
    uint64_t header_line; /* 0 if there is no header */
    size_t of[BPT_ROW_FIELDS];
    size_t width;     /* a row may have this many columns; 0 for as many as the first row */
    size_t numbering; /* a first column without a name, in which programs number their rows */
    bool drops_others;
} bpt_columns;

/* Whether the options call a column by a name that this line has. */
bool bpt_names_chosen_column(const bpt_text_options *options, bpt_cells line);
/* Refuses a name in the options that the header lacks. */
bpt_status bpt_require_chosen_columns(const bpt_columns *columns, const bpt_text_options *options,
                                      bpt_error *error);
/* Where the key probably is, before any row has been seen. */
size_t bpt_likely_key_column(const bpt_columns *columns, const bpt_text_options *options);
/* Fills in the rest from the header and the first row. The message names no line. */
bpt_status bpt_settle_columns(bpt_columns *columns, const bpt_format *format, bpt_notes *notes,
                              bpt_cells row, bpt_error *error);
/* "column 2", with its name if it has one. */
bpt_word bpt_column_word(const bpt_columns *columns, size_t column);

#endif
