/* Our engine as the source of steps. It works on one copy while the viewer reads another. */
#include "engine/process.h"
#include "io/files.h"
#include "replay/source.h"
#include "replay/undoable_table.h"

enum {
    CHECKED_SINGLY = 100
};

typedef struct {
    StepSource source;
    const ReplaySettings *settings;
    char *folder;
    FILE *claim;
    Script script;
    UndoableTable undoable;
    bpt_file shown;
    bool knows_start;
    uint64_t findings_at_start[BPT_CODE_COUNT];
    bpt_error failure; /* after which the table cannot be trusted */
} ReferenceSource;

static bpt_status move_one_step(ReferenceSource *reference, bool forward, StepView *view,
                                bpt_error *error)
{
    bpt_op op;
    bpt_status status = reference->failure.status;
    if (status == BPT_OK && forward)
        status =
            script_read(&reference->script, reference->undoable.step + 1, &op, &reference->failure);
    if (status == BPT_OK)
        status = forward ? undoable_apply(&reference->undoable, &op, view, &reference->failure)
                         : undoable_undo(&reference->undoable, &reference->failure);
    reference->failure.status = status;
    if (status != BPT_OK)
        *error = reference->failure;
    return status;
}

static bpt_status reach(ReferenceSource *reference, size_t step, bpt_error *error)
{
    while (reference->undoable.step != step) {
        BPT_TRY(bpt_check_cancel(&reference->source.cancelled, error));
        BPT_TRY(move_one_step(reference, reference->undoable.step < step, NULL, error));
        reference->source.reached = reference->undoable.step;
    }
    return BPT_OK;
}

static bpt_status count_findings(ReferenceSource *reference, size_t step, uint64_t *counts,
                                 bpt_error *error)
{
    bpt_check_options options = {.own_journal = true, .cancel = &reference->source.cancelled};
    bpt_report report;
    BPT_TRY(reach(reference, step, error));
    bpt_image image =
        *undoable_image(&reference->undoable); /* a check may add to what is known of the format */
    bpt_status status = bpt_check(&image, &options, &report, error);
    memcpy(counts, report.counts, sizeof report.counts);
    bpt_report_free(&report);
    return status;
}

static bpt_status summarize_step(StepSource *source, size_t step, bool checks, StepSummary *summary,
                                 bpt_error *error)
{
    ReferenceSource *reference = (ReferenceSource *)source;
    uint64_t counts[BPT_CODE_COUNT] = {0};
    if (checks && !reference->knows_start)
        BPT_TRY(count_findings(reference, 0, reference->findings_at_start, error));
    reference->knows_start |= checks;
    BPT_TRY(checks ? count_findings(reference, step, counts, error)
                   : reach(reference, step, error));
    *summary = (StepSummary){reference->undoable.totals.refusals ? HEALTH_ERROR : HEALTH_SOUND,
                             reference->undoable.totals.splits_and_merges, 0};
    for (bpt_code code = 0; code < BPT_CODE_COUNT; code++) {
        Health health = bpt_problem_of(code)->severity == BPT_ERROR ? HEALTH_ERROR : HEALTH_WARNING;
        if (counts[code] > reference->findings_at_start[code] && health > summary->health)
            summary->health = health;
    }
    return BPT_OK;
}

static bpt_status show(StepSource *source, size_t step, Frame *frame, bpt_error *error)
{
    ReferenceSource *reference = (ReferenceSource *)source;
    StepView *view = &frame->view;
    bpt_op op;
    snprintf(view->path.text, sizeof view->path.text, "%s", reference->shown.path);
    view->format = *bpt_table_format(reference->undoable.table);
    if (step < source->length) {
        BPT_TRY(script_read(&reference->script, step + 1, &op, error));
        frame->next_operation = script_op_word(&view->format, &op, false);
    }
    BPT_TRY(reach(reference, step - (step > 0), error));
    if (step == 0) {
        describe_start(reference->settings, source->length, view);
        return BPT_OK;
    }
    BPT_TRY(script_read(&reference->script, step, &op, error));
    BPT_TRY(move_one_step(reference, true, view, error));
    frame->operation = script_op_word(&view->format, &op, true);
    frame->has_key = true;
    frame->key = op.key;
    return BPT_OK;
}

static bpt_status publish(StepSource *source, bpt_error *error)
{
    ReferenceSource *reference = (ReferenceSource *)source;
    return undoable_update_copy(&reference->undoable, &reference->shown, error);
}

static void close_reference(StepSource *source)
{
    ReferenceSource *reference = (ReferenceSource *)source;
    script_close(&reference->script);
    undoable_close(&reference->undoable);
    bpt_file_close(&reference->shown);
    drop_claimed_scratch(reference->folder, reference->claim);
    free(reference);
}

bpt_status open_reference_engine(StepSource **source, const ReplaySettings *settings,
                                 bpt_error *error)
{
    ReferenceSource *reference = cli_need(calloc(1, sizeof *reference));
    bpt_format format;
    *source = &reference->source;
    reference->source = (StepSource){NULL,    summarize_step,  show,
                                     publish, close_reference, .checked_singly = CHECKED_SINGLY};
    reference->settings = settings;
    /* Not in memory: the table may be large. */
    reference->folder = make_claimed_scratch(temporary_folder(), &reference->claim, error);
    if (!reference->folder)
        return BPT_IO;
    CliText table = join_path(reference->folder, "table");
    bpt_table_options options = settings->table;
    BPT_TRY(copy_start(settings, table.text, &format, error));
    options.format = settings->start ? options.format : &format;
    bpt_status status = undoable_open(&reference->undoable, table.text,
                                      join_path(reference->folder, "rewind").text, options, error);
    if (status != BPT_OK)
        return name_original_file(settings, table.text, status, error);
    BPT_TRY(script_load(&reference->script, join_path(reference->folder, "log").text, settings->log,
                        bpt_table_format(reference->undoable.table), settings->text, error));
    reference->source.length = reference->script.length;
    BPT_TRY(bpt_file_create(&reference->shown, join_path(reference->folder, "shown").text, 0600,
                            error));
    return bpt_file_copy(&undoable_image(&reference->undoable)->file, &reference->shown, error);
}
