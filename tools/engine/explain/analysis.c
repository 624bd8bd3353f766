/* Analysing the last operation: the table before and after, the engine's plan, and its trace. */

#include "common/parallel.h"
#include "common/show.h"
#include "engine/explain/steps.h"

enum {
    TRIES = 5 /* for an engine that is not repeatable */
};

typedef struct {
    const Failure *failure;
    Analysis *analysis;
    Outcome outcomes[2];
} AnalysisRuns;

static void run_to_moment(void *context, size_t moment)
{
    AnalysisRuns *runs = context;
    const Failure *failure = runs->failure;
    Analysis *analysis = runs->analysis;
    Outcome *outcome = &runs->outcomes[moment];
    const Op *op = last_op(failure);
    Run run = {0};
    if (moment == BEFORE && !op)
        return;
    Trial trial = {engine_of(failure),
                   ops_of(&failure->log, failure->log.count - (moment == BEFORE)),
                   failure->start,
                   analysis->paths[moment].text,
                   moment == AFTER ? &analysis->report : NULL,
                   .run = &run,
                   .table = op ? op->table : 0};
    for (uint32_t tries = 0; tries < (failure->repeatable ? 1 : TRIES); tries++) {
        free_run(&run);
        *outcome = run_trial(failure->runner, &trial);
        count_flaw(outcome, failure->flaw);
        if (moment == BEFORE ? outcome->verdict == PASSED
                             : same_failure(outcome, &failure->outcome))
            break;
    }
    if (moment == AFTER && has_stopped(outcome))
        analysis->messages = last_messages(&run);
    free_run(&run);
}

static void note_event(void *context, const bpt_event *event)
{
    Analysis *analysis = context;
    strings_add(&analysis->events, "%s",
                bpt_event_word(&analysis->trees[BEFORE].format, event).text);
}

/* Has libdb do the operation on the engine's own file, as it was just before. */
static bool run_in_reference(const Op *op, Analysis *analysis, bpt_merge_policy merge)
{
    const PlanLevel *leaves = analysis->has_plan ? analysis->plan.levels.items : NULL;
    bpt_format format = writable_format(&analysis->trees[BEFORE].format);
    bpt_table_options options = {&format, .create = true, .merge = merge, .trace = note_event,
                                 .context = analysis};
    Text answers = {0};
    PageView view;
    if (leaves && leaves->move == MOVE_SPLIT &&
        !bpt_has_slots(&format)) /* it may use small pages */
        options.orders.leaf = view_page(&analysis->trees[BEFORE], leaves->from, true, &view)->count;
    strings_free(&analysis->events);
    remove(analysis->paths[RIGHT].text);
    bool done =
        (analysis->trees[BEFORE].nodes.count == 0 ||
         copy_file(analysis->paths[BEFORE].text, analysis->paths[RIGHT].text, NULL) == BPT_OK) &&
        run_reference(analysis->paths[RIGHT].text, &options, (Ops){op, 1}, &answers, NULL) ==
            BPT_OK;
    free(answers.items);
    return done;
}

static void find_right_result(const Op *op, Analysis *analysis)
{
    const bpt_format *format = &analysis->trees[BEFORE].format;
    bool stayed = analysis->has_plan && analysis->plan.levels.items[0].move == MOVE_NONE;
    analysis->knows_events = run_in_reference(op, analysis, BPT_MERGE_DEFAULT);
    if (analysis->knows_events && analysis->events.count == 0 && !stayed &&
        bpt_usual_merge_policy(format) == BPT_MERGE_DELAYED)
        analysis->only_if_eager =
            run_in_reference(op, analysis, BPT_MERGE_EAGER) && analysis->events.count > 0;
    if (analysis->knows_events)
        load_tree(&analysis->trees[RIGHT], analysis->paths[RIGHT].text, format);
}

/* Whether finds before and after the operation are both answered rightly. */
static bool knows_the_change(const Failure *failure, const Op *op)
{
    Op find = {op->key, OP_FIND, .table = op->table};
    Log log = copy_log(ops_of(&failure->log, failure->log.count - 1));
    CLI_PUSH(log, find);
    CLI_PUSH(log, *op);
    CLI_PUSH(log, find);
    Outcome outcome = try_ops(failure, ops_of(&log, log.count));
    free(log.items);
    return outcome.verdict >= UNREADABLE && outcome.noticed_at == 0;
}

