/* The names in a header row, and what they say about a column. */
#ifndef TEXT_HEADER_H
#define TEXT_HEADER_H

#include "text/words.h"

/* In rising order of their claim to be the key. */
typedef enum {
    BPT_NAME_UNKNOWN,
    BPT_NAME_LIKE_VALUE, /* "surname" */
    BPT_NAME_VALUE,
    BPT_NAME_LIKE_KEY, /* "room no" */
    BPT_NAME_ID,
    BPT_NAME_KEY
} bpt_column_name;

/* One line, looked at by column. Unlike a record, it is never refused. */
typedef struct {
    bpt_bytes rest;
    uint8_t delimiter;
    bool ended;
} bpt_cells;

#define BPT_NO_COLUMN SIZE_MAX

/* The next cell, without the spaces and quotes around it. False after the last. */
bool bpt_cells_next(bpt_cells *cells, bpt_bytes *cell);
/* Empty if there is no such column. */
bpt_bytes bpt_cell_at(bpt_cells cells, size_t column);
/* The first column of that name, or BPT_NO_COLUMN. */
size_t bpt_column_called(bpt_cells cells, const char *name);
bpt_column_name bpt_column_name_of(bpt_bytes cell);

#endif
