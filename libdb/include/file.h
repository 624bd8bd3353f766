/* The course's disk space manager. Ids are shared with db.h; db_last_error explains a failure. */
#ifndef BPT_COURSE_FILE_H
#define BPT_COURSE_FILE_H

#include "page.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Creates the file if it is absent. Negative on failure. */
int64_t file_open_table_file(const char *pathname);
/* 0 on failure. */
pagenum_t file_alloc_page(int64_t table_id);
void file_free_page(int64_t table_id, pagenum_t pagenum);
/* A page that cannot be read comes back as zeros. */
void file_read_page(int64_t table_id, pagenum_t pagenum, page_t *dest);
void file_write_page(int64_t table_id, pagenum_t pagenum, const page_t *src);
void file_close_table_files(void);

#ifdef __cplusplus
}
#endif
#endif
