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
    Tape tape;
    bpt_file shown;
    bool knows_start;
    uint64_t findings_at_start[BPT_CODE_COUNT];
    bpt_error failure; /* after which the tape cannot be trusted */
} Ours;

static bpt_status move_one_step(Ours *ours, bool forward, Picture *picture, bpt_error *error)
{
    bpt_op op;
    bpt_status status = ours->failure.status;
    if (status == BPT_OK && forward)
        status = script_read(&ours->script, ours->tape.step + 1, &op, &ours->failure);
    if (status == BPT_OK)
        status = forward ? tape_forward(&ours->tape, &op, picture, &ours->failure)
                         : tape_back(&ours->tape, &ours->failure);
    ours->failure.status = status;
    if (status != BPT_OK)
        *error = ours->failure;
    return status;
}

static bpt_status reach(Ours *ours, size_t step, bpt_error *error)
{
    while (ours->tape.step != step) {
        BPT_TRY(bpt_check_cancel(&ours->source.cancelled, error));
        BPT_TRY(move_one_step(ours, ours->tape.step < step, NULL, error));
        ours->source.reached = ours->tape.step;
    }
    return BPT_OK;
}

static bpt_status count_findings(Ours *ours, size_t step, uint64_t *counts, bpt_error *error)
{
    bpt_check_options options = {.own_journal = true, .cancel = &ours->source.cancelled};
    bpt_report report;
    BPT_TRY(reach(ours, step, error));
    bpt_image image = *tape_image(&ours->tape); /* a check may add to what is known of the format */
    bpt_status status = bpt_check(&image, &options, &report, error);
    memcpy(counts, report.counts, sizeof report.counts);
    bpt_report_free(&report);
    return status;
}

static bpt_status glance_at(StepSource *source, size_t step, bool checks, Glance *glance,
                            bpt_error *error)
{
    Ours *ours = (Ours *)source;
    uint64_t counts[BPT_CODE_COUNT] = {0};
    if (checks && !ours->knows_start)
        BPT_TRY(count_findings(ours, 0, ours->findings_at_start, error));
    ours->knows_start |= checks;
    BPT_TRY(checks ? count_findings(ours, step, counts, error) : reach(ours, step, error));
    *glance = (Glance){ours->tape.tally.refusals ? HEALTH_ERROR : HEALTH_SOUND,
                       ours->tape.tally.reshapings, 0};
    for (bpt_code code = 0; code < BPT_CODE_COUNT; code++) {
        Health health = bpt_problem_of(code)->severity == BPT_ERROR ? HEALTH_ERROR : HEALTH_WARNING;
        if (counts[code] > ours->findings_at_start[code] && health > glance->health)
            glance->health = health;
    }
    return BPT_OK;
}

static bpt_status show(StepSource *source, size_t step, Frame *frame, bpt_error *error)
{
    Ours *ours = (Ours *)source;
    Picture *picture = &frame->picture;
    bpt_op op;
    snprintf(picture->path.text, sizeof picture->path.text, "%s", ours->shown.path);
    picture->format = *bpt_table_format(ours->tape.table);
    if (step < source->length) {
        BPT_TRY(script_read(&ours->script, step + 1, &op, error));
        frame->next_operation = script_op_word(&picture->format, &op, false);
    }
    BPT_TRY(reach(ours, step - (step > 0), error));
    if (step == 0) {
        describe_start(ours->settings, source->length, picture);
        return BPT_OK;
    }
    BPT_TRY(script_read(&ours->script, step, &op, error));
    BPT_TRY(move_one_step(ours, true, picture, error));
    frame->operation = script_op_word(&picture->format, &op, true);
    frame->has_key = true;
    frame->key = op.key;
    return BPT_OK;
}

static bpt_status publish(StepSource *source, bpt_error *error)
{
    Ours *ours = (Ours *)source;
    return tape_update_copy(&ours->tape, &ours->shown, error);
}

static void close_ours(StepSource *source)
{
    Ours *ours = (Ours *)source;
    script_close(&ours->script);
    tape_close(&ours->tape);
    bpt_file_close(&ours->shown);
    drop_claimed_scratch(ours->folder, ours->claim);
    free(ours);
}

bpt_status open_our_engine(StepSource **source, const ReplaySettings *settings, bpt_error *error)
{
    Ours *ours = cli_need(calloc(1, sizeof *ours));
    bpt_format format;
    *source = &ours->source;
    ours->source =
        (StepSource){NULL, glance_at, show, publish, close_ours, .checked_singly = CHECKED_SINGLY};
    ours->settings = settings;
    /* Not in memory: the table may be large. */
    ours->folder = make_claimed_scratch(temporary_folder(), &ours->claim, error);
    if (!ours->folder)
        return BPT_IO;
    CliText table = join_path(ours->folder, "table");
    bpt_table_options options = settings->table;
    BPT_TRY(copy_start(settings, table.text, &format, error));
    options.format = settings->start ? options.format : &format;
    bpt_status status =
        tape_open(&ours->tape, table.text, join_path(ours->folder, "rewind").text, options, error);
    if (status != BPT_OK)
        return blame_original(settings, table.text, status, error);
    BPT_TRY(script_load(&ours->script, join_path(ours->folder, "log").text, settings->log,
                        bpt_table_format(ours->tape.table), settings->text, error));
    ours->source.length = ours->script.length;
    BPT_TRY(bpt_file_create(&ours->shown, join_path(ours->folder, "shown").text, 0600, error));
    return bpt_file_copy(&tape_image(&ours->tape)->file, &ours->shown, error);
}
