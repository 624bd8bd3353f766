/* What a line at the top of a text looks like, taken by itself. */
#ifndef TEXT_LOOKS_H
#define TEXT_LOOKS_H

#include "text/header.h"

#define BPT_DELIMITERS "\t;,|"

typedef enum {
    BPT_LINE_EMPTY,
    BPT_LINE_DATA,
    BPT_LINE_TITLE,
    BPT_LINE_HEADER,
    BPT_LINE_DOUBTFUL
} bpt_line_kind;

uint8_t bpt_delimiter_of(bpt_bytes line, bool starts_with_text);
/* "insrt 5 John", "x 5 John", "i5 John" and "i five John", but not "Report 2024". */
bool bpt_resembles_operation(bpt_bytes line);
bool bpt_leaves_quote_open(bpt_bytes line);
bool bpt_has_column_names(bpt_cells cells);
/* For a line that has neither a key nor the names of columns. */
bpt_line_kind bpt_classify_unnamed(bpt_cells cells);

#endif
