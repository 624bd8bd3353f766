/* The course's database API. An int result is 0 on success. libdb(3) is the manual. */
#ifndef BPT_COURSE_DB_H
#define BPT_COURSE_DB_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

int init_db(void);
int shutdown_db(void);
/* Creates the file if it is absent. Negative on failure, as when 19 tables are open already. */
int64_t open_table(const char *pathname);
int db_insert(int64_t table_id, int64_t key, const char *value, uint16_t val_size);
/* ret_val needs room for 112 bytes, or for 120 with a fixed table. */
int db_find(int64_t table_id, int64_t key, char *ret_val, uint16_t *val_size);
int db_delete(int64_t table_id, int64_t key);

/* Not part of the course's API: why the last call failed, or "" if it did not. */
const char *db_last_error(void);

#ifdef __cplusplus
}
#endif
#endif
