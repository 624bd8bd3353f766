/* The field table: a name for every byte of a page. Dumps, diffs and surgery all work from it. */
#ifndef BPT_FIELD_H
#define BPT_FIELD_H

#include "node.h"

BPT_BEGIN_DECLS

typedef enum {
    BPT_FIELD_NUMBER, /* in a page's header */
    BPT_FIELD_POINTER,
    BPT_FIELD_KEY,
    BPT_FIELD_SLOT, /* a number that belongs to one entry */
    BPT_FIELD_VALUE,
    BPT_FIELD_UNUSED,
    BPT_FIELD_MISSING, /* the file ends before it; bpt_fields_of gives none */
    BPT_FIELD_DELETED, /* a record's flag, which may share its byte with others */
} bpt_field_type;

typedef struct {
    const char *name;
    int32_t index; /* the entry it belongs to, or -1 */
    uint32_t at, width;
    bpt_field_type type;
} bpt_field;

/* In order of offset. Only flags overlap other fields, and values in a damaged leaf. */
typedef struct {
    uint32_t count;
    bpt_field items[3 * BPT_MAX_ENTRIES];
} bpt_fields;

void bpt_fields_of(bpt_fields *fields, const bpt_format *format, const uint8_t *page,
                   bpt_page_kind kind);
/* `name` is as bpt_field_name gives it: "sibling", "key[3]". NULL when there is no such field. */
const bpt_field *bpt_fields_named(const bpt_fields *fields, const char *name);
const bpt_field *bpt_fields_at(const bpt_fields *fields, uint32_t offset);
/* For a picture of the page, what most of these bytes are: H header, k entries, v values, . unused.
 */
char bpt_fields_symbol(const bpt_fields *fields, uint32_t start, uint32_t end);

/* For BPT_FIELD_DELETED. */
bool bpt_field_is_set(const bpt_field *flag, const bpt_format *format, const uint8_t *page);
bpt_word bpt_field_name(const bpt_field *field);
/* The field's content for people. A long value is cut. */
bpt_word bpt_field_word(const bpt_field *field, const bpt_format *format, const uint8_t *page,
                        uint64_t pages);
/*
 * Stores `text` in the field. A pointer takes a page number or "none", a value takes escaped
 * text, and any field of up to 8 bytes takes "raw:N" for its exact bits.
 */
bpt_status bpt_field_set(const bpt_field *field, const bpt_format *format, uint8_t *page,
                         const char *text, bpt_error *error);

#define BPT_MAX_COLUMNS 6

/* A node's entries laid out for display: a row for each index, a column for each field name. */
typedef struct {
    uint32_t rows, columns;
    const char *names[BPT_MAX_COLUMNS];
    int32_t widths[BPT_MAX_COLUMNS]; /* 0 for values, which come last */
    const bpt_field *cells[BPT_MAX_ENTRIES][BPT_MAX_COLUMNS];
} bpt_entry_table;

void bpt_entry_table_of(bpt_entry_table *table, const bpt_fields *fields, const bpt_format *format,
                        const uint8_t *page, uint64_t pages);

BPT_END_DECLS
#endif
