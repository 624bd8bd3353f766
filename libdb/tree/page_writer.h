/* Writes pages that come nearly in order with few, large writes. */
#ifndef TREE_PAGE_WRITER_H
#define TREE_PAGE_WRITER_H

#include "bpt/image.h"
#include "io/syncer.h"

typedef struct {
    bpt_file *file;
    const bpt_format *format;
    bool will_sync;
    uint64_t first, end; /* the pages in the window */
    uint64_t synced;     /* how far the file had grown at the last nudge */
    bpt_syncer syncer;
    uint8_t window[1 << 18];
} bpt_page_writer;

/* Any part of any page but page 0. Pages that are passed over must be written later. */
bpt_status bpt_page_writer_put(bpt_page_writer *writer, uint64_t page, bpt_spot part,
                               const uint8_t *bytes, bpt_error *error);
bpt_status bpt_page_writer_flush(bpt_page_writer *writer, bpt_error *error);

#endif
