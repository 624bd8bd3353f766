// The API of db.hpp, over the tree of the C project. A table's id is its file descriptor.
#include "db.hpp"

#include <fcntl.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

namespace tree
{
#include "tree.inc"
}

table_id open_table(const char *pathname)
{
    return tree::open_table(const_cast<char *>(pathname)) == 0 ? tree::table : -1;
}

int db_insert(table_id id, int64_t key, const char *value, uint16_t)
{
    tree::table = id;
    return tree::db_insert(key, const_cast<char *>(value));
}

int db_find(table_id id, int64_t key, buffer value, uint16_t *size)
{
    tree::table = id;
    const char *found = tree::db_find(key);
    if (found)
        memcpy(value, found, *size = strlen(found));
    return !found;
}

bool db_delete(table_id id, int64_t key)
{
    tree::table = id; // for deleting
    return tree::db_delete(key) == 0;
}

int db_scan(table_id id, int64_t first, int64_t last, std::vector<int64_t> *keys,
            std::vector<char *> *values, std::vector<uint16_t> *sizes)
{
    tree::page leaf;
    tree::table = id;
    for (int64_t at = tree::find_leaf(first, &leaf); at; at = leaf.next) {
        tree::read_page(at, &leaf);
        for (int32_t i = tree::slot_for(&leaf, first); i < leaf.count; i++) {
            if (leaf.records[i].key > last)
                return 0;
            keys->push_back(leaf.records[i].key);
            values->push_back(strdup(leaf.records[i].value));
            sizes->push_back(strlen(values->back()));
        }
    }
    return 0;
}
