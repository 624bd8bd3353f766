/*
 * A first pass over a table in file order, on several threads. The leaves of a table that was built
 * by inserts lie all over the file, and to read them in key order takes a system call for each.
 * This keeps what the walk needs of every leaf that has nothing wrong in itself, so the walk reads
 * only the other pages, and its findings and their order stay the same.
 */
#ifndef CHECK_PREVIEW_H
#define CHECK_PREVIEW_H

#include "bpt/check.h"

typedef struct {
    uint64_t first, last; /* the high halves of its keys */
    uint32_t link;        /* the page that its first field names, as parent or next free; or 0 */
    uint32_t sibling;
    uint16_t count; /* 0 unless it is such a leaf */
    uint8_t deleted, fill;
} bpt_page_preview;

/* One for each page, to be freed. NULL if the file does not suit this, or memory is short. */
bpt_page_preview *bpt_preview_pages(const bpt_image *image, const bpt_check_options *options);

#endif
