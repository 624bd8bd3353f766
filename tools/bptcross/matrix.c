/* Running the matrix, a workload at a time so that scratch space stays small. */
#include "bptcross/matrix.h"

/* What one writer made of the current workload. */
typedef struct {
    bool attempted, usable;
    Outcome outcome;
    Start start;
    Log follow_up;
} Written;

typedef struct {
    Matrix *matrix;
    const char *workload;
    Log log; /* empty in the round of existing tables */
    Written *written;
    Outcome *readings; /* by writer, then reader */
    size_t done;
    bpt_error failure;
} Round;

const Cell *cell_of(const Matrix *matrix, size_t writer, size_t reader)
{
    const Team *team = &matrix->teams[writer];
    return team->alone.fault && team->readers[reader].fault != FAULT_FORMAT
               ? &team->alone
               : &team->readers[reader];
}

static CliText scratch_file(const Round *round, const char *kind, size_t index)
{
    return join_path(round->matrix->bench->scratch, bpt_wordf("%s%zu.db", kind, index).text);
}

static void show_progress(Round *round, const char *doing, size_t total)
{
    cli_progress(
        bpt_wordf("%s: %s, %zu of %zu", round->workload, doing, ++round->done, total).text);
}

static void fail_cell(Round *round, Cell *cell, Fault fault, const Outcome *outcome)
{
    if (outcome->verdict == BROKEN_BENCH)
        bpt_fail(&round->failure, BPT_IO, "%s", outcome->reason);
    cell->fault = fault;
    cell->verdict = outcome->verdict;
    cell->workload = round->workload;
    cell->reason = cli_need(strdup(outcome->reason));
}

static void write_one(void *context, size_t index)
{
    Round *round = context;
    const Matrix *matrix = round->matrix;
    const Team *team = &matrix->teams[index];
    Written *written = &round->written[index];
    CliText path = scratch_file(round, "written", index);
    bpt_error error;
    written->attempted = (round->log.count == 0) == (team->engine->table != NULL) &&
                         team->alone.verdict != TIMED_OUT;
    if (written->attempted && !team->engine->table)
        written->outcome =
            run_trial(matrix->bench, &(Trial){team->engine, ops_of(&round->log, round->log.count),
                                              NULL, path.text, NULL});
    if (!written->attempted || written->outcome.verdict != PASSED)
        return;
    bpt_status status =
        load_start(matrix->bench, team->engine->table ? team->engine->table : path.text,
                   &written->start, &error);
    written->usable = status == BPT_OK;
    if (written->usable) {
        written->follow_up = make_follow_up(&written->start.records, matrix->settings->seed);
    } else {
        written->outcome.verdict = status == BPT_DAMAGED       ? DAMAGED
                                   : status == BPT_NOT_A_TABLE ? UNREADABLE
                                                               : BROKEN_BENCH;
        snprintf(written->outcome.reason, sizeof written->outcome.reason, "%s", error.message);
    }
}

static void note_writer(void *context, size_t index)
{
    Round *round = context;
    Team *team = &round->matrix->teams[index];
    const Written *written = &round->written[index];
    const bpt_format *format = &written->start.format;
    show_progress(round, "writing", round->matrix->count);
    if (written->usable && (!team->has_format || team->format.open & ~format->open)) {
        team->format = *format;
        team->has_format = true;
    }
    if (!written->attempted || written->usable || team->alone.fault)
        return;
    fail_cell(round, &team->alone, FAULT_WRITER, &written->outcome);
    if (!team->engine->table && round->failure.status == BPT_OK)
        keep_evidence(round->matrix,
                      &(Evidence){bpt_wordf("%s-%s", team->engine->name, round->workload).text,
                                  team->engine, ops_of(&round->log, round->log.count), NULL,
                                  scratch_file(round, "written", index).text},
                      &team->alone);
}

/* One failure settles a pair, which also keeps an engine that hangs from taking all day. */
static bool is_due(const Round *round, size_t writer, size_t reader)
{
    const Team *teams = round->matrix->teams;
    return round->written[writer].usable && can_read(&teams[reader]) &&
           !teams[writer].readers[reader].fault;
}

