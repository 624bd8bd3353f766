/* How two files differ: in their records, and in the fields of their pages. */
#ifndef BPT_COMPARE_H
#define BPT_COMPARE_H

#include "check.h"

BPT_BEGIN_DECLS

/* A side without the record has a value whose data is NULL. */
typedef struct {
    bpt_key key; /* of the first file's type */
    bpt_bytes values[2];
} bpt_record_change;

/* A side without the field has an empty word. */
typedef struct {
    uint64_t page;
    const char *roles[2]; /* "absent" for a page that the file does not have */
    bpt_word field;       /* empty when a page is only in one file, or only its role differs */
    bpt_word values[2];
} bpt_field_change;

typedef struct {
    void (*on_record)(void *context, const bpt_record_change *change);
    void (*on_field)(void *context, const bpt_field_change *change);
    void *context;
} bpt_change_listener;

/* In key order, as far as both trees can be read. Fixed values count up to their first NUL. */
bpt_status bpt_compare_records(bpt_image *first, bpt_image *second,
                               const bpt_change_listener *listener, bpt_error *error);
/* In page order. The files must have the same page size. */
bpt_status bpt_compare_pages(bpt_image *first, bpt_image *second,
                             const bpt_change_listener *listener, bpt_error *error);

BPT_END_DECLS
#endif
