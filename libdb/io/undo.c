/* Making an undo file, and taking a change back from it. */

#include "bpt/word.h"
#include "io/files.h"
#include "io/journal.h"

#include <stdlib.h>

static bpt_status record_differences(bpt_journal_writer *writer, bpt_file *table, bpt_file *wanted,
                                     bpt_error *error)
{
    uint8_t before[BPT_CHUNK], after[BPT_CHUNK];
    bpt_data_cursor old = {table, 0, 0}, new = {wanted, 0, 0};
    bpt_journal_header header = {.size_before = table->size, .size_after = wanted->size};
    BPT_TRY(bpt_journal_begin(writer, error));
    for (uint64_t at = 0;
         (at = bpt_min(bpt_next_chunk(&old, at), bpt_next_chunk(&new, at))) != BPT_NO_CHUNK;
         at += BPT_CHUNK) {
        bpt_file_read(table, at, before, BPT_CHUNK);
        bpt_file_read(wanted, at, after, BPT_CHUNK);
        for (size_t i = 0; i < BPT_CHUNK; i += BPT_BLOCK) {
            if (memcmp(before + i, after + i, BPT_BLOCK) == 0)
                header.rest_hash += bpt_block_hash(at + i, before + i, BPT_BLOCK);
            else
                BPT_TRY(bpt_journal_add(writer, at + i, before + i, after + i, BPT_BLOCK, error));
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
        bpt_file_match(&staged.file, table);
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
    *undo_path = bpt_undo_name(table, bpt_undo_number_before(table, UINT32_MAX) + 1);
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
    uint8_t chunk[BPT_CHUNK];
    uint64_t sum = 0;
    bpt_data_cursor cursor = {table, 0, 0};
    for (uint64_t at = 0; (at = bpt_next_chunk(&cursor, at)) != BPT_NO_CHUNK; at += BPT_CHUNK) {
        bpt_file_read(table, at, chunk, BPT_CHUNK);
        for (size_t i = 0; i < BPT_CHUNK; i += BPT_BLOCK)
            sum += bpt_block_hash(at + i, chunk + i, BPT_BLOCK);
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

/* Opens the newest undo file before *number, passing over other files with such names. */
static bpt_status open_earlier(const bpt_file *table, uint32_t *number, bpt_file *undo,
                               bpt_error *error)
{
    while ((*number = bpt_undo_number_before(table, *number)) != 0) {
        char *path = bpt_undo_name(table, *number);
        bpt_file_close(undo);
        bpt_status status = !path                    ? bpt_fail_memory(error)
                            : bpt_path_is_file(path) ? bpt_file_open(undo, path, BPT_INSPECT, error)
                                                     : BPT_NOT_FOUND;
        free(path);
        if (status == BPT_OK ? bpt_journal_is_ours(undo) : status != BPT_NOT_FOUND)
            return status;
    }
    return bpt_fail(error, BPT_NOT_FOUND, "nothing to undo: there is no undo file beside %s",
                    table->path);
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
    bpt_file undo = {0};
    uint32_t number = UINT32_MAX;
    bpt_status status = open_earlier(table, &number, &undo, error);
    if (status == BPT_OK)
        status = revert(&undo, table, error);
    /* A number that was freed and used again is newer than those above it. Only its file fits. */
    while (status == BPT_DAMAGED && open_earlier(table, &number, &undo, NULL) == BPT_OK)
        if (undo_state(&undo, table) == BPT_STATE_APPLIED)
            status = revert(&undo, table, error);
    bpt_file_close(&undo);
    return status;
}

bool bpt_undo_open_pending(bpt_file *table, bpt_file *undo)
{
    uint32_t number = UINT32_MAX;
    bpt_journal_header header;
    *undo = (bpt_file){0};
    /* The first test is implied by the second, but saves reading the whole table. */
    return open_earlier(table, &number, undo, NULL) == BPT_OK &&
           bpt_journal_examine(undo, table, &header) == BPT_STATE_PARTIAL &&
           undo_state(undo, table) == BPT_STATE_PARTIAL;
}
