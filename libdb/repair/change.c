/* The frame around a repair or an edit: opening the input, the draft, and putting it in place. */
#include "repair/change.h"

#include "detect/detect.h"
#include "io/files.h"
#include "io/watch.h"

#include <stdlib.h>

bpt_status bpt_change_open(bpt_change *change, const char *path, const bpt_change_options *options,
                           bpt_error *error)
{
    const char *output = options->output;
    bpt_access access = output || options->dry_run ? BPT_SHARED : BPT_EXCLUSIVE;
    *change = (bpt_change){.options = options};
    if (output && bpt_same_file(path, output))
        return bpt_fail(error, BPT_INVALID,
                        "the output is the input itself; leave out -o to change it in place");
    if (output && !options->replace_output && bpt_path_exists(output))
        return bpt_fail(error, BPT_EXISTS, "%s already exists", output);
    BPT_TRY(bpt_file_open(&change->input, path, access, error));
    BPT_TRY(bpt_recover(&change->input, access, error));
    const struct bpt_file_state *state = change->input.state;
    change->recovered =
        state->recovered || state->undo_pending || state->journal == BPT_LEFTOVER_UNFINISHED;
    return bpt_image_detect(&change->image, &change->input,
                            &(bpt_image_options){.format = options->format}, error);
}

bpt_status bpt_change_restore(bpt_change *change, bpt_error *error)
{
    const bpt_change_options *options = change->options;
    bpt_transit transit;
    if (!change->input.path || bpt_known_signature(&change->input) ||
        bpt_detect_transit(&change->input, &transit, NULL) == BPT_OK ||
        !bpt_transit_is_reversible(&transit))
        return BPT_NOT_A_TABLE;
    BPT_TRY(bpt_scratch_open(&change->restored, NULL, error));
    BPT_TRY(bpt_transit_reverse(&change->input, &transit, &change->restored, error));
    bpt_file named = change->restored;
    named.path = change->input.path; /* for messages */
    return bpt_image_detect(&change->image, &named, &(bpt_image_options){.format = options->format},
                            error);
}

bpt_status bpt_change_draft(bpt_change *change, bpt_file **draft, bpt_error *error)
{
    const bpt_change_options *options = change->options;
    *draft = &change->target.staged.file;
    if ((*draft)->path)
        return bpt_file_resize(*draft, 0, error);
    bpt_status status =
        options->output
            ? bpt_target_open(&change->target, options->output, options->replace_output, error)
            : bpt_staged_open(&change->target.staged, change->input.path, error);
    if (status == BPT_IO && !options->output && error)
        bpt_append(error->message, sizeof error->message,
                   "; a change in place keeps its undo file there, and -o writes elsewhere");
    if (status == BPT_OK && options->output && !change->target.old.path)
        bpt_file_restrict_like(*draft, &change->input);
    return status;
}

bpt_status bpt_change_commit(bpt_change *change, char **undo_file, bpt_error *error)
{
    BPT_TRY(bpt_file_status(&change->image.file, error));
    BPT_TRY(bpt_check_cancel(change->options->cancel, error));
    if (change->options->output) {
        BPT_TRY(bpt_file_confirm(&change->input, error));
        return bpt_target_publish(&change->target, true, error);
    }
    BPT_TRY(bpt_file_confirm_for_writing(&change->input, error));
    return bpt_undo_apply(&change->input, &change->target.staged.file, undo_file, error);
}

void bpt_change_close(bpt_change *change)
{
    bpt_target_close(&change->target);
    bpt_file_close(&change->restored);
    bpt_file_close(&change->input);
}

bpt_status bpt_undo(const char *path, bpt_error *error)
{
    bpt_file file;
    BPT_TRY(bpt_file_open(&file, path, BPT_EXCLUSIVE, error));
    bpt_status status = bpt_recover_journals(&file, BPT_EXCLUSIVE, error);
    if (status == BPT_OK)
        status = bpt_undo_revert(&file, error);
    bpt_file_close(&file);
    return status;
}
