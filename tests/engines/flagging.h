/*
 * Goes at the end of course/src/bpt.c, once that file's own API functions have "plain_" before
 * their names. A deleted record is only marked, in a way that no format knows, until reorganizing.
 */
enum {
    MOST_RECORDS = 20000,
    MARK = '!'
};

static void overwrite(int64_t key, const char *value)
{
    page leaf;
    int64_t at = find_leaf(key, &leaf);
    snprintf(leaf.records[slot_for(&leaf, key)].value, VALUE, "%s", value);
    write_page(at, &leaf);
}

char *db_find(int64_t key)
{
    char *value = plain_db_find(key);
    return value && *value != MARK ? value : NULL;
}

int db_insert(int64_t key, char *value)
{
    if (db_find(key) || !plain_db_find(key))
        return plain_db_insert(key, value);
    overwrite(key, value);
    return 0;
}

int db_delete(int64_t key)
{
    if (!db_find(key))
        return -1;
    overwrite(key, "!");
    return 0;
}

void db_reorganize(void)
{
    static int64_t marked[MOST_RECORDS];
    size_t count = 0;
    page leaf;
    for (int64_t at = find_leaf(INT64_MIN, &leaf); at; at = leaf.next) {
        read_page(at, &leaf);
        for (int32_t i = 0; i < leaf.count && count < MOST_RECORDS; i++)
            if (*leaf.records[i].value == MARK)
                marked[count++] = leaf.records[i].key;
    }
    while (count > 0)
        plain_db_delete(marked[--count]);
}
