/* The 2017 API, over libdb: one table, C strings and short names. */
#include "bpt/table.h"

static bpt_table *only_table;

static inline int open_db(char *pathname)
{
    return bpt_table_open(&only_table, pathname, &(bpt_table_options){.create = true}, NULL) ? -1
                                                                                             : 0;
}

static inline int insert(int64_t key, char *value)
{
    return (int)bpt_insert(only_table, bpt_table_key(only_table, key), bpt_bytes_of(value), NULL);
}

static inline char *find(int64_t key)
{
    static bpt_word text;
    bpt_bytes value;
    if (bpt_find(only_table, bpt_table_key(only_table, key), &value, NULL) != BPT_OK)
        return NULL;
    text = bpt_word_bytes(value, BPT_FIXED_VALUE);
    return text.text;
}

static inline int delete (int64_t key)
{
    return (int)bpt_delete(only_table, bpt_table_key(only_table, key), NULL);
}
