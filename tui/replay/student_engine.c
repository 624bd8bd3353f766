/*
 * A student's engine as the source of steps. Each step is a run of its own from the start of the
 * log, as in bptcross: an engine may write its pages only when it closes the table, and to start
 * it again before each operation would hide the bugs in what it keeps in memory.
 */
#include "format/has.h"
#include "replay/source.h"
#include "replay/student_step.h"

enum {
    CHECKED_SINGLY = 16,
    REMEMBERED = 64,
    FILE_LIMIT = 256 << 20
};

static const Course *const courses[] = ALL_COURSES;

typedef struct {
    bool is_known;
    size_t step;
    Outcome outcome;
    StepSummary summary;
} StepResult;

typedef struct {
    StepSource source;
    ReplaySettings settings;
    Runner runner;
    Connection connection;
    bool is_connected;
    StartTable start;
    Log log;
    bpt_word variant;                     /* that the log is for */
    uint32_t left_out;                    /* what the log needs and the engine cannot do */
    uint64_t files;                       /* how many have been named */
    StepResult results[REMEMBERED], stop; /* the second is the earliest known crash or hang */
} StudentSource;

static const StartTable *start_of(const StudentSource *student)
{
    return student->settings.start ? &student->start : NULL;
}

static CliText new_path(StudentSource *student)
{
    return join_path(student->runner.scratch, bpt_wordf("shown.%" PRIu64, student->files++).text);
}

static bpt_status connect_student(StepSource *source, bpt_error *error)
{
    StudentSource *student = (StudentSource *)source;
    const Engine *engine = &student->connection.engine;
    connect_engine(&student->runner, &student->connection);
    use_variant(&student->connection, student->variant.text);
    BPT_TRY(bpt_check_cancel(&source->cancelled, error));
    student->is_connected = true;
    if (engine->failure)
        return bpt_fail(error, BPT_INVALID, "%s", ""); /* closing says why */
    if (engine->has_format && !student->runner.forced)
        student->runner.reference = writable_format(&engine->format);
    student->left_out = fit_log(&student->log, engine->abilities);
    source->length = student->log.count;
    return BPT_OK;
}

/* Which pages are in the tree. A first leaf, and the loss of the last, do not count. */
static uint64_t shape_of(const bpt_report *report)
{
    const bpt_pagemap *map = &report->map;
    uint64_t shape = 0;
    for (uint64_t page = 0;
         report->tree_pages > 1 && (page = bpt_pagemap_next(map, page + 1)) < map->pages;)
        if (bpt_pagemap_get(map, page) & BPT_CELL_IN_TREE)
            shape = bpt_hash(shape, (const uint8_t *)&page, sizeof page);
    return shape;
}

static StepSummary summary_of(Outcome outcome, const bpt_report *report)
{
    if (has_stopped(&outcome))
        return (StepSummary){HEALTH_STOPPED, UINT64_MAX, outcome.noticed_at};
    Health health = outcome.verdict != PASSED  ? HEALTH_ERROR
                    : count_any_flaw(&outcome) ? HEALTH_FLAW
                    : report->warnings         ? HEALTH_WARNING
                                               : HEALTH_SOUND;
    return (StepSummary){health, shape_of(report), outcome.noticed_at};
}

static bpt_status run_to(StudentSource *student, size_t step, StepResult *result, bpt_error *error)
{
    StepResult *slot = &student->results[step % REMEMBERED];
    bpt_report report = {0};
    bool is_past_stop = student->stop.is_known && step >= student->stop.step;
    *result = is_past_stop ? student->stop : *slot;
    if (is_past_stop || (slot->is_known && slot->step == step))
        return BPT_OK;
    student->source.reached = step;
    Outcome outcome = run_trial(&student->runner,
                                &(Trial){&student->connection.engine, ops_of(&student->log, step),
                                         start_of(student), .report = &report});
    *result = (StepResult){true, step, outcome, summary_of(outcome, &report)};
    bpt_report_free(&report);
    BPT_TRY(bpt_check_cancel(&student->source.cancelled, error));
    if (outcome.verdict == NOT_RUN || outcome.verdict == NOT_STARTED)
        return bpt_fail(error, BPT_IO, "%s", outcome.reason);
    if (!has_stopped(&outcome)) {
        *slot = *result;
        return BPT_OK;
    }
    /* To find where a hang begins takes many runs, and each would wait out the whole limit. */
    if (outcome.verdict == TIMED_OUT && student->settings.timeout > 2)
        student->runner.limits.seconds = (double)student->settings.timeout * 0.4;
    student->stop = *result;
    student->stop.step = outcome.noticed_at ? outcome.noticed_at : step;
    return BPT_OK;
}

static bpt_status summarize_step(StepSource *source, size_t step, bool checks, StepSummary *summary,
                                 bpt_error *error)
{
    StepResult result;
    (void)checks; /* every run is judged */
    BPT_TRY(run_to((StudentSource *)source, step, &result, error));
    *summary = result.summary;
    return BPT_OK;
}

/* The table that the replay starts from, in the engine's own format once that is known. */
static bpt_status view_start(StudentSource *student, StepView *view, bpt_error *error)
{
    const Engine *engine = &student->connection.engine;
    ReplaySettings settings = student->settings;
    settings.table.format = &student->runner.reference;
    view->path = settings.start ? student->start.path : new_path(student);
    view->format = student->start.format;
    view->owns_file = !settings.start;
    if (!settings.start &&
        engine->abilities & IS_INDEX) { /* it starts with one key, in a layout of its own */
        Outcome outcome = run_trial(&student->runner, &(Trial){engine, .keep = view->path.text});
        view->format = engine->format;
        return engine->has_format && bpt_path_exists(view->path.text)
                   ? BPT_OK
                   : bpt_fail(error, BPT_INVALID, "it makes no index that can be shown; %s",
                              outcome.reason);
    }
    return settings.start ? BPT_OK : copy_start(&settings, view->path.text, &view->format, error);
}

