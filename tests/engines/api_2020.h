/* The 2020 API, over that of 2017: a buffer count, and db_ names with C strings. */
#include "api_2017.h"

static inline int init_db(int buffers)
{
    return buffers <= 0;
}

static inline int open_table(char *pathname)
{
    return open_db(pathname);
}

static inline int db_insert(int64_t key, char *value)
{
    return insert(key, value);
}

static inline int db_find(int64_t key, char *ret_val)
{
    const char *value = find(key);
    return !value || !memcpy(ret_val, value, strlen(value) + 1);
}

static inline int db_delete(int64_t key)
{
    return delete (key);
}
