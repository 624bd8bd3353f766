/* What to do about a journal that an interrupted writer left beside its table. */
#include "io/files.h"
#include "io/journal.h"

#include <stdlib.h>

static bpt_status open_leftover(const bpt_file *table, bpt_file *journal, bpt_error *error)
{
    char *path = bpt_companion_path(table->path, BPT_JOURNAL_SUFFIX);
    *journal = (bpt_file){0};
    if (!path)
        return bpt_fail_memory(error);
    bpt_status status =
        bpt_path_exists(path) ? bpt_file_open(journal, path, BPT_INSPECT, error) : BPT_NOT_FOUND;
    free(path);
    return status;
}

bool bpt_journal_leftover(bpt_file *table, bpt_journal_state *state)
{
    bpt_file journal;
    bpt_journal_header header;
    bpt_status status = open_leftover(table, &journal, NULL);
    *state = status == BPT_OK ? bpt_journal_examine(&journal, table, &header) : BPT_STATE_FOREIGN;
    bpt_file_close(&journal);
    return status != BPT_NOT_FOUND;
}

static bpt_status settle(bpt_file *journal, bpt_file *table, bpt_error *error)
{
    bpt_journal_header header;
    bpt_journal_state state = bpt_journal_examine(journal, table, &header);
    BPT_TRY(bpt_file_status(journal, error));
    BPT_TRY(bpt_file_status(table, error));
    if (state == BPT_STATE_FOREIGN)
        return bpt_fail(error, BPT_DAMAGED,
                        "%s does not match %s, which another program must have "
                        "changed; remove the journal and check the table with bptfsck",
                        journal->path, table->path);
    if (state == BPT_STATE_PARTIAL)
        BPT_TRY(bpt_journal_roll_back(journal, table, error));
    else if (state != BPT_STATE_VOID)
        BPT_TRY(bpt_file_sync(table, error));
    return bpt_remove(journal->path, error);
}

bpt_status bpt_journal_recover(bpt_file *table, bpt_error *error)
{
    bpt_file journal;
    bpt_status status = open_leftover(table, &journal, error);
    if (status == BPT_OK)
        status = settle(&journal, table, error);
    bpt_file_close(&journal);
    return status == BPT_NOT_FOUND ? BPT_OK : status;
}
