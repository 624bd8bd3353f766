/* Playing the matrix a workload at a time, so that scratch space stays small. */
#include "bptcross/matrix/matrix.h"

#include "common/parallel.h"

/* What one writer made of the current workload. */
typedef struct {
    bool attempted, usable;
    Log log;
    Outcome outcome;
    StartTable start;
    Log follow_up;
} WrittenTable;

typedef struct {
    Matrix *matrix;
    const Workload *workload; /* NULL in the round of existing tables */
    const char *name;
    Log log;
    WrittenTable
        *written;      /* by team; then, by reader, the reference's file in that reader's format */
    Outcome *readings; /* by writer, then reader */
    size_t done;
    bpt_error failure;
} Round;

static CliText scratch_file(const Round *round, const char *kind, size_t index)
{
    return join_path(round->matrix->runner->scratch, bpt_wordf("%s%zu.db", kind, index).text);
}

static void show_progress(Round *round, const char *doing, size_t total)
{
    report_progress(round->matrix->runner, "%s: %s, %zu of %zu", round->name, doing, ++round->done,
                    total);
}

static void fail_cell(Round *round, PairResult *cell, PartyAtFault fault, const Outcome *outcome)
{
    if (outcome->verdict == NOT_RUN)
        bpt_fail(&round->failure, BPT_IO, "%s", outcome->reason);
    cell->fault = fault;
    cell->verdict = outcome->verdict;
    cell->workload = round->name;
    cell->reason = cli_need(strdup(outcome->reason));
}

/* The file still stores what a flagging engine has deleted, but those records are not there. */
static void forget_flagged(WrittenTable *written)
{
    bpt_model logged = {0};
    apply_ops(&logged, ops_of(&written->log, written->log.count), 0);
    for (size_t i = 0; i < logged.capacity; i++)
        if (logged.entries[i].used && !logged.entries[i].live)
            bpt_model_apply(&written->start.records,
                            &(bpt_op){BPT_OP_DELETE, logged.entries[i].key, .origin = 0}, NULL);
    bpt_model_free(&logged);
}

static void write_table(Round *round, const Engine *engine, size_t index)
{
    const Runner *runner = round->matrix->runner;
    WrittenTable *written = &round->written[index];
    CliText path = scratch_file(round, "written", index);
    bpt_error error;
    written->attempted = true;
    if (!engine->table) {
        written->log = copy_log(ops_of(&round->log, round->log.count));
        if (engine->flags_deletes) /* as the course's program does before a file is handed on */
            CLI_PUSH(written->log, ((Op){.kind = OP_REORGANIZE}));
        fit_log(&written->log, engine->abilities);
        written->outcome = run_trial(
            runner, &(Trial){engine, ops_of(&written->log, written->log.count), .keep = path.text});
    }
    if (written->outcome.verdict != PASSED)
        return;
    bpt_status status = load_start(runner, engine->table ? engine->table : path.text,
                                   likely_format(runner, engine), &written->start, &error);
    written->usable = status == BPT_OK;
    if (written->usable && written->outcome.dead_records > 0)
        forget_flagged(written);
    if (written->usable)
        written->follow_up = round->matrix->settings->course->make_follow_up(
            &written->start.records, round->matrix->settings->workloads.seed);
    else
        conclude(&written->outcome,
                 status == BPT_DAMAGED       ? DAMAGED
                 : status == BPT_NOT_A_TABLE ? UNREADABLE
                                             : NOT_RUN,
                 "%s", error.message);
}

static void write_one(void *context, size_t index)
{
    Round *round = context;
    const MatrixRow *row = &round->matrix->rows[index];
    const Engine *engine = row->engine;
    if (round->workload ? !engine->table && row->alone.verdict != TIMED_OUT &&
                              !(round->workload->needs & ~engine->abilities)
                        : engine->table != NULL)
        write_table(round, engine, index);
}

/* Unless the user says what the format should be, no engine is blamed for not reading another. */
static void write_for_reader(void *context, size_t index)
{
    Round *round = context;
    const Matrix *matrix = round->matrix;
    const MatrixRow *reader = &matrix->rows[index];
    Engine reference = *matrix->rows[0].engine;
    reference.has_format = true;
    reference.format = reader->format;
    set_deletion_trait(&reference.format, 0); /* files are handed on without deleted records */
    if (round->written[0].usable && !matrix->settings->format.given && reader->has_format &&
        can_read(reader) &&
        strcmp(bpt_format_name(&reference.format).text,
               bpt_format_name(&matrix->runner->reference).text) != 0)
        write_table(round, &reference, matrix->count + index);
}

static const WrittenTable *written_for(const Round *round, size_t writer, size_t reader)
{
    const WrittenTable *own = &round->written[round->matrix->count + reader];
    return writer == 0 && own->usable ? own : &round->written[writer];
}