const bpt_model *expected_records(const Failure *failure, Analysis *analysis)
{
    uint8_t table = last_op(failure)->table;
    if (analysis->has_plan)
        return &analysis->model;
    if (table == 0)
        start_model(&analysis->model, engine_of(failure), failure->start);
    apply_ops(&analysis->model, ops_of(&failure->log, failure->log.count), table);
    return &analysis->model;
}

void read_plan(const Failure *failure, Analysis *analysis)
{
    analysis->plan = (Plan){&analysis->trees[BEFORE],
                            &analysis->trees[AFTER],
                            last_op(failure),
                            expected_records(failure, analysis),
                            engine_of(failure)->flags_deletes,
                            .new_root = 0};
    infer_plan(&analysis->plan);
    analysis->has_plan = true;
    analysis->intent = describe_plan(&analysis->plan);
}

static void derive_cause(const Failure *failure, const Op *op, Analysis *analysis)
{
    read_plan(failure, analysis);
    analysis->has_wrong_step = failure->outcome.verdict != WRONG_RESULT &&
                               failure->outcome.verdict != BROKEN_RULE &&
                               find_wrong_step(&analysis->plan, &analysis->wrong_step);
    if (analysis->has_wrong_step && analysis->wrong_step.step == STEP_UNEXPLAINED) {
        free(analysis->intent);
        analysis->intent = formatted(
            "changed %s", bpt_word_plural(analysis->plan.changed.count, "page", "pages").text);
    }
    analysis->stays_in_memory = analysis->has_wrong_step && analysis->plan.changed.count == 0 &&
                                analysis->model.live != analysis->trees[BEFORE].report.records &&
                                knows_the_change(failure, op);
    if (analysis->stays_in_memory)
        set_wrong_step(&analysis->wrong_step, (WrongStep){STEP_UNKNOWN, .is_left_out = true},
                       "no node changed in the file, not even on closing; a find shows the change, "
                       "so it stays "
                       "in memory");
    analysis->changes = describe_changes(&analysis->plan, analysis->wrong_step.page);
}

/* A trace of any other fault would put the blame on the wrong code. */
static bool shows_the_fault(const Failure *failure, const Build *build, const Trace *trace)
{
    Outcome outcome = trace->outcome;
    count_flaw(&outcome, failure->flaw);
    if (has_stopped(&failure->outcome)) /* the tracer ends a hang itself, so the verdict differs */
        return has_stopped(&outcome) && outcome.noticed_at == failure->outcome.noticed_at;
    if (!same_failure(&outcome, &failure->outcome))
        return false;
    Engine other = *engine_of(failure);
    Failure earlier = *failure;
    other.command = command_for(build);
    earlier.variant = &other;
    bool began_earlier =
        build->tracing && failure->log.count > 1 &&
        try_ops(&earlier, ops_of(&failure->log, failure->log.count - 1)).verdict != PASSED;
    free(other.command);
    return !began_earlier;
}

static bool trace_the_fault(const Failure *failure, const Build *build, const TraceRequest *request,
                            Analysis *analysis)
{
    for (uint32_t left = failure->repeatable ? 1 : TRIES; left > 0; left--) {
        analysis->why_no_suspects.status =
            trace_last_op(failure->runner, engine_of(failure), build, request, &analysis->trace,
                          &analysis->why_no_suspects);
        if (shows_the_fault(failure, build, &analysis->trace))
            return true;
        analysis->depends_on_build = build->tracing && left == 1;
        if (analysis->depends_on_build && analysis->why_no_suspects.status == BPT_OK)
            add_suspects(failure, analysis, false);
        free_trace(&analysis->trace);
    }
    return false;
}

/* Engines run at fixed addresses, as in a debugger, but not when a student starts them. */
static bool passes_at_random_addresses(const Failure *failure)
{
    Runner runner = *failure->runner;
    Failure moved = *failure;
    runner.limits.randomizes = true;
    moved.runner = &runner;
    return failure->repeatable && failure->outcome.verdict != TIMED_OUT &&
           try_ops(&moved, ops_of(&failure->log, failure->log.count)).verdict == PASSED;
}

static bool passes_without_reopening(const Failure *failure)
{
    Log log = {0};
    for (size_t i = 0; i < failure->log.count; i++)
        if (failure->log.items[i].kind != OP_REOPEN)
            CLI_PUSH(log, failure->log.items[i]);
    bool passes = failure->repeatable && log.count < failure->log.count &&
                  last_op(failure)->kind != OP_REOPEN &&
                  try_ops(failure, ops_of(&log, log.count)).verdict == PASSED;
    free(log.items);
    return passes;
}

