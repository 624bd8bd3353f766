/* Running a whole log, with its reopenings, and judging the result. */

#include "engine/run.h"
#include "format/deleted.h"

const bpt_format *likely_format(const Runner *runner, const Engine *engine)
{
    return engine->has_format ? &engine->format : &runner->reference;
}

static size_t resumed_at(const Trial *trial)
{
    return trial->resume ? trial->resume->count : 0;
}

static bpt_status lay_out_files(const Trial *trial, const char *folder, bpt_error *error)
{
    CliText table = join_path(folder, engine_file(trial->engine, 0).text);
    if (!trial->resume && (!trial->start || (trial->uses_up_start &&
                                             rename(trial->start->path.text, table.text) == 0)))
        return BPT_OK;
    if (!trial->resume)
        return copy_file(trial->start->path.text, table.text, error);
    Strings names = list_folder(trial->resume->folder.text);
    bpt_status status = BPT_OK;
    for (size_t i = 0; i < names.count && status == BPT_OK; i++) {
        CliText from = join_path(trial->resume->folder.text, names.items[i]);
        if (is_regular_file(from.text))
            status = copy_file(from.text, join_path(folder, names.items[i]).text, error);
    }
    strings_free(&names);
    return status;
}

void start_model(bpt_model *model, const Engine *engine, const StartTable *start)
{
    if (start && bpt_model_copy(model, BPT_KEY_I64, &start->records, BPT_KEY_I64, NULL) != BPT_OK)
        cli_need(NULL);
    if (!start && engine->abilities & IS_INDEX)
        apply_ops(model, (Ops){&(Op){FIRST_KEY, OP_INSERT, .size = 0}, 1}, 0);
}

static Ops session_from(Ops ops, size_t first, size_t longest)
{
    Ops part = {ops.items ? ops.items + first : NULL, 0};
    while (part.items && first + part.count < ops.count && part.count < longest &&
           part.items[part.count].kind != OP_REOPEN)
        part.count++;
    return part;
}

static void run_sessions(const Runner *runner, const Session *session, Ops ops, size_t longest,
                         Run *run, Outcome *outcome)
{
    for (size_t first = 0; first <= ops.count && outcome->verdict == PASSED;) {
        Ops part = session_from(ops, first, longest);
        size_t printed = run->output.count;
        bool is_told = session->engine->abilities & IS_INDEX && ops.items &&
                       first + part.count < ops.count &&
                       ops.items[first + part.count].kind == OP_REOPEN; /* or it does not close */
        run_session(runner, session, (Ops){part.items, part.count + is_told}, run, outcome);
        if (outcome->verdict != PASSED && session->engine->abilities & CAN_ACKNOWLEDGE) {
            bpt_bytes output = bytes_of_text(&run->output);
            size_t done = count_done((bpt_bytes){output.data + printed, output.size - printed});
            outcome->noticed_at = first + bpt_min(done + 1, part.count + is_told);
        }
        first += part.count + (part.count < longest); /* past the reopening, or the end */
    }
    translate_answers(&session->engine->dialect, ops, &run->output);
}

/* Each find gets the size of the value that it should find, as a number after its key. */
static Log with_sizes(const Trial *trial)
{
    Log log = copy_log(trial->ops);
    bpt_model models[MAX_TABLES] = {{0}};
    start_model(models, trial->engine, trial->start);
    for (size_t i = 0; i < log.count; i++) {
        Op *op = &log.items[i];
        apply_ops(&models[op->table], (Ops){op, 1}, op->table);
        const bpt_model_entry *entry = bpt_model_find(&models[op->table], plain_op(op, 0).key);
        if (op->kind == OP_FIND && entry && entry->live)
            op->size =
                (uint8_t)snprintf((char *)op->value, sizeof op->value, "%u", entry->value_size);
    }
    for (size_t i = 0; i < MAX_TABLES; i++)
        bpt_model_free(&models[i]);
    return log;
}

