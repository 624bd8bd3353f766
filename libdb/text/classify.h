/* Telling records, headers, titles and commands apart, given the lines before and the options. */
#ifndef TEXT_CLASSIFY_H
#define TEXT_CLASSIFY_H

#include "text/looks.h"
#include "text/syntax.h"

/* For a line before the first record. The reader learns from it: a header, or that this is a log.
 */
bpt_line_kind bpt_classify_line(bpt_text_reader *reader, bpt_bytes line);
/* The same for a line that the options skip. */
bpt_line_kind bpt_classify_skipped(bpt_text_reader *reader, bpt_bytes line);
/* The line with the delimiter that it most likely has. */
bpt_cells bpt_cells_of(const bpt_text_reader *reader, bpt_bytes line);
bool bpt_is_key(const bpt_format *format, bpt_bytes text);

#endif
