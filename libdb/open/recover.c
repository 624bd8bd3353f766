/* Dealing with a leftover journal or a repair that was cut off, for writers and readers alike. */
#include "open/open.h"

#include "base/base.h"
#include "io/files.h"
#include "io/watch.h"

#include <stdlib.h>

/* BPT_NOT_FOUND unless libdb wrote the file. Students' engines keep logs under such names too. */
static bpt_status open_journal(const char *table, bpt_journal_name name, bpt_file *journal,
                               bpt_error *error)
{
    char *path = bpt_companion_path(table, bpt_journal_suffix(name));
    *journal = (bpt_file){0};
    if (!path)
        return bpt_fail_memory(error);
    bpt_status status =
        bpt_path_is_file(path) ? bpt_file_open(journal, path, BPT_INSPECT, error) : BPT_NOT_FOUND;
    if (status == BPT_IO && !bpt_path_exists(path)) /* its writer has just closed the table */
        status = BPT_NOT_FOUND;
    free(path);
    bool just_made = name == BPT_JOURNAL_SPARE && journal->size == 0;
    return status == BPT_OK && !just_made && !bpt_journal_is_ours(journal) ? BPT_NOT_FOUND : status;
}

static bpt_status judge(bpt_file *journal, bpt_file *table, bpt_journal_state *state,
                        bpt_direction *direction, bpt_error *error)
{
    bpt_journal_header header;
    *state = bpt_journal_examine(journal, table, &header);
    BPT_TRY(bpt_file_status(journal, error));
    BPT_TRY(bpt_file_status(table, error));
    if (*state != BPT_STATE_PARTIAL)
        return BPT_OK;
    BPT_TRY(bpt_choose_direction(journal, &header, table, direction, error));
    *state = *direction == BPT_ROLL_NEITHER ? BPT_STATE_FOREIGN : *state;
    return BPT_OK;
}

static bpt_status settle_journal(bpt_file *journal, bpt_file *table, bpt_error *error)
{
    bpt_journal_state state = BPT_STATE_VOID;
    bpt_direction direction = BPT_ROLL_BACK;
    BPT_TRY(judge(journal, table, &state, &direction, error));
    if (state == BPT_STATE_FOREIGN)
        return bpt_fail(error, BPT_DAMAGED,
                        "%s does not match %s, which another program must have "
                        "changed; remove the journal and check the table with bptfsck",
                        journal->path, table->path);
    if (state == BPT_STATE_PARTIAL) {
        bool back = direction == BPT_ROLL_BACK;
        BPT_TRY((back ? bpt_journal_roll_back : bpt_journal_roll_forward)(journal, table, error));
        table->state->recovered = true;
        bpt_notice("%s: an update stopped halfway, and is now %s", table->path,
                   back ? "taken back" : "finished");
    } else if (state != BPT_STATE_VOID) {
        BPT_TRY(bpt_file_sync(table, error));
    }
    return bpt_remove(journal->path, error);
}

static bpt_status read_through_journal(bpt_file *journal, bpt_file *table, bpt_access access,
                                       bpt_error *error)
{
    bpt_journal_state state = BPT_STATE_VOID;
    bpt_direction direction = BPT_ROLL_BACK;
    bool in_use = access == BPT_INSPECT && bpt_file_has_writer(table);
    bpt_status status = judge(journal, table, &state, &direction, error);
    if (status != BPT_OK)
        return in_use ? bpt_fail_changed(table, error) : status;
    bpt_leftover found = in_use                       ? BPT_LEFTOVER_IN_USE
                         : state == BPT_STATE_PARTIAL ? BPT_LEFTOVER_UNFINISHED
                         : state == BPT_STATE_FOREIGN ? BPT_LEFTOVER_FOREIGN
                                                      : BPT_LEFTOVER_IDLE;
    table->state->journal = found > table->state->journal ? found : table->state->journal;
    if (state != BPT_STATE_PARTIAL)
        return BPT_OK;
    if (!in_use)
        bpt_notice("%s: an update stopped halfway; reading the table as %s restores it",
                   table->path, journal->path);
    return bpt_journal_overlay(journal, table, direction == BPT_ROLL_FORWARD, error);
}

static bpt_status deal_with_journal(bpt_file *table, bpt_journal_name name, bpt_access access,
                                    bpt_error *error)
{
    bpt_file journal;
    bpt_status status = open_journal(table->path, name, &journal, error);
    if (status == BPT_OK)
        status = access == BPT_EXCLUSIVE ? settle_journal(&journal, table, error)
                                         : read_through_journal(&journal, table, access, error);
    bpt_file_close(&journal);
    return status == BPT_NOT_FOUND ? BPT_OK : status;
}

static bpt_status take_back_repair(bpt_file *undo, bpt_file *table, bpt_access access,
                                   bpt_error *error)
{
    if (access == BPT_INSPECT && bpt_file_has_writer(table))
        return bpt_fail_changed(table, error);
    if (access != BPT_EXCLUSIVE) {
        table->state->undo_pending = true;
        bpt_notice("%s: a repair stopped halfway; reading the table as %s restores it", table->path,
                   undo->path);
        return bpt_journal_overlay(undo, table, false, error);
    }
    BPT_TRY(bpt_journal_roll_back(undo, table, error));
    table->state->recovered = true;
    bpt_notice("%s: a repair stopped halfway, and is now undone", table->path);
    return bpt_remove(undo->path, error);
}

static bpt_status deal_with_undo(bpt_file *table, bpt_access access, bpt_error *error)
{
    bpt_file undo;
    bpt_status status = bpt_undo_open_pending(table, &undo)
                            ? take_back_repair(&undo, table, access, error)
                            : BPT_OK;
    bpt_file_close(&undo);
    return status;
}

bpt_status bpt_recover_journals(bpt_file *table, bpt_access access, bpt_error *error)
{
    for (bpt_journal_name name = 0; name < BPT_JOURNAL_NAMES && !bpt_overlay_of(table); name++)
        BPT_TRY(deal_with_journal(table, name, access, error));
    return BPT_OK;
}

bpt_status bpt_recover(bpt_file *table, bpt_access access, bpt_error *error)
{
    if (!table->state || table->state->examined)
        return BPT_OK;
    if (access == BPT_INSPECT)
        BPT_TRY(bpt_file_await_pause(table, error));
    BPT_TRY(bpt_recover_journals(table, access, error));
    if (!bpt_overlay_of(table))
        BPT_TRY(deal_with_undo(table, access, error));
    table->state->examined = true;
    return table->state->stamped ? BPT_OK : bpt_file_stamp(table, error);
}

static bpt_status clear_journal(bpt_file *journal, const char *path, bpt_error *error)
{
    bpt_journal_header header;
    if (bpt_journal_examine(journal, &(bpt_file){0}, &header) == BPT_STATE_VOID)
        return bpt_remove(journal->path, error);
    return bpt_fail(error, BPT_DAMAGED,
                    "%s holds an unfinished update of an earlier %s; if that table was renamed, "
                    "rename the journal to match, and otherwise remove it",
                    journal->path, path);
}

bpt_status bpt_clear_journals(const char *path, bpt_error *error)
{
    for (bpt_journal_name name = 0; name < BPT_JOURNAL_NAMES; name++) {
        bpt_file journal;
        bpt_status status = open_journal(path, name, &journal, error);
        if (status == BPT_OK)
            status = clear_journal(&journal, path, error);
        bpt_file_close(&journal);
        if (status != BPT_NOT_FOUND)
            BPT_TRY(status);
    }
    return BPT_OK;
}
