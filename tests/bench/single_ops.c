/*
 * `single-ops libdb|sqlite insert|find|delete FILE RECORDS FIRST COUNT`: that many operations of
 * a fixed series, each a unit of its own, at keys scattered over a table that holds the even keys
 * up to 2 x RECORDS.
 */
#include "bpt/load.h"
#include "db.h"

#include <sqlite3.h>
#include <stdlib.h>

static int64_t key_of(uint64_t i, uint64_t records, char kind)
{
    return 2 * (int64_t)(i * 2654435761U % records + 1) - (kind != 'f');
}

static bool run_libdb(const char *path, char kind, uint64_t records, uint64_t first, uint64_t end)
{
    char value[BPT_FIXED_VALUE];
    uint16_t size = 0;
    int64_t id = open_table(path);
    bool fine = id >= 0;
    for (uint64_t i = first; fine && i < end; i++) {
        int64_t key = key_of(i, records, kind);
        if (kind == 'i')
            fine = db_insert(id, key, value,
                             (uint16_t)bpt_sample_value((uint8_t *)value, key, 1, 0)) == 0;
        else
            fine = (kind == 'f' ? db_find(id, key, value, &size) : db_delete(id, key)) == 0;
    }
    return shutdown_db() == 0 && fine;
}

static bool run_sqlite(const char *path, char kind, uint64_t records, uint64_t first, uint64_t end)
{
    const char *sql = kind == 'i'   ? "insert into t values (?, ?)"
                      : kind == 'f' ? "select v from t where k = ?"
                                    : "delete from t where k = ?";
    char value[BPT_FIXED_VALUE];
    sqlite3 *db = NULL;
    sqlite3_stmt *statement = NULL;
    bool fine = sqlite3_open(path, &db) == SQLITE_OK &&
                sqlite3_exec(db, "pragma synchronous=OFF", NULL, NULL, NULL) == SQLITE_OK &&
                sqlite3_prepare_v2(db, sql, -1, &statement, NULL) == SQLITE_OK;
    for (uint64_t i = first; fine && i < end; i++) {
        int64_t key = key_of(i, records, kind);
        sqlite3_bind_int64(statement, 1, key);
        if (kind == 'i')
            sqlite3_bind_text(statement, 2, value,
                              (int)bpt_sample_value((uint8_t *)value, key, 1, 0), NULL);
        int result = sqlite3_step(statement);
        fine = kind == 'f' ? result == SQLITE_ROW && sqlite3_column_text(statement, 0)
                           : result == SQLITE_DONE && sqlite3_changes(db) == 1;
        sqlite3_reset(statement);
    }
    sqlite3_finalize(statement);
    return sqlite3_close(db) == SQLITE_OK && fine;
}

int main(int argc, char **argv)
{
    uint64_t records = 0, first = 0, count = 0;
    if (argc != 7 || !bpt_parse_u64(argv[4], &records) || !bpt_parse_u64(argv[5], &first) ||
        !bpt_parse_u64(argv[6], &count) || records == 0)
        return 2;
    bool fine = (argv[1][0] == 'l' ? run_libdb : run_sqlite)(argv[3], argv[2][0], records, first,
                                                             first + count);
    return fine ? 0 : 2;
}