static void run_engine(const Runner *runner, const Trial *trial, const char *folder, size_t longest,
                       Run *run, Outcome *outcome)
{
    const Engine *engine = trial->engine;
    CliText table = join_path(folder, engine_file(engine, 0).text);
    bpt_format format = writable_format(likely_format(runner, engine));
    bpt_table_options options = {trial->start ? NULL : &format, .create = true};
    bpt_error error;
    Log sized = engine->abilities & WANTS_SIZES ? with_sizes(trial) : (Log){0};
    const Op *all = sized.count ? sized.items : trial->ops.items;
    Ops ops = {all ? all + resumed_at(trial) : NULL, trial->ops.count - resumed_at(trial)};
    double began = awake_seconds();
    if (lay_out_files(trial, folder, &error) != BPT_OK)
        conclude(outcome, NOT_RUN, "%s", error.message);
    else if (engine->command)
        run_sessions(runner, &(Session){engine, folder, trial->exports}, ops, longest, run,
                     outcome);
    else if (run_reference(table.text, &options, ops, &run->output, &error) != BPT_OK)
        conclude(outcome, CRASHED, "%s", error.message);
    outcome->noticed_at += outcome->noticed_at ? resumed_at(trial) : 0;
    find_rule_breaks(ops, bytes_of_text(&run->output), outcome);
    outcome->usage = usage_of(run);
    outcome->seconds = awake_seconds() - began;
    free(sized.items);
}

/* Whether there is such an operation after the last delete. */
static bool has_since_deleting(Ops ops, OpKind kind)
{
    for (size_t i = ops.count; i-- > 0 && ops.items[i].kind != OP_DELETE;)
        if (ops.items[i].kind == kind)
            return true;
    return false;
}

static Expectation expect(const Runner *runner, const Trial *trial, uint8_t table)
{
    const Engine *engine = trial->engine;
    const StartTable *start = table == 0 ? trial->start : NULL;
    /* A file must stay in its format, unless it came empty and had yet to show one. */
    const bpt_format *format = start && start->records.live > 0 ? &start->format : runner->forced;
    if (engine->abilities & IS_INDEX)
        format = &engine->format;
    uint32_t trait = (likely_format(runner, engine)->traits | (format ? format->traits : 0)) &
                     BPT_DELETION_TRAITS;
    bool is_tidied = has_since_deleting(trial->ops, OP_REORGANIZE);
    return (Expectation){.reading = {format, likely_format(runner, engine), BPT_INSPECT},
                         .deletion_trait = is_tidied ? 0 : trait,
                         .may_keep_deleted = engine->flags_deletes && !trait && !is_tidied,
                         .spare_pages = engine->spare_pages + (start ? start->lost_pages : 0)};
}

/* Returns the table that is at fault, or else the one to keep. */
static uint8_t judge(const Runner *runner, const Trial *trial, const char *folder, const Run *run,
                     Outcome *outcome)
{
    bpt_model models[MAX_TABLES] = {{0}};
    bpt_report own = {0}, *report = trial->report ? trial->report : &own;
    uint8_t table = 0;
    start_model(models, trial->engine, trial->start);
    judge_answers(trial->ops, resumed_at(trial), bytes_of_text(&run->output),
                  trial->engine->abilities & CAN_ACKNOWLEDGE, models, outcome);
    /* A fault in the file says more than the wrong answer that it leads to, so it replaces that. */
    for (size_t turn = 1; turn <= MAX_TABLES; turn++) {
        table = (uint8_t)((trial->table + turn) % MAX_TABLES);
        CliText path = join_path(folder, engine_file(trial->engine, table).text);
        Expectation expected = expect(runner, trial, table);
        expected.path = path.text;
        expected.model = &models[table];
        bpt_report_free(report);
        bool is_known = trial->engine->has_format || !(trial->engine->abilities & IS_INDEX);
        if (is_known && (table == 0 || models[table].used > 0))
            judge_file(&expected, report, outcome);
        if (outcome->verdict != PASSED && outcome->verdict != WRONG_ANSWER)
            break;
    }
    bpt_report_free(&own);
    for (size_t i = 0; i < MAX_TABLES; i++)
        bpt_model_free(&models[i]);
    return table;
}

/*
 * The assignment does not say what becomes of the old tree's pages. A program may reorganize
 * whenever it quits, which shows in that even its smallest table has such pages.
 */
static void excuse_reorganizing(const Trial *trial, Outcome *outcome)
{
    bool reorganizes = trial->engine->dialect.quit && trial->engine->spare_pages > 0;
    for (size_t i = 0; i < trial->ops.count; i++)
        reorganizes |= trial->ops.items[i].kind == OP_REORGANIZE;
    if (reorganizes && *outcome->flaws[FLAW_LEAK].reason) {
        *outcome->flaws[FLAW_LEAK].reason = '\0';
        outcome->warning = "after reorganizing, pages are neither in the tree nor on the free list";
    }
}

