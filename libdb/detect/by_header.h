/* What a table's header says by itself, whatever the other pages hold. */
#ifndef DETECT_BY_HEADER_H
#define DETECT_BY_HEADER_H

#include "bpt/image.h"

/* Whether the header at byte `start` counts exactly the pages behind it, and names only those. */
bool bpt_header_fits(bpt_file *file, uint64_t start, const bpt_format *format);
/* The first format of a table whose header fits in that way. */
bool bpt_format_by_header(bpt_file *file, uint64_t start, bpt_format *format);

#endif
