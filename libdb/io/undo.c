#include "io/undo.h"

#include "bpt/word.h"
#include "io/files.h"
#include "io/journal.h"

#include <stdlib.h>
#include <sys/stat.h>

enum {
    BLOCK = 4096,
    CHUNK = 16 * BLOCK
};

static char *undo_name(const bpt_file *table, uint32_t number)
{
    return bpt_companion_path(table->path,
                              number == 1 ? ".undo" : bpt_wordf(".undo.%u", number).text);
}

static uint32_t undo_count(const bpt_file *table)
{
    for (uint32_t count = 0;; count++) {
        char *name = undo_name(table, count + 1);
        bool exists = name && bpt_path_exists(name);
        free(name);
        if (!exists)
            return count;
    }
}

/* Steps through a file's data in chunks. Asking for the next hole at each one would be slow. */
typedef struct {
    bpt_file *file;
    uint64_t start, end;
} DataCursor;

static uint64_t next_chunk(DataCursor *cursor, uint64_t from)
{
    if (from >= cursor->end) {
        cursor->start = from;
        if (!bpt_file_next_data(cursor->file, &cursor->start, &cursor->end))
            cursor->start = cursor->end = UINT64_MAX;
    }
    return cursor->start == UINT64_MAX ? UINT64_MAX
                                       : bpt_max(from, cursor->start - cursor->start % BLOCK);
}

bpt_status bpt_file_copy(bpt_file *from, bpt_file *to, bpt_error *error)
{
    uint8_t chunk[CHUNK];
    DataCursor cursor = {from, 0, 0};
    for (uint64_t at = 0; (at = next_chunk(&cursor, at)) != UINT64_MAX; at += CHUNK) {
        bpt_file_read(from, at, chunk, CHUNK);
        BPT_TRY(bpt_file_write(to, at, chunk, bpt_min(CHUNK, from->size - at), error));
    }
    BPT_TRY(bpt_file_status(from, error));
    return bpt_file_resize(to, from->size, error);
}

static bpt_status record_differences(bpt_journal_writer *writer, bpt_file *table, bpt_file *wanted,
                                     bpt_error *error)
{
    uint8_t before[CHUNK], after[CHUNK];
    DataCursor old = {table, 0, 0}, new = {wanted, 0, 0};
    bpt_journal_header header = {.size_before = table->size, .size_after = wanted->size};
    BPT_TRY(bpt_journal_begin(writer, error));
    for (uint64_t at = 0; (at = bpt_min(next_chunk(&old, at), next_chunk(&new, at))) != UINT64_MAX;
         at += CHUNK) {
        bpt_file_read(table, at, before, CHUNK);
        bpt_file_read(wanted, at, after, CHUNK);
        for (size_t i = 0; i < CHUNK; i += BLOCK) {
            if (memcmp(before + i, after + i, BLOCK) == 0)
                header.rest_hash += bpt_block_hash(at + i, before + i, BLOCK);
            else
                BPT_TRY(bpt_journal_add(writer, at + i, before + i, after + i, BLOCK, error));
        }
    }
    BPT_TRY(bpt_file_status(table, error));
    BPT_TRY(bpt_file_status(wanted, error));
    return bpt_journal_seal(writer, header, error);
}

static bpt_status write_undo_file(bpt_file *table, bpt_file *wanted, const char *path,
                                  bpt_error *error)
{
    bpt_staged staged;
    bpt_status status = bpt_staged_open(&staged, path, error);
    bpt_journal_writer writer = {.file = staged.file};
    if (status == BPT_OK) {
        fchmod(staged.file.fd, (mode_t)bpt_file_mode(table));
        status = record_differences(&writer, table, wanted, error);
    }
    if (status == BPT_OK)
        status = bpt_staged_publish(&staged, false, true, error);
    free(writer.pending.items);
    bpt_staged_close(&staged);
    return status;
}

