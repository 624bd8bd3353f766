/* The last stage of the 2021 API, over that of 2017: recovery, table ids, sizes, transactions. */
#include "api_2017.h"

enum {
    TRANSACTION = 7
};

static inline int init_db(int buffers, int flag, int log_count, char *log, char *messages)
{
    return buffers <= 0 || flag || log_count || !log || !messages;
}

static inline int64_t open_table(char *pathname)
{
    return open_db(pathname);
}

static inline int trx_begin(void)
{
    return TRANSACTION;
}

static inline int trx_commit(int transaction)
{
    return transaction;
}

static inline int db_insert(int64_t table, int64_t key, char *value, uint16_t size)
{
    return table != 0 || size != strlen(value) || insert(key, value);
}

static inline int db_find(int64_t table, int64_t key, char *ret_val, uint16_t *size,
                          int transaction)
{
    const char *value = find(key);
    if (!value || table != 0 || transaction != TRANSACTION)
        return 1;
    *size = (uint16_t)strlen(value);
    memcpy(ret_val, value, *size);
    return 0;
}

static inline int db_delete(int64_t table, int64_t key)
{
    return table != 0 || delete (key);
}
