/* The bottom-up builder: records in key order go in, a finished file comes out. */
#ifndef TREE_BUILDER_H
#define TREE_BUILDER_H

#include "bpt/image.h"
#include "bpt/table.h"
#include "io/files.h"

typedef struct bpt_builder bpt_builder;

typedef struct {
    bpt_format format;
    uint32_t fill; /* percent; 0 is 100 */
    bpt_orders orders;
    uint64_t min_pages;
    bool will_sync;
    /* The header, or an index's meta page, with all but what the builder works out. */
    uint8_t meta[BPT_MAX_PAGE];
} bpt_build_spec;

typedef struct {
    uint64_t pages;
    uint32_t height;
} bpt_built;

/* Takes over what `image`, a file of the same base, keeps in its header besides the tree. */
void bpt_spec_inherit(bpt_build_spec *spec, bpt_image *image);
/* Does nothing for a table. Without a name, an index keeps the one it has or gets a stand-in. */
bpt_status bpt_spec_name_relation(bpt_build_spec *spec, const bpt_index_source *source,
                                  bpt_error *error);

/* Empties `file`. Both it and the spec must outlive the builder. */
bpt_status bpt_builder_open(bpt_builder **builder, bpt_file *file, const bpt_build_spec *spec,
                            bpt_error *error);
/* Keys must ascend, and the value must fit an empty leaf. */
bpt_status bpt_builder_add(bpt_builder *builder, bpt_key key, bpt_bytes value, bpt_error *error);
bpt_status bpt_builder_finish(bpt_builder *builder, bpt_built *built, bpt_error *error);
void bpt_builder_close(bpt_builder *builder);

/* page_writer.c: writes pages that come nearly in order with few, large writes. */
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