static void trace_and_blame(const Failure *failure, Analysis *analysis)
{
    Builds *builds = builds_of(failure);
    TraceRequest request = {ops_of(&failure->log, failure->log.count), failure->start,
                            failure->outcome.verdict == TIMED_OUT,
                            analysis->trees[AFTER].format.page_size, NULL};
    analysis->depends_on_addresses = passes_at_random_addresses(failure);
    if (!builds->plain.program) {
        bpt_fail(&analysis->why_no_suspects, BPT_INVALID,
                 "give the project's folder instead, and the function is named too");
        return;
    }
    const Build *traced = traced_build(failure->runner, failure->connection, engine_of(failure));
    if (traced)
        request.profile = profile_cases(failure->runner, engine_of(failure), builds, failure->cases,
                                        has_wide_keys(failure, analysis));
    bool is_traced = traced && trace_the_fault(failure, traced, &request, analysis);
    request.profile = NULL;
    if (!is_traced && !trace_the_fault(failure, &builds->plain, &request, analysis))
        bpt_fail(&analysis->why_no_suspects, BPT_INVALID,
                 "functions cannot be named: the fault changes when it is traced");
    bool has_trace = analysis->why_no_suspects.status == BPT_OK;
    if (analysis->suspects.count > 0)
        analysis->why_no_suspects.status = BPT_OK;
    if (!has_trace)
        return;
    analysis->needs_reopening = passes_without_reopening(failure);
    add_suspects(failure, analysis, true);
}

static const bpt_format *format_of(const AnalysisRuns *runs)
{
    const Engine *engine = engine_of(runs->failure);
    const Outcome *before = &runs->outcomes[BEFORE], *after = &runs->outcomes[AFTER];
    if (engine->has_own_layout || engine->abilities & IS_INDEX)
        return engine->has_own_layout || !engine->has_format ? NULL : &engine->format;
    return before->has_format        ? &before->format
           : engine->has_format      ? &engine->format
           : after->format.page_size ? &after->format
                                     : NULL;
}

void analyse_last_op(const Failure *failure, Analysis *analysis)
{
    static const char *const names[MOMENTS] = {"before.db", "after.db", "right.db"};
    const Op *op = last_op(failure);
    AnalysisRuns runs = {failure, analysis, {{0}}};
    *analysis = (Analysis){join_path(failure->runner->scratch, "scene.XXXXXX"), .has_plan = false};
    if (!mkdtemp(analysis->folder.text))
        return;
    for (size_t i = 0; i < MOMENTS; i++)
        analysis->paths[i] = join_path(analysis->folder.text, names[i]);
    if (engine_of(failure)->has_own_layout && failure->outcome.verdict == UNREADABLE)
        return; /* nothing that could be said of its pages would be true */
    report_progress(failure->runner, "looking at the operation");
    run_jobs(&(Jobs){run_to_moment, NULL, &runs, failure->runner->jobs}, 2);
    const bpt_format *format = format_of(&runs);
    bool can_compare = op && op->kind <= OP_DELETE && runs.outcomes[BEFORE].verdict == PASSED;
    for (size_t i = BEFORE; i <= AFTER; i++)
        load_tree(&analysis->trees[i], analysis->paths[i].text,
                  format ? format : &failure->runner->reference);
    /* Read in a format that is only a guess, the pages would tell a false story. */
    if (can_compare && format && analysis->trees[AFTER].exists &&
        runs.outcomes[AFTER].verdict >= UNREADABLE)
        derive_cause(failure, op, analysis);
    if (can_compare && format && !bpt_has_record_ids(format))
        find_right_result(op, analysis);
    if (!failure->skips_suspects)
        trace_and_blame(failure, analysis);
}

void free_analysis(Analysis *analysis)
{
    remove_tree(analysis->folder.text);
    for (size_t i = 0; i < MOMENTS; i++)
        free_tree(&analysis->trees[i]);
    bpt_model_free(&analysis->model);
    bpt_report_free(&analysis->report);
    strings_free(&analysis->events);
    free_plan(&analysis->plan);
    free(analysis->intent);
    strings_free(&analysis->changes);
    strings_free(&analysis->messages);
    free_trace(&analysis->trace);
    free(analysis->suspects.items);
}