static void read_one(void *context, size_t index)
{
    Round *round = context;
    const Matrix *matrix = round->matrix;
    size_t writer = index / matrix->count, reader = index % matrix->count;
    const Written *written = &round->written[writer];
    CliText path = scratch_file(round, "read", index);
    if (!is_due(round, writer, reader))
        return;
    Trial trial = {matrix->teams[reader].engine,
                   ops_of(&written->follow_up, written->follow_up.count), &written->start,
                   path.text, NULL};
    round->readings[index] = run_trial(matrix->bench, &trial);
    if (round->readings[index].verdict == PASSED)
        remove(path.text);
}

/* The ways in which the file is not what the reader writes, or NULL. */
static char *format_difference(const Start *start, const Team *reader, bool *of_layout)
{
    char text[1024] = "";
    bpt_image image;
    bpt_report report = {0};
    if (reader->has_format &&
        bpt_image_open(&image, start->path.text, &(bpt_image_options){.prefer = &reader->format},
                       NULL) == BPT_OK) {
        bpt_check(&image, &(bpt_check_options){.expect = &reader->format, .keep = 1}, &report,
                  NULL);
        bpt_image_close(&image);
    }
    for (size_t i = 0; i < report.findings.count; i++) {
        const bpt_finding *finding = &report.findings.items[i];
        bool order_unknown = finding->code == BPT_COMPAT_KEY_ORDER &&
                             reader->format.open & BPT_TRAIT_UNSIGNED_KEYS &&
                             start->format.key_type == BPT_KEY_I64;
        if (!bpt_code_in_family(finding->code, "compat") || order_unknown)
            continue;
        *of_layout |= finding->code <= BPT_COMPAT_LAYOUT;
        bpt_append(text, sizeof text, "%s%s", *text ? ". Also " : "", finding->message);
    }
    bpt_report_free(&report);
    return *text ? cli_need(strdup(text)) : NULL;
}

static void note_reader(void *context, size_t index)
{
    Round *round = context;
    Matrix *matrix = round->matrix;
    size_t writer = index / matrix->count, reader = index % matrix->count;
    const Written *written = &round->written[writer];
    Cell *cell = &matrix->teams[writer].readers[reader];
    show_progress(round, "reading", matrix->count * matrix->count);
    if (!is_due(round, writer, reader))
        return;
    if (round->readings[index].verdict == PASSED) {
        cell->passed++;
        return;
    }
    bool of_layout = false;
    cell->difference = writer == reader
                           ? NULL
                           : format_difference(&written->start, &matrix->teams[reader], &of_layout);
    /* A mere quirk of the file is no excuse for a reader that cannot even handle its own. */
    bool excused = of_layout || (cell->difference && !matrix->teams[reader].alone.fault);
    fail_cell(round, cell, excused ? FAULT_FORMAT : FAULT_READER, &round->readings[index]);
    CliText result = scratch_file(round, "read", index);
    bpt_word label = bpt_wordf("%s-%s-%s", matrix->teams[writer].engine->name,
                               matrix->teams[reader].engine->name, round->workload);
    if (round->failure.status == BPT_OK)
        keep_evidence(matrix,
                      &(Evidence){label.text, matrix->teams[reader].engine,
                                  ops_of(&written->follow_up, written->follow_up.count),
                                  written->start.path.text, result.text},
                      cell);
    remove(result.text);
}

static bpt_status play_round(Matrix *matrix, const Workload *workload, bpt_error *error)
{
    Round round = {matrix, workload ? workload->name : "existing",
                   .written = cli_need(calloc(matrix->count, sizeof(Written))),
                   .readings = cli_need(calloc(matrix->count * matrix->count, sizeof(Outcome)))};
    if (workload)
        round.log = make_workload(workload, matrix->settings->seed,
                                  matrix->all_fixed ? BPT_FIXED : BPT_SLOTTED);
    run_jobs(&(Jobs){write_one, note_writer, &round, matrix->settings->jobs}, matrix->count);
    round.done = 0;
    run_jobs(&(Jobs){read_one, note_reader, &round, matrix->settings->jobs},
             matrix->count * matrix->count);
    for (size_t i = 0; i < matrix->count; i++) {
        remove(scratch_file(&round, "written", i).text);
        bpt_model_free(&round.written[i].start.records);
        free(round.written[i].follow_up.items);
    }
    free(round.written);
    free(round.readings);
    free(round.log.items);
    *error = round.failure;
    return *matrix->bench->limits.cancel ? bpt_fail(error, BPT_CANCELLED, "interrupted")
                                         : round.failure.status;
}

