/*
 * The course's API of 2019 and 2020: one table at a time, and values that are C strings.
 * An int result is 0 on success. libdb(3) is the manual.
 */
#ifndef BPT_COURSE_SINGLE_TABLE_H
#define BPT_COURSE_SINGLE_TABLE_H

#if defined(BPT_COURSE_DB_H) || defined(BPT_COURSE_FILE_H)
#error "single_table.h has the same names as db.h and file.h; include only one kind"
#endif

#include "page.h"

/* One library has both APIs, so this one's symbols need other names. */
#define open_table bpt_single_open_table
#define shutdown_db bpt_single_shutdown_db
#define db_insert bpt_single_db_insert
#define db_find bpt_single_db_find
#define db_delete bpt_single_db_delete
#define db_last_error bpt_single_db_last_error
#define file_alloc_page bpt_single_file_alloc_page
#define file_free_page bpt_single_file_free_page
#define file_read_page bpt_single_file_read_page
#define file_write_page bpt_single_file_write_page

#ifdef __cplusplus
extern "C" {
#endif

/* Creates a fixed table if the file is absent, and closes the last one. Negative on failure. */
int open_table(const char *pathname);
/* At most 119 characters, or 112 in a slotted table. */
int db_insert(int64_t key, const char *value);
/* ret_val needs room for 120 bytes. */
int db_find(int64_t key, char *ret_val);
int db_delete(int64_t key);

/* 0 on failure. */
pagenum_t file_alloc_page(void);
void file_free_page(pagenum_t pagenum);
/* A page that cannot be read comes back as zeros. */
void file_read_page(pagenum_t pagenum, page_t *dest);
void file_write_page(pagenum_t pagenum, const page_t *src);

/* Not part of the course's API. The table is also closed when the program exits. */
int shutdown_db(void);
/* Why the last call failed, or "" if it did not. */
const char *db_last_error(void);

#ifdef __cplusplus
}
#endif
#endif
