/* Looking at lines before they are read. */
#ifndef TEXT_LINES_H
#define TEXT_LINES_H

#include "bpt/text.h"

/*
 * Gives the coming lines one by one, up to BPT_MAX_LINE bytes of them, from a pipe too. Start with
 * *offset 0. The last line that was read stays valid.
 */
bool bpt_lines_peek(bpt_lines *lines, size_t *offset, bpt_bytes *line);

#endif
