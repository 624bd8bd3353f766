#include "repair/change.h"

#include "io/journal.h"
#include "io/undo.h"

#include <stdlib.h>

static bpt_status prepare_in_place(bpt_change *change, bpt_file *file, bpt_error *error)
{
    bpt_journal_state state = BPT_STATE_VOID;
    if (bpt_undo_is_pending(file))
        return bpt_fail(error, BPT_DAMAGED,
                        "an earlier change to %s was cut off halfway; run bptfsck --undo first",
                        file->path);
    change->recovered = bpt_journal_leftover(file, &state) && state == BPT_STATE_PARTIAL;
    return bpt_journal_recover(file, error);
}

bpt_status bpt_change_open(bpt_change *change, const char *path, const bpt_change_options *options,
                           bpt_error *error)
{
    const char *output = options->output;
    bool in_place = !output && !options->dry_run;
    bpt_file file;
    *change = (bpt_change){.options = options};
    if (output && bpt_same_file(path, output))
        return bpt_fail(error, BPT_INVALID,
                        "the output is the input itself; leave out -o to change it in place");
    if (output && !options->replace_output && bpt_path_exists(output))
        return bpt_fail(error, BPT_EXISTS, "%s already exists", output);
    BPT_TRY(bpt_file_open(&file, path, in_place ? BPT_EXCLUSIVE : BPT_SHARED, error));
    bpt_status status = in_place ? prepare_in_place(change, &file, error) : BPT_OK;
    change->image.file = file;
    return status == BPT_OK
               ? bpt_image_detect(&change->image, &file,
                                  &(bpt_image_options){.format = options->format}, error)
               : status;
}

bpt_status bpt_change_draft(bpt_change *change, bpt_file **draft, bpt_error *error)
{
    const bpt_change_options *options = change->options;
    *draft = &change->target.staged.file;
    if ((*draft)->path)
        return bpt_file_resize(*draft, 0, error);
    if (options->output)
        return bpt_target_open(&change->target, options->output, options->replace_output, error);
    return bpt_staged_open(&change->target.staged, change->image.file.path, error);
}

bpt_status bpt_change_commit(bpt_change *change, char **undo_file, bpt_error *error)
{
    BPT_TRY(bpt_file_status(&change->image.file, error));
    BPT_TRY(bpt_check_cancel(change->options->cancel, error));
    if (change->options->output)
        return bpt_target_publish(&change->target, true, error);
    return bpt_undo_apply(&change->image.file, &change->target.staged.file, undo_file, error);
}

void bpt_change_close(bpt_change *change)
{
    bpt_target_close(&change->target);
    bpt_image_close(&change->image);
}

bpt_status bpt_undo(const char *path, bpt_error *error)
{
    bpt_file file;
    BPT_TRY(bpt_file_open(&file, path, BPT_EXCLUSIVE, error));
    bpt_status status = bpt_journal_recover(&file, error);
    if (status == BPT_OK)
        status = bpt_undo_revert(&file, error);
    bpt_file_close(&file);
    return status;
}
