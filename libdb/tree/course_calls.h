/*
 * The calls that the course's two APIs have in common, but for how they name the table.
 * `table` is NULL if there is none, and `error` then says so already.
 */
#ifndef TREE_COURSE_CALLS_H
#define TREE_COURSE_CALLS_H

#include "bpt/table.h"
#include "page.h"

static inline const char *bpt_course_message(const bpt_error *error)
{
    return error->status == BPT_OK ? "" : error->message;
}

static inline int bpt_course_delete(bpt_table *table, int64_t key, bpt_error *error)
{
    return table && bpt_delete(table, bpt_table_key(table, key), error) == BPT_OK ? 0 : -1;
}

static inline pagenum_t bpt_course_allocate(bpt_table *table, bpt_error *error)
{
    pagenum_t page = 0;
    return table && bpt_page_allocate(table, &page, error) == BPT_OK ? page : 0;
}

static inline void bpt_course_release(bpt_table *table, pagenum_t page, bpt_error *error)
{
    if (table)
        bpt_page_release(table, page, error);
}

static inline void bpt_course_read(bpt_table *table, pagenum_t page, page_t *out, bpt_error *error)
{
    if (out && (!table || bpt_page_read(table, page, out->data, error) != BPT_OK))
        memset(out, 0, sizeof *out);
}

static inline void bpt_course_write(bpt_table *table, pagenum_t page, const page_t *bytes,
                                    bpt_error *error)
{
    if (table && bytes)
        bpt_page_write(table, page, bytes->data, error);
}

#endif
