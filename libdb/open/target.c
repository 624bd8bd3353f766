/* Putting a new table in the place of a name, and of the file that may have had it. */

#include "io/watch.h"
#include "open/open.h"

bpt_status bpt_target_open(bpt_target *target, const char *path, bool replace, bpt_error *error)
{
    *target = (bpt_target){0};
    if (!bpt_path_exists(path)) {
        BPT_TRY(bpt_clear_journals(path, error));
    } else if (replace) {
        BPT_TRY(bpt_file_open(&target->old, path, BPT_EXCLUSIVE, error));
        BPT_TRY(bpt_recover(&target->old, BPT_EXCLUSIVE, error));
    } else {
        return bpt_fail(error, BPT_EXISTS, "%s already exists", path);
    }
    return bpt_staged_open(&target->staged, path, error);
}

bpt_status bpt_target_publish(bpt_target *target, bool sync, bpt_error *error)
{
    if (target->old.path)
        BPT_TRY(bpt_file_confirm_for_writing(&target->old, error));
    return bpt_staged_publish(&target->staged, target->old.path != NULL, sync, error);
}

void bpt_target_close(bpt_target *target)
{
    bpt_staged_close(&target->staged);
    bpt_file_close(&target->old);
}
