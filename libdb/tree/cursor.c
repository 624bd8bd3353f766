/* Reading records: one key, or a range. */
#include "tree/engine.h"

#include <stdlib.h>

struct bpt_cursor {
    bpt_table *table;
    bpt_range rest; /* the keys that are still to come */
    uint64_t version;
    bool placed;
    bpt_node leaf;
    uint32_t next;
    bpt_bound leaf_end; /* the separator behind the leaf */
    uint8_t bytes[BPT_MAX_PAGE];
};

bpt_status bpt_find(bpt_table *table, bpt_key key, bpt_bytes *value, bpt_error *error)
{
    BPT_TRY(bpt_engine_catch_up(table, error));
    BPT_TRY(bpt_pager_finish(&table->pager, bpt_engine_descend(table, BPT_SEEK_KEY, key, error),
                             error));
    if (!table->found)
        return bpt_fail(error, BPT_NOT_FOUND, "there is no key %s",
                        bpt_key_word(table->format->key_type, key).text);
    if (value)
        *value = bpt_node_value(&table->leaf, table->steps[table->depth - 1].index);
    return BPT_OK;
}

bpt_status bpt_cursor_open(bpt_cursor **cursor, bpt_table *table, const bpt_range *range,
                           bpt_error *error)
{
    *cursor = NULL;
    if (range)
        BPT_TRY(bpt_range_validate(table->format->key_type, range, error));
    *cursor = calloc(1, sizeof **cursor);
    if (!*cursor)
        return bpt_fail_memory(error);
    (*cursor)->table = table;
    if (range)
        (*cursor)->rest = *range;
    return BPT_OK;
}

void bpt_cursor_close(bpt_cursor *cursor)
{
    free(cursor);
}

/* Each leaf is reached from the root, so a wrong sibling link cannot make a scan skip or loop. */
static bpt_status place(bpt_cursor *cursor, bpt_seek seek, bpt_key key, bpt_error *error)
{
    bpt_table *table = cursor->table;
    cursor->placed = false;
    BPT_TRY(bpt_engine_catch_up(table, error));
    BPT_TRY(bpt_pager_finish(&table->pager, bpt_engine_descend(table, seek, key, error), error));
    if (table->depth == 0)
        return BPT_END;
    cursor->leaf = table->leaf;
    cursor->leaf.bytes = memcpy(cursor->bytes, table->leaf.bytes, table->format->page_size);
    cursor->next = table->steps[table->depth - 1].index;
    cursor->leaf_end = table->steps[table->depth - 1].range.high;
    cursor->version = table->version;
    cursor->placed = true;
    return BPT_OK;
}

bpt_status bpt_cursor_next(bpt_cursor *cursor, bpt_key *key, bpt_bytes *value, bpt_error *error)
{
    bpt_range *rest = &cursor->rest;
    if (!cursor->placed || cursor->version != cursor->table->version)
        BPT_TRY(place(cursor, rest->low.kind == BPT_UNBOUNDED ? BPT_SEEK_START : BPT_SEEK_LEFTMOST,
                      rest->low.key, error));
    for (;; cursor->next++) {
        while (cursor->next == cursor->leaf.count) {
            if (cursor->leaf_end.kind == BPT_UNBOUNDED ||
                bpt_range_above(rest, cursor->leaf_end.key))
                return BPT_END;
            BPT_TRY(place(cursor, BPT_SEEK_ONWARD, cursor->leaf_end.key, error));
        }
        *key = bpt_node_key(&cursor->leaf, cursor->next);
        if (bpt_range_above(rest, *key))
            return BPT_END;
        if (!bpt_range_below(rest, *key) && !bpt_node_is_deleted(&cursor->leaf, cursor->next))
            break;
    }
    *value = bpt_node_value(&cursor->leaf, cursor->next++);
    rest->low = (bpt_bound){BPT_OPEN, *key};
    return BPT_OK;
}
