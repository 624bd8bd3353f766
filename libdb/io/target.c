#include "io/target.h"

#include "io/files.h"
#include "io/journal.h"

#include <stdlib.h>

bpt_status bpt_target_open(bpt_target *target, const char *path, bool replace, bpt_error *error)
{
    *target = (bpt_target){0};
    if (bpt_path_exists(path)) {
        if (!replace)
            return bpt_fail(error, BPT_EXISTS, "%s already exists", path);
        BPT_TRY(bpt_file_open(&target->old, path, BPT_EXCLUSIVE, error));
    }
    return bpt_staged_open(&target->staged, path, error);
}

bpt_status bpt_target_publish(bpt_target *target, bool sync, bpt_error *error)
{
    /* The old file's journal must not outlive it, nor go while that file still needs it. */
    char *journal = bpt_path_with(target->staged.target, BPT_JOURNAL_SUFFIX);
    if (!journal)
        return bpt_fail_memory(error);
    bpt_status status = target->old.path ? bpt_journal_recover(&target->old, error) : BPT_OK;
    if (status == BPT_OK || status == BPT_DAMAGED)
        status = bpt_path_exists(journal) &&
                         (target->old.path || !bpt_path_exists(target->staged.target))
                     ? bpt_remove(journal, error)
                     : BPT_OK;
    free(journal);
    return status == BPT_OK
               ? bpt_staged_publish(&target->staged, target->old.path != NULL, sync, error)
               : status;
}

void bpt_target_close(bpt_target *target)
{
    bpt_staged_close(&target->staged);
    bpt_file_close(&target->old);
}