static void gather_files(const char *from, const char *to)
{
    Strings names = list_folder(from);
    for (size_t i = 0; i < names.count; i++)
        if (starts_with(names.items[i], GATHERED) &&
            is_regular_file(join_path(from, names.items[i]).text))
            rename(join_path(from, names.items[i]).text,
                   join_path(to, bpt_wordf("%s.%s", names.items[i], base_name(from)).text).text);
    strings_free(&names);
}

static Outcome attempt(const Runner *runner, const Trial *trial, size_t longest_session, Run *run)
{
    Outcome outcome = {PASSED, .reason = ""};
    CliText folder;
    bpt_error error;
    if (make_run_folder(runner, trial->engine, &folder, &error) != BPT_OK) {
        conclude(&outcome, NOT_RUN, "%s", error.message);
        return outcome;
    }
    run_engine(runner, trial, folder.text, longest_session, run, &outcome);
    uint8_t table =
        outcome.verdict == PASSED ? judge(runner, trial, folder.text, run, &outcome) : trial->table;
    if (trial->engine->has_own_layout && outcome.verdict >= UNREADABLE &&
        outcome.verdict <= WRONG_RECORDS)
        conclude(&outcome, UNREADABLE,
                 "its file is in no format of the course, though it can read "
                 "the file itself; compare its structs with bpt-formats(5)");
    if (outcome.verdict != PASSED &&
        check_machine(runner, trial->engine->is_built, &error) != BPT_OK)
        conclude(&outcome, NOT_RUN, "%s", error.message);
    excuse_reorganizing(trial, &outcome);
    if (is_regular_file(join_path(folder.text, "bptcross-unaligned").text)) /* from nosync.c */
        outcome.warning = "it opens its file with O_DIRECT, but writes from a buffer that is not "
                          "aligned to 512 bytes; most Linux disks refuse that, so it was tested "
                          "without O_DIRECT; use posix_memalign";
    if (trial->gather)
        gather_files(folder.text, trial->gather);
    CliText path = join_path(folder.text, engine_file(trial->engine, table).text);
    if (trial->keep && !(is_regular_file(path.text) && rename(path.text, trial->keep) == 0))
        remove(trial->keep);
    if (trial->save && outcome.verdict == PASSED) {
        remove_tree(trial->save->folder.text);
        trial->save->count =
            rename(folder.text, trial->save->folder.text) == 0 ? trial->ops.count : 0;
    }
    remove_tree(folder.text);
    return outcome;
}

static bool ran_out_of_memory(const Runner *runner, const Run *run, const Outcome *outcome)
{
    return outcome->verdict == CRASHED && runner->limits.memory > 0 &&
           run->peak_memory > runner->limits.memory / 4 * 3;
}

/* Many engines never free a page that they have read. Short runs show whether that is all. */
static Outcome attempt_within_memory(const Runner *runner, const Trial *trial, Run *run)
{
    Outcome outcome = attempt(runner, trial, SIZE_MAX, run);
    bool retries = ran_out_of_memory(runner, run, &outcome) && trial->ops.count > SHORT_SESSION;
    if (retries) {
        free_run(run);
        outcome = attempt(runner, trial, SHORT_SESSION, run);
    }
    if (retries && !ran_out_of_memory(runner, run, &outcome))
        outcome.warning =
            "it runs out of memory in a long run, so it was restarted from time to time; "
            "free each page that you allocate";
    if (ran_out_of_memory(runner, run, &outcome) && run->ending == END_SIGNALLED)
        conclude(&outcome, OVER_LIMIT, "it used up the memory limit of %" PRIu64 " MiB",
                 runner->limits.memory >> 20);
    return outcome;
}

Outcome run_trial(const Runner *runner, const Trial *trial)
{
    Outcome outcome = {PASSED, .reason = ""};
    Run own = {0};
    if (trial->engine->failure)
        conclude(&outcome, NOT_STARTED, "%s", trial->engine->failure);
    else if (!is_abandoned(&runner->limits))
        outcome = attempt_within_memory(runner, trial, trial->run ? trial->run : &own);
    if (is_abandoned(&runner->limits))
        conclude(&outcome, NOT_RUN, "interrupted");
    free_run(&own);
    return outcome;
}