static bpt_status show_start(StudentSource *student, StepView *view, bpt_error *error)
{
    const Strings *warnings = &student->connection.warnings, *notes = &student->connection.notes;
    describe_start(&student->settings, student->log.count, view);
    if (student->left_out & ~(uint32_t)CAN_TAKE_BLANKS)
        step_view_say(view, TONE_TROUBLE, "What the engine cannot do was left out of the log.");
    if (student->left_out & CAN_TAKE_BLANKS)
        step_view_say(view, TONE_PLAIN, "Values end at their first blank, as in this program.");
    for (size_t i = 0; i < warnings->count; i++)
        step_view_say(view, TONE_PLAIN, "warning: %s", warnings->items[i]);
    for (size_t i = 0; i < notes->count; i++)
        step_view_say(view, TONE_QUIET, "note: %s", notes->items[i]);
    return view_start(student, view, error);
}

/* A flaw stays in every later step, but is the fault of the first alone. */
static void blame_new_flaw(Failure *failure, const Outcome *before)
{
    for (Flaw flaw = 0; flaw < FLAW_COUNT; flaw++)
        if (!*before->flaws[flaw].reason && count_flaw(&failure->outcome, flaw))
            failure->flaw = flaw;
}

static bpt_status show_operation(StudentSource *student, size_t step, Frame *frame,
                                 bpt_error *error)
{
    StepResult after, before = {.outcome.verdict = PASSED};
    BPT_TRY(run_to(student, step, &after, error));
    if (after.summary.health >= HEALTH_FLAW && step > 1)
        BPT_TRY(run_to(student, step - 1, &before, error));
    Failure failure = {&student->runner,
                       &student->connection,
                       start_of(student),
                       FLAW_COUNT,
                       .log = {student->log.items, step, step},
                       .outcome = after.outcome,
                       .repeatable = true};
    blame_new_flaw(&failure, &before.outcome);
    StudentStep judged = {&failure, before.outcome.verdict != PASSED, new_path(student),
                          new_path(student)};
    /* Naming a function takes another run, which only a new fault is worth. */
    failure.skips_suspects = !is_new_fault(&judged);
    student->source.reached = step;
    explain_student_step(&judged, frame);
    BPT_TRY(bpt_check_cancel(&student->source.cancelled, error));
    return *frame->view.path.text ? BPT_OK : view_start(student, &frame->view, error);
}

static bpt_status show(StepSource *source, size_t step, Frame *frame, bpt_error *error)
{
    StudentSource *student = (StudentSource *)source;
    if (step < student->log.count)
        frame->next_operation = op_word(&student->log.items[step]);
    if (step == 0)
        return show_start(student, &frame->view, error);
    const Op *op = &student->log.items[step - 1];
    BPT_TRY(show_operation(student, step, frame, error));
    frame->operation = op_word(op);
    frame->has_key = op->kind <= OP_FIND;
    frame->key = key_of_number(frame->view.format.key_type, op->key);
    return BPT_OK;
}

static void close_student(StepSource *source)
{
    StudentSource *student = (StudentSource *)source;
    if (student->is_connected && student->connection.engine.failure)
        print_connect_error(&student->connection, student->settings.engine);
    close_runner(&student->runner);
    free_connection(&student->connection);
    bpt_model_free(&student->start.records);
    free(student->log.items);
    free(student);
}

static bpt_status take_start(StudentSource *student, bpt_error *error)
{
    CliText copy = new_path(student);
    bpt_format format;
    BPT_TRY(copy_start(&student->settings, copy.text, &format, error));
    bpt_status status = load_start(&student->runner, copy.text, &format, &student->start, error);
    if (status == BPT_DAMAGED)
        return bpt_fail_at(error, status, "%s is damaged already", student->settings.start);
    return status == BPT_OK ? BPT_OK
                            : name_original_file(&student->settings, copy.text, status, error);
}

bpt_status open_student_engine(StepSource **source, const ReplaySettings *settings,
                               bpt_error *error)
{
    StudentSource *student = cli_need(calloc(1, sizeof *student));
    const bpt_format *format = settings->table.format;
    double timeout = (double)settings->timeout;
    *source = &student->source;
    student->source = (StepSource){connect_student,
                                   summarize_step,
                                   show,
                                   NULL,
                                   close_student,
                                   .checked_singly = CHECKED_SINGLY,
                                   .may_stop = true};
    student->settings = *settings;
    student->connection.engine = (Engine){"engine", settings->engine, .command = NULL};
    student->runner = (Runner){
        courses,
        .limits = {timeout, FILE_LIMIT, (uint64_t)2 << 30, FILE_LIMIT, &student->source.cancelled,
                   .step_seconds = timeout, .wrapper = settings->wrapper},
        .reference = format ? *format : bpt_format_table(BPT_SLOTTED, 0, 0), .forced = format};
    if (format && bpt_has_record_ids(format))
        return bpt_fail(error, BPT_INVALID, "engines work on tables, not on BadgerDB indexes");
    BPT_TRY(load_log(settings->log, settings->text, &student->log, &student->variant, error));
    student->source.length = student->log.count;
    BPT_TRY(open_runner(&student->runner, NULL, error));
    return settings->start ? take_start(student, error) : BPT_OK;
}