static bpt_status change_table(bpt_file *undo, bpt_file *table, bpt_error *error)
{
    bpt_status status = bpt_sync_folder(undo->path, error);
    if (status == BPT_OK)
        status = bpt_journal_roll_forward(undo, table, error);
    if (status == BPT_OK)
        return BPT_OK;
    if (bpt_journal_roll_back(undo, table, NULL) == BPT_OK)
        bpt_remove(undo->path, NULL);
    else if (error)
        bpt_append(error->message, sizeof error->message, "; bptfsck --undo restores the file");
    return status;
}

bpt_status bpt_undo_apply(bpt_file *table, bpt_file *wanted, char **undo_path, bpt_error *error)
{
    bpt_file undo;
    *undo_path = undo_name(table, undo_count(table) + 1);
    if (!*undo_path)
        return bpt_fail_memory(error);
    BPT_TRY(write_undo_file(table, wanted, *undo_path, error));
    BPT_TRY(bpt_file_open(&undo, *undo_path, BPT_INSPECT, error));
    bpt_status status = change_table(&undo, table, error);
    bpt_file_close(&undo);
    return status;
}

static uint64_t hash_all_blocks(bpt_file *table)
{
    uint8_t chunk[CHUNK];
    uint64_t sum = 0;
    DataCursor cursor = {table, 0, 0};
    for (uint64_t at = 0; (at = next_chunk(&cursor, at)) != UINT64_MAX; at += CHUNK) {
        bpt_file_read(table, at, chunk, CHUNK);
        for (size_t i = 0; i < CHUNK; i += BLOCK)
            sum += bpt_block_hash(at + i, chunk + i, BLOCK);
    }
    return sum;
}

static bpt_journal_state undo_state(bpt_file *undo, bpt_file *table)
{
    bpt_journal_header header;
    bpt_journal_state state = bpt_journal_examine(undo, table, &header);
    if (state == BPT_STATE_VOID || state == BPT_STATE_FOREIGN)
        return state;
    uint64_t rest = hash_all_blocks(table) - bpt_journal_hash_covered(undo, table);
    return rest == header.rest_hash ? state : BPT_STATE_FOREIGN;
}

static bpt_status open_newest(const bpt_file *table, bpt_file *undo, bpt_error *error)
{
    uint32_t count = undo_count(table);
    *undo = (bpt_file){0};
    if (count == 0)
        return bpt_fail(error, BPT_NOT_FOUND, "nothing to undo: there is no %s.undo", table->path);
    char *path = undo_name(table, count);
    bpt_status status =
        path ? bpt_file_open(undo, path, BPT_INSPECT, error) : bpt_fail_memory(error);
    free(path);
    return status;
}

static bpt_status revert(bpt_file *undo, bpt_file *table, bpt_error *error)
{
    bpt_journal_state state = undo_state(undo, table);
    BPT_TRY(bpt_file_status(table, error));
    if (state == BPT_STATE_VOID)
        return bpt_fail(error, BPT_DAMAGED, "%s is damaged or is not an undo file", undo->path);
    if (state == BPT_STATE_FOREIGN)
        return bpt_fail(error, BPT_DAMAGED,
                        "%s has changed since %s was made; undoing would damage it", table->path,
                        undo->path);
    BPT_TRY(bpt_journal_roll_back(undo, table, error));
    return bpt_remove(undo->path, error);
}

bpt_status bpt_undo_revert(bpt_file *table, bpt_error *error)
{
    bpt_file undo;
    bpt_status status = open_newest(table, &undo, error);
    if (status == BPT_OK)
        status = revert(&undo, table, error);
    bpt_file_close(&undo);
    return status;
}

bool bpt_undo_is_pending(bpt_file *table)
{
    bpt_file undo;
    bool pending =
        open_newest(table, &undo, NULL) == BPT_OK && undo_state(&undo, table) == BPT_STATE_PARTIAL;
    bpt_file_close(&undo);
    return pending;
}
