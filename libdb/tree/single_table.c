/* The course's single-table API over the bpt_ one. The table is global state. */
#include "single_table.h"

#include "io/watch.h"
#include "tree/course_calls.h"
#include "tree/engine.h"

#include <stdlib.h>
#include <unistd.h>

static struct {
    bpt_table *table;
    int32_t id;
    pid_t opener;
    bpt_error why_no_records; /* for a file of pages that make no tree */
} current;
static bpt_error last_error;

const char *db_last_error(void)
{
    return bpt_course_message(&last_error);
}

int shutdown_db(void)
{
    last_error.status = BPT_OK;
    bpt_status status = bpt_table_close(current.table, &last_error);
    current.table = NULL;
    return status == BPT_OK ? 0 : -1;
}

/* These programs have no call that closes, and would leave an idle journal behind. */
static void close_at_exit(void)
{
    if (current.opener == getpid())
        shutdown_db();
}

static bpt_status open_for_records_or_pages(bpt_table **table, const char *path,
                                            bpt_error *why_no_records)
{
    bpt_format fixed = bpt_format_table(BPT_FIXED, 0, 0);
    bpt_status status = bpt_table_open_usual(table, path, &fixed, why_no_records);
    if (status == BPT_NOT_A_TABLE || status == BPT_DAMAGED)
        status = bpt_table_open_raw(table, path, NULL) == BPT_OK ? BPT_OK : status;
    if (status != BPT_OK)
        last_error = *why_no_records;
    return status == BPT_OK ? bpt_table_refuse_index(table, &last_error) : status;
}

int open_table(const char *pathname)
{
    bpt_table *table = NULL;
    bpt_error why_no_records = {BPT_OK};
    last_error.status = BPT_OK;
    if (!pathname) {
        bpt_fail(&last_error, BPT_INVALID, "the path is NULL");
        return -1;
    }
    if (current.table && bpt_file_is_at(&bpt_table_image(current.table)->file, pathname))
        return current.id;
    if (open_for_records_or_pages(&table, pathname, &why_no_records) != BPT_OK)
        return -1;
    if (shutdown_db() != 0) {
        bpt_table_close(table, NULL);
        return -1;
    }
    if (current.id++ == 0)
        atexit(close_at_exit);
    current.table = table;
    current.opener = getpid();
    current.why_no_records = why_no_records;
    return current.id;
}

static bpt_table *table_for_pages(void)
{
    last_error.status = BPT_OK;
    if (!current.table)
        bpt_fail(&last_error, BPT_INVALID, "no table is open");
    return current.table;
}

static bpt_table *table_for_records(void)
{
    if (table_for_pages())
        last_error = current.why_no_records;
    return last_error.status == BPT_OK ? current.table : NULL;
}

static bpt_status require_room_for_zero(size_t size)
{
    return size < BPT_FIXED_VALUE
               ? BPT_OK
               : bpt_fail(&last_error, BPT_LIMIT,
                          "the value has more than %d characters, so it does not fit in %d bytes "
                          "with its zero",
                          BPT_FIXED_VALUE - 1, BPT_FIXED_VALUE);
}

int db_insert(int64_t key, const char *value)
{
    bpt_bytes text = {(const uint8_t *)value, value ? strnlen(value, BPT_FIXED_VALUE) : 0};
    if (!table_for_records() || require_room_for_zero(text.size) != BPT_OK)
        return -1;
    bpt_key stored = bpt_table_key(current.table, key);
    return bpt_insert(current.table, stored, text, &last_error) == BPT_OK ? 0 : -1;
}

int db_find(int64_t key, char *ret_val)
{
    bpt_bytes value;
    if (!table_for_records() ||
        bpt_find(current.table, bpt_table_key(current.table, key), &value, &last_error) != BPT_OK)
        return -1;
    value = bpt_value_text(bpt_table_format(current.table), value);
    if (require_room_for_zero(value.size) != BPT_OK)
        return -1;
    if (ret_val) {
        memcpy(ret_val, value.data, value.size);
        ret_val[value.size] = '\0';
    }
    return 0;
}

int db_delete(int64_t key)
{
    return bpt_course_delete(table_for_records(), key, &last_error);
}

pagenum_t file_alloc_page(void)
{
    return bpt_course_allocate(table_for_pages(), &last_error);
}

void file_free_page(pagenum_t pagenum)
{
    bpt_course_release(table_for_pages(), pagenum, &last_error);
}

void file_read_page(pagenum_t pagenum, page_t *dest)
{
    bpt_course_read(table_for_pages(), pagenum, dest, &last_error);
}

void file_write_page(pagenum_t pagenum, const page_t *src)
{
    bpt_course_write(table_for_pages(), pagenum, src, &last_error);
}
