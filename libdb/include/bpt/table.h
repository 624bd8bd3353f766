/* The engine: find, insert, delete and scan in a table or an index. libdb(3) is the manual. */
#ifndef BPT_TABLE_H
#define BPT_TABLE_H

#include "image.h"

BPT_BEGIN_DECLS

typedef struct bpt_table bpt_table;
typedef struct bpt_cursor bpt_cursor;

typedef enum {
    BPT_EVENT_SPLIT,    /* `page` gave its upper entries to the new page `other` */
    BPT_EVENT_MERGE,    /* `page` and its neighbour `other` became the left one of the two */
    BPT_EVENT_BORROW,   /* `page` took entries from its neighbour `other` */
    BPT_EVENT_NEW_ROOT, /* `page`, above the old root `other` if there was one */
    BPT_EVENT_COLLAPSE, /* the root `other` gave way to `page`, which may be none */
    BPT_EVENT_GROWTH,   /* from `other` pages to `page` */
} bpt_event_kind;

typedef struct {
    bpt_event_kind kind;
    uint64_t page, other;
    bool is_leaf, other_is_left;
    uint32_t moved;
    bpt_key separator;
} bpt_event;

/* "leaf merge with the left neighbour: ...". */
bpt_word bpt_event_word(const bpt_format *format, const bpt_event *event);

/* The most keys in a page, for teaching and for deep trees. 0 is what the format holds. */
typedef struct {
    uint32_t leaf, internal;
} bpt_orders;

/* What an index is over. */
typedef struct {
    const char *relation; /* NULL accepts any existing index */
    uint32_t key_offset;
} bpt_index_source;

typedef struct {
    const bpt_format *format; /* NULL: detect it, and make a new file slotted */
    bool create, read_only;
    bool sync; /* an update survives power loss, not only a kill */
    bpt_merge_policy merge;
    bpt_orders orders;
    bpt_index_source index; /* an existing index must agree, as with the format's key type */
    void (*trace)(void *context, const bpt_event *event);
    void *context;
} bpt_table_options;

/* `options` may be NULL. One thread at a time may use a table; tables share nothing. */
bpt_status bpt_table_open(bpt_table **table, const char *path, const bpt_table_options *options,
                          bpt_error *error);
bpt_status bpt_table_close(bpt_table *table, bpt_error *error);
const bpt_format *bpt_table_format(const bpt_table *table);
/* The file as it is now, for bpt_check and bpt_walk. Valid until the next update. */
bpt_image *bpt_table_image(bpt_table *table);
bpt_key bpt_table_key(const bpt_table *table, int64_t number);

/* `value` points into the table's cache, until the next call on the table. */
bpt_status bpt_find(bpt_table *table, bpt_key key, bpt_bytes *value, bpt_error *error);
/* Each is one unit: with any status but BPT_OK, nothing has changed. */
bpt_status bpt_insert(bpt_table *table, bpt_key key, bpt_bytes value, bpt_error *error);
bpt_status bpt_delete(bpt_table *table, bpt_key key, bpt_error *error);

/* `range` may be NULL. The table may change under a cursor, which goes on after its last key. */
bpt_status bpt_cursor_open(bpt_cursor **cursor, bpt_table *table, const bpt_range *range,
                           bpt_error *error);
/* BPT_END after the last record. `value` is valid until the next call on the cursor. */
bpt_status bpt_cursor_next(bpt_cursor *cursor, bpt_key *key, bpt_bytes *value, bpt_error *error);
void bpt_cursor_close(bpt_cursor *cursor);

/* Whole pages, for programs that build their own tree. Each change is one unit. */
bpt_status bpt_page_allocate(bpt_table *table, uint64_t *page, bpt_error *error);
bpt_status bpt_page_release(bpt_table *table, uint64_t page, bpt_error *error);
bpt_status bpt_page_read(bpt_table *table, uint64_t page, uint8_t *out, bpt_error *error);
bpt_status bpt_page_write(bpt_table *table, uint64_t page, const uint8_t *bytes, bpt_error *error);

BPT_END_DECLS
#endif