static void note_writer(void *context, size_t index)
{
    Round *round = context;
    MatrixRow *row = &round->matrix->rows[index];
    WrittenTable *written = &round->written[index];
    const bpt_format *format = &written->start.format;
    show_progress(round, "writing", round->matrix->count);
    if (written->usable && (!row->has_format || row->format.open & ~format->open)) {
        row->format = *format;
        row->has_format = true;
    }
    if (written->outcome.warning)
        strings_add(&row->connection->warnings, "%s", written->outcome.warning);
    /* A flaw spoils no file, so it fails only the engine's own cell. */
    PairResult *cell = written->usable ? &row->readers[index] : &row->alone;
    count_any_flaw(&written->outcome);
    if (written->outcome.verdict == PASSED || cell->fault)
        return;
    fail_cell(round, cell, FAULT_WRITER, &written->outcome);
    if (row->engine->command && round->failure.status == BPT_OK)
        keep_failure_files(round->matrix,
                           &(FailureFiles){bpt_wordf("%s-%s", row->engine->name, round->name).text,
                                           row->engine, ops_of(&written->log, written->log.count),
                                           NULL, scratch_file(round, "written", index).text},
                           cell);
}

/* One failure settles a pair, which also keeps an engine that hangs from taking all day. */
static bool is_due(const Round *round, size_t writer, size_t reader)
{
    const MatrixRow *rows = round->matrix->rows;
    return round->written[writer].usable && can_read(&rows[reader]) &&
           !rows[writer].readers[reader].fault;
}

static void read_one(void *context, size_t index)
{
    Round *round = context;
    const Matrix *matrix = round->matrix;
    size_t writer = index / matrix->count, reader = index % matrix->count;
    const WrittenTable *written = written_for(round, writer, reader);
    if (!is_due(round, writer, reader))
        return;
    const Engine *engine = matrix->rows[reader].engine;
    Log log = copy_log(ops_of(&written->follow_up, written->follow_up.count));
    fit_log(&log, engine->abilities);
    round->readings[index] = run_trial(
        matrix->runner, &(Trial){engine, ops_of(&log, log.count), &written->start, .keep = NULL});
    free(log.items);
}

/* The earlier failure that this one only repeats: by the same reader, or the same difference. */
static const PairResult *first_like(const Matrix *matrix, const PairResult *cell, size_t reader)
{
    for (size_t i = 0; i < matrix->count * matrix->count; i++) {
        const PairResult *other = &matrix->rows[i / matrix->count].readers[i % matrix->count];
        if (other != cell && other->fault == cell->fault && !other->same_as &&
            (cell->fault == FAULT_FORMAT
                 ? cell->difference && strcmp(other->difference, cell->difference) == 0
                 : i % matrix->count == reader))
            return other;
    }
    return NULL;
}

static void note_reader(void *context, size_t index)
{
    Round *round = context;
    Matrix *matrix = round->matrix;
    size_t writer = index / matrix->count, reader = index % matrix->count;
    const WrittenTable *written = written_for(round, writer, reader);
    PairResult *cell = &matrix->rows[writer].readers[reader];
    show_progress(round, "reading", matrix->count * matrix->count);
    if (!is_due(round, writer, reader))
        return;
    if (round->readings[index].verdict == PASSED) {
        cell->passed++;
        return;
    }
    bool of_layout = false;
    cell->difference =
        writer == reader || !matrix->rows[reader].has_format
            ? NULL
            : format_difference(written->start.path.text, &matrix->rows[reader].format, &of_layout);
    if (writer != reader && !cell->difference && written->outcome.dead_records > 0)
        cell->difference = formatted("the file has deleted records that are only flagged");
    /* A mere quirk of the file is no excuse for a reader that cannot even handle its own. */
    bool excused = of_layout || (cell->difference && !matrix->rows[reader].alone.fault);
    fail_cell(round, cell, excused ? FAULT_FORMAT : FAULT_READER, &round->readings[index]);
    cell->same_as = first_like(matrix, cell, reader);
    bpt_word label = bpt_wordf("%s-%s-%s", matrix->rows[writer].engine->name,
                               matrix->rows[reader].engine->name, round->name);
    if (round->failure.status == BPT_OK && !cell->same_as && !matrix->rows[reader].engine->failure)
        keep_failure_files(matrix,
                           &(FailureFiles){label.text, matrix->rows[reader].engine,
                                           ops_of(&written->follow_up, written->follow_up.count),
                                           written->start.path.text, NULL},
                           cell);
}

bpt_status run_workload(Matrix *matrix, const Workload *workload, bpt_error *error)
{
    uint64_t jobs = matrix->runner->jobs;
    Round round = {matrix, workload, workload ? workload->name : "existing",
                   .written = cli_need(calloc(2 * matrix->count, sizeof(WrittenTable))),
                   .readings = cli_need(calloc(matrix->count * matrix->count, sizeof(Outcome)))};
    if (workload)
        round.log = matrix->settings->course->make_workload(
            workload, matrix->settings->workloads.seed, matrix->values);
    run_jobs(&(Jobs){write_one, note_writer, &round, jobs}, matrix->count);
    run_jobs(&(Jobs){write_for_reader, NULL, &round, jobs}, matrix->count);
    round.done = 0;
    run_jobs(&(Jobs){read_one, note_reader, &round, jobs}, matrix->count * matrix->count);
    for (size_t i = 0; i < 2 * matrix->count; i++) {
        remove(scratch_file(&round, "written", i).text);
        bpt_model_free(&round.written[i].start.records);
        free(round.written[i].log.items);
        free(round.written[i].follow_up.items);
    }
    free(round.written);
    free(round.readings);
    free(round.log.items);
    *error = round.failure;
    return *matrix->runner->limits.cancel ? bpt_fail(error, BPT_CANCELLED, "interrupted")
                                          : round.failure.status;
}