static void probe_one(void *context, size_t index)
{
    Matrix *matrix = context;
    Team *team = &matrix->teams[index];
    if (!team->engine->command)
        return;
    Outcome outcome = probe(matrix->bench, team->engine);
    team->has_format = outcome.has_format;
    team->format = outcome.format;
    team->alone.verdict = outcome.verdict == NOT_STARTED ? NOT_STARTED : PASSED;
    if (outcome.verdict == NOT_STARTED)
        cli_message("%s: %s", team->engine->name, outcome.reason);
}

/* The base and the magic number tell the year. Any other trait is an engine's own deviation. */
static void choose_reference(Matrix *matrix)
{
    size_t best = 0;
    for (const Team *team = matrix->teams; team < matrix->teams + matrix->count; team++) {
        size_t votes = 0;
        for (const Team *other = matrix->teams;
             team->has_format && other < matrix->teams + matrix->count; other++)
            votes += other->has_format && other->format.base == team->format.base &&
                     other->format.magic == team->format.magic;
        if (votes > best && !matrix->settings->format.given)
            matrix->bench->reference = bpt_format_table(
                team->format.base, team->format.traits & BPT_TRAIT_MAGIC, team->format.magic);
        best = bpt_max(best, votes);
    }
    matrix->all_fixed = matrix->bench->reference.base == BPT_FIXED;
    for (size_t i = 0; i < matrix->count; i++)
        matrix->all_fixed &=
            !matrix->teams[i].has_format || matrix->teams[i].format.base == BPT_FIXED;
}

static int32_t play(Matrix *matrix)
{
    bpt_error error;
    size_t started = 0, commands = 0;
    run_jobs(&(Jobs){probe_one, NULL, matrix, matrix->settings->jobs}, matrix->count);
    for (const Team *team = matrix->teams; team < matrix->teams + matrix->count; team++) {
        commands += team->engine->command != NULL;
        started += team->engine->command && team->alone.verdict != NOT_STARTED;
    }
    if (commands > 0 && started == 0)
        return EXIT_FAILED;
    choose_reference(matrix);
    for (size_t i = 0; i <= workload_count; i++)
        if ((i == workload_count || is_selected(matrix->settings, &workloads[i])) &&
            play_round(matrix, i < workload_count ? &workloads[i] : NULL, &error) != BPT_OK)
            return cli_fail(&error);
    cli_progress(NULL);
    (matrix->settings->json ? print_matrix_json : print_matrix)(matrix);
    int32_t status = started < commands ? EXIT_FAILED : EXIT_FINE;
    for (size_t i = 0; i < matrix->count * matrix->count; i++)
        status |=
            cell_of(matrix, i / matrix->count, i % matrix->count)->fault ? EXIT_FAULTS : EXIT_FINE;
    return matrix->settings->junit && write_junit(matrix, matrix->settings->junit, &error) != BPT_OK
               ? status | cli_fail(&error)
               : status;
}

static void free_cell(Cell *cell)
{
    free(cell->reason);
    free(cell->difference);
    free(cell->repeat);
    free(cell->result);
}

int32_t run_matrix(const Settings *settings, Bench *bench, Engine *engines, size_t count)
{
    Matrix matrix = {settings, bench, cli_need(calloc(count, sizeof(Team))), count, NULL, false};
    for (size_t i = 0; i < count; i++)
        matrix.teams[i] = (Team){&engines[i], .readers = cli_need(calloc(count, sizeof(Cell)))};
    int32_t status = play(&matrix);
    for (Team *team = matrix.teams; team < matrix.teams + count; team++) {
        for (size_t i = 0; i < count; i++)
            free_cell(&team->readers[i]);
        free_cell(&team->alone);
        free(team->readers);
    }
    free(matrix.teams);
    free(matrix.kept_in);
    return status;
}
