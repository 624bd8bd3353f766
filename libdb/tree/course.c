/* The course's API over the bpt_ one. Its table ids are global state. */
#include "db.h"
#include "file.h"
#include "format/has.h"
#include "io/watch.h"
#include "tree/course_calls.h"
#include "tree/engine.h"

enum {
    MAX_TABLES = 19,
    FIRST_ID = 1
};

static bpt_table *tables[MAX_TABLES];
static bpt_error last_error;

const char *db_last_error(void)
{
    return bpt_course_message(&last_error);
}

static bpt_table *table_with_id(int64_t id)
{
    bpt_table *table = id >= FIRST_ID && id < FIRST_ID + MAX_TABLES ? tables[id - FIRST_ID] : NULL;
    last_error.status = BPT_OK;
    if (!table)
        bpt_fail(&last_error, BPT_INVALID, "no open table has that id");
    return table;
}

static bpt_status open_in_place(const char *path, bool raw, bpt_table **place)
{
    BPT_TRY(raw ? bpt_table_open_raw(place, path, &last_error)
                : bpt_table_open(place, path, &(bpt_table_options){.create = true}, &last_error));
    return bpt_table_refuse_index(place, &last_error);
}

static int64_t open_with_id(const char *pathname, bool raw)
{
    int64_t count = 0;
    last_error.status = BPT_OK;
    for (; pathname && count < MAX_TABLES && tables[count]; count++)
        if (bpt_file_is_at(&bpt_table_image(tables[count])->file, pathname))
            return FIRST_ID + count;
    if (!pathname)
        bpt_fail(&last_error, BPT_INVALID, "the path is NULL");
    else if (count == MAX_TABLES)
        bpt_fail(&last_error, BPT_LIMIT, "%d tables are open already", MAX_TABLES);
    else if (open_in_place(pathname, raw, &tables[count]) == BPT_OK)
        return FIRST_ID + count;
    return -1;
}

int64_t open_table(const char *pathname)
{
    return open_with_id(pathname, false);
}

int init_db(void)
{
    last_error.status = BPT_OK;
    return 0;
}

int shutdown_db(void)
{
    last_error.status = BPT_OK;
    for (size_t i = 0; i < MAX_TABLES; i++) {
        bpt_table_close(tables[i], &last_error);
        tables[i] = NULL;
    }
    return last_error.status == BPT_OK ? 0 : -1;
}

int db_insert(int64_t table_id, int64_t key, const char *value, uint16_t val_size)
{
    bpt_table *table = table_with_id(table_id);
    bpt_bytes bytes = {(const uint8_t *)value, value ? val_size : 0};
    return table && bpt_insert(table, bpt_table_key(table, key), bytes, &last_error) == BPT_OK ? 0
                                                                                               : -1;
}

int db_find(int64_t table_id, int64_t key, char *ret_val, uint16_t *val_size)
{
    bpt_table *table = table_with_id(table_id);
    bpt_bytes value;
    if (!table || bpt_find(table, bpt_table_key(table, key), &value, &last_error) != BPT_OK)
        return -1;
    const bpt_format *format = bpt_table_format(table);
    if (bpt_has_slots(format) && value.size > BPT_SLOTTED_VALUE_MAX) {
        bpt_fail(&last_error, BPT_LIMIT,
                 "the value has %zu bytes, more than the caller's buffer; use bpt_find",
                 value.size);
        return -1;
    }
    if (ret_val)
        memcpy(ret_val, value.data, value.size);
    if (val_size)
        *val_size = (uint16_t)bpt_value_unpadded(format, value).size;
    return 0;
}

int db_delete(int64_t table_id, int64_t key)
{
    return bpt_course_delete(table_with_id(table_id), key, &last_error);
}

int64_t file_open_table_file(const char *pathname)
{
    return open_with_id(pathname, true);
}

pagenum_t file_alloc_page(int64_t table_id)
{
    return bpt_course_allocate(table_with_id(table_id), &last_error);
}

void file_free_page(int64_t table_id, pagenum_t pagenum)
{
    bpt_course_release(table_with_id(table_id), pagenum, &last_error);
}

void file_read_page(int64_t table_id, pagenum_t pagenum, page_t *dest)
{
    bpt_course_read(table_with_id(table_id), pagenum, dest, &last_error);
}

void file_write_page(int64_t table_id, pagenum_t pagenum, const page_t *src)
{
    bpt_course_write(table_with_id(table_id), pagenum, src, &last_error);
}

void file_close_table_files(void)
{
    shutdown_db();
}
