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

typedef struct {
    bool is_known;
    size_t step;
    Outcome outcome;
    Glance glance;
} Result;

typedef struct {
    StepSource source;
    ReplaySettings settings;
    Bench bench;
    Connection connection;
    bool is_connected;
    Start start;
    Log log;
    uint32_t left_out;                /* what the log needs and the engine cannot do */
    uint64_t files;                   /* how many have been named */
    Result results[REMEMBERED], stop; /* the second is the earliest known crash or hang */
} Theirs;

static const Start *start_of(const Theirs *theirs)
{
    return theirs->settings.start ? &theirs->start : NULL;
}

static CliText new_path(Theirs *theirs)
{
    return join_path(theirs->bench.scratch, bpt_wordf("shown.%" PRIu64, theirs->files++).text);
}

static bpt_status connect_theirs(StepSource *source, bpt_error *error)
{
    Theirs *theirs = (Theirs *)source;
    const Engine *engine = &theirs->connection.engine;
    theirs->connection.build.is_traced = true;
    connect_engine(&theirs->bench, &theirs->connection);
    BPT_TRY(bpt_check_cancel(&source->cancelled, error));
    theirs->is_connected = true;
    if (engine->failure)
        return bpt_fail(error, BPT_INVALID, "%s", ""); /* closing says why */
    if (engine->has_format && !theirs->bench.forced)
        theirs->bench.reference = writable_format(&engine->format);
    theirs->left_out = fit_log(&theirs->log, engine->abilities);
    source->length = theirs->log.count;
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

static Glance glance_of(Outcome outcome, const bpt_report *report)
{
    if (has_stopped(&outcome))
        return (Glance){HEALTH_STOPPED, UINT64_MAX, outcome.noticed_at};
    Health health = outcome.verdict != PASSED  ? HEALTH_ERROR
                    : count_any_flaw(&outcome) ? HEALTH_FLAW
                    : report->warnings         ? HEALTH_WARNING
                                               : HEALTH_SOUND;
    return (Glance){health, shape_of(report), outcome.noticed_at};
}

static bpt_status run_to(Theirs *theirs, size_t step, Result *result, bpt_error *error)
{
    Result *slot = &theirs->results[step % REMEMBERED];
    bpt_report report = {0};
    bool is_past_stop = theirs->stop.is_known && step >= theirs->stop.step;
    *result = is_past_stop ? theirs->stop : *slot;
    if (is_past_stop || (slot->is_known && slot->step == step))
        return BPT_OK;
    theirs->source.reached = step;
    Outcome outcome =
        run_trial(&theirs->bench, &(Trial){&theirs->connection.engine, ops_of(&theirs->log, step),
                                           start_of(theirs), .report = &report});
    *result = (Result){true, step, outcome, glance_of(outcome, &report)};
    bpt_report_free(&report);
    BPT_TRY(bpt_check_cancel(&theirs->source.cancelled, error));
    if (outcome.verdict == BROKEN_BENCH || outcome.verdict == NOT_STARTED)
        return bpt_fail(error, BPT_IO, "%s", outcome.reason);
    if (!has_stopped(&outcome)) {
        *slot = *result;
        return BPT_OK;
    }
    /* To find where a hang begins takes many runs, and each would wait out the whole limit. */
    if (outcome.verdict == TIMED_OUT && theirs->settings.timeout > 2)
        theirs->bench.limits.seconds = (double)theirs->settings.timeout * 0.4;
    theirs->stop = *result;
    theirs->stop.step = outcome.noticed_at ? outcome.noticed_at : step;
    return BPT_OK;
}

static bpt_status glance_at(StepSource *source, size_t step, bool checks, Glance *glance,
                            bpt_error *error)
{
    Result result;
    (void)checks; /* every run is judged */
    BPT_TRY(run_to((Theirs *)source, step, &result, error));
    *glance = result.glance;
    return BPT_OK;
}

/* The table that the replay starts from, in the engine's own format once that is known. */
static bpt_status picture_start(Theirs *theirs, Picture *picture, bpt_error *error)
{
    ReplaySettings settings = theirs->settings;
    settings.table.format = &theirs->bench.reference;
    picture->path = settings.start ? theirs->start.path : new_path(theirs);
    picture->format = theirs->start.format;
    picture->owns_file = !settings.start;
    return settings.start ? BPT_OK
                          : copy_start(&settings, picture->path.text, &picture->format, error);
}

static bpt_status show_start(Theirs *theirs, Picture *picture, bpt_error *error)
{
    const Strings *warnings = &theirs->connection.warnings, *notes = &theirs->connection.notes;
    describe_start(&theirs->settings, theirs->log.count, picture);
    if (theirs->left_out & ~(uint32_t)CAN_TAKE_BLANKS)
        picture_say(picture, TONE_TROUBLE, "What the engine cannot do was left out of the log.");
    if (theirs->left_out & CAN_TAKE_BLANKS)
        picture_say(picture, TONE_PLAIN, "Values end at their first blank, as in this program.");
    for (size_t i = 0; i < warnings->count; i++)
        picture_say(picture, TONE_PLAIN, "warning: %s", warnings->items[i]);
    for (size_t i = 0; i < notes->count; i++)
        picture_say(picture, TONE_QUIET, "note: %s", notes->items[i]);
    return picture_start(theirs, picture, error);
}

/* A flaw stays in every later step, but is the fault of the first alone. */
static void blame_new_flaw(Case *inquiry, const Outcome *before)
{
    for (Flaw flaw = 0; flaw < FLAW_COUNT; flaw++)
        if (!*before->flaws[flaw].reason && count_flaw(&inquiry->outcome, flaw))
            inquiry->flaw = flaw;
}

static bpt_status show_operation(Theirs *theirs, size_t step, Frame *frame, bpt_error *error)
{
    Result after, before = {.outcome.verdict = PASSED};
    BPT_TRY(run_to(theirs, step, &after, error));
    if (after.glance.health >= HEALTH_FLAW && step > 1)
        BPT_TRY(run_to(theirs, step - 1, &before, error));
    Connection connection = theirs->connection;
    Case inquiry = {&theirs->bench,
                    &connection,
                    start_of(theirs),
                    FLAW_COUNT,
                    .log = {theirs->log.items, step, step},
                    .outcome = after.outcome,
                    .repeatable = true};
    blame_new_flaw(&inquiry, &before.outcome);
    Account account = {&inquiry, before.outcome.verdict != PASSED, new_path(theirs),
                       new_path(theirs)};
    /* Naming a function takes another run, which only a new fault is worth. */
    connection.build.is_traced &= is_new_fault(&account);
    theirs->source.reached = step;
    give_account(&account, frame);
    BPT_TRY(bpt_check_cancel(&theirs->source.cancelled, error));
    return *frame->picture.path.text ? BPT_OK : picture_start(theirs, &frame->picture, error);
}

static bpt_status show(StepSource *source, size_t step, Frame *frame, bpt_error *error)
{
    Theirs *theirs = (Theirs *)source;
    if (step < theirs->log.count)
        frame->next_operation = op_word(&theirs->log.items[step]);
    if (step == 0)
        return show_start(theirs, &frame->picture, error);
    const Op *op = &theirs->log.items[step - 1];
    BPT_TRY(show_operation(theirs, step, frame, error));
    frame->operation = op_word(op);
    frame->has_key = op->kind <= OP_FIND;
    frame->key = bpt_key_from_int(frame->picture.format.key_type, op->key);
    return BPT_OK;
}

static void close_theirs(StepSource *source)
{
    Theirs *theirs = (Theirs *)source;
    if (theirs->is_connected && theirs->connection.engine.failure)
        say_why_unconnected(&theirs->connection, theirs->settings.engine);
    close_bench(&theirs->bench);
    free_connection(&theirs->connection);
    bpt_model_free(&theirs->start.records);
    free(theirs->log.items);
    free(theirs);
}

static bpt_status take_start(Theirs *theirs, bpt_error *error)
{
    CliText copy = new_path(theirs);
    bpt_format format;
    BPT_TRY(copy_start(&theirs->settings, copy.text, &format, error));
    bpt_status status = load_start(&theirs->bench, copy.text, &format, &theirs->start, error);
    if (status == BPT_DAMAGED)
        return bpt_fail_at(error, status, "%s is damaged already", theirs->settings.start);
    return status == BPT_OK ? BPT_OK : blame_original(&theirs->settings, copy.text, status, error);
}

bpt_status open_their_engine(StepSource **source, const ReplaySettings *settings, bpt_error *error)
{
    Theirs *theirs = cli_need(calloc(1, sizeof *theirs));
    const bpt_format *format = settings->table.format;
    double timeout = (double)settings->timeout;
    *source = &theirs->source;
    theirs->source = (StepSource){
        connect_theirs,  glance_at, show, NULL, close_theirs, .checked_singly = CHECKED_SINGLY,
        .may_stop = true};
    theirs->settings = *settings;
    theirs->connection.engine = (Engine){"engine", settings->engine, .command = NULL};
    theirs->bench = (Bench){
        &hanyang_course,
        .limits = {timeout, FILE_LIMIT, (uint64_t)2 << 30, FILE_LIMIT, &theirs->source.cancelled,
                   .step_seconds = timeout, .wrapper = settings->wrapper},
        .reference = format ? *format : bpt_format_table(BPT_SLOTTED, 0, 0), .forced = format};
    if (format && bpt_has_record_ids(format))
        return bpt_fail(error, BPT_INVALID, "engines work on tables, not on BadgerDB indexes");
    BPT_TRY(load_log(settings->log, settings->text, &theirs->log, error));
    theirs->source.length = theirs->log.count;
    BPT_TRY(open_bench(&theirs->bench, NULL, error));
    return settings->start ? take_start(theirs, error) : BPT_OK;
}
