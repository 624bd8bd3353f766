// Table ids, sizes and scans, with types that only the compiler's typedefs reveal.
#pragma once
#include <cstdint>
#include <vector>

using table_id = int64_t;
typedef char *buffer;

table_id open_table(const char *pathname);
int db_insert(table_id id, int64_t key, const char *value, uint16_t size);
int db_find(table_id id, int64_t key, buffer value, uint16_t *size);
bool db_delete(table_id id, int64_t key);
int db_scan(table_id id, int64_t first, int64_t last, std::vector<int64_t> *keys,
            std::vector<char *> *values, std::vector<uint16_t> *sizes);
