/* Running a course's cases. */
#include "engine/course.h"

#include "common/parallel.h"

typedef struct {
    const Runner *runner;
    Cases *cases;
    bool has_hung[OP_KINDS];
} CaseRuns;

bpt_word case_name(const Case *one)
{
    return bpt_wordf("%s%s%s%s", one->kind, *one->place.text ? ", " : "", one->place.text,
                     one->has_wide_keys ? ", 64-bit keys" : "");
}

const char *group_of(const char *topic, OpKind op)
{
    static const char *const groups[][2] = {
        {"open", "reopen"},    {"leaf split", "split"}, {"internal split", "split"},
        {"rotation", "split"}, {"scan", "find"},        {"scan ends", "find"},
        {"exception", "find"}, {"emptying", "delete"},  {"many", "workloads"}};
    for (size_t i = 0; i < BPT_COUNT(groups); i++)
        if (strcmp(topic, groups[i][0]) == 0)
            return groups[i][1];
    return is_among(topic, "find insert delete compatibility buffer") ? topic
           : op == OP_DELETE                                          ? "merge"
                                                                      : "split";
}

const StartTable *start_of_case(const CaseInput *input)
{
    return *input->start.path.text ? &input->start : NULL;
}

void free_case_input(CaseInput *input)
{
    discard_start(&input->start);
    free(input->log.items);
}

bpt_status make_case_input(const Runner *runner, const Cases *cases, const Case *one,
                           CaseInput *input, bpt_error *error)
{
    if (!one->own)
        return one->engine->course->set_up_case(runner, cases, one, input, error);
    *input = (CaseInput){.log = copy_log(ops_of(&one->own->log, one->own->log.count))};
    fit_log(&input->log, one->engine->abilities);
    return BPT_OK;
}

Outcome try_case(const Runner *runner, const Cases *cases, const Case *one, Trial trial,
                 int64_t *tree_pages)
{
    CaseInput input;
    Outcome outcome = {NOT_RUN, .reason = ""};
    bpt_error error;
    if (make_case_input(runner, cases, one, &input, &error) == BPT_OK) {
        trial.ops = ops_of(&input.log, input.log.count);
        trial.start = start_of_case(&input);
        trial.uses_up_start = input.log.count <= SHORT_SESSION; /* a longer log may be run again */
        outcome = run_trial(runner, &trial);
        if (one->ignores_rules)
            *outcome.flaws[FLAW_RULE].reason = '\0';
    } else {
        conclude(&outcome, NOT_RUN, "%s", error.message);
    }
    *tree_pages = input.tree_pages;
    free_case_input(&input);
    return outcome;
}

/* Each hang costs a whole timeout. The first ends its topic, and the second its operation. */
static void skip_after_hang(CaseRuns *runs, const Case *hanging)
{
    const Case *end = runs->cases->list.items + runs->cases->list.count;
    bool is_second = runs->has_hung[hanging->op];
    runs->has_hung[hanging->op] = true;
    for (Case *later = runs->cases->list.items; later < end; later++)
        if (later > hanging &&
            (strcmp(later->topic, hanging->topic) == 0 || (is_second && later->op == hanging->op)))
            later->needed_until = awake_seconds();
}

static void run_case(void *context, size_t index)
{
    CaseRuns *runs = context;
    Cases *cases = runs->cases;
    Case *one = &cases->list.items[index];
    Runner runner = *runs->runner;
    int64_t wanted = 0;
    runner.limits.needed_until = &one->needed_until;
    if (one->why_skipped || is_abandoned(&runner.limits)) {
        conclude(&one->outcome, NOT_RUN, "interrupted");
        return;
    }
    report_progress(&runner, "trying case %zu of %zu: %s", index + 1, cases->list.count, one->kind);
    one->outcome = try_case(&runner, cases, one, (Trial){.engine = one->engine}, &wanted);
    one->did_as_named = wanted == 0 || (int64_t)one->outcome.tree_pages == wanted;
}

/* This sees the cases in order, so the result does not depend on which ran first. */
static void conclude_case(void *context, size_t index)
{
    CaseRuns *runs = context;
    Cases *cases = runs->cases;
    Case *one = &cases->list.items[index];
    Outcome outcome = one->outcome;
    count_any_flaw(&outcome);
    if (!one->why_skipped && one->needed_until != 0)
        one->why_skipped = "an earlier case hangs";
    else if (!one->why_skipped && outcome.verdict == PASSED && !one->did_as_named)
        one->why_skipped = "it did something else that is correct";
    one->result = one->why_skipped            ? CASE_SKIPPED
                  : outcome.verdict == PASSED ? CASE_PASSED
                                              : CASE_FAILED;
    cases->counts[one->result]++;
    if (one->result == CASE_FAILED && outcome.verdict == TIMED_OUT)
        skip_after_hang(runs, one);
}

static void add_own_cases(const Connection *connection, const OwnCases *own_cases, Cases *cases)
{
    for (size_t i = 0; own_cases && i < own_cases->count; i++) {
        const OwnCase *own = &own_cases->items[i];
        const Engine *engine = &connection->engine;
        for (size_t at = 0; *own->variant.text && at < MOST_VARIANTS; at++)
            if (strcmp(connection->variants[at].variant.text, own->variant.text) == 0)
                engine = &connection->variants[at];
        CLI_PUSH(cases->list,
                 ((Case){engine, own->name, own->name, own->group, own, .op = OP_REORGANIZE,
                         .row = SIZE_MAX - i, .is_long = true, .why_skipped = engine->failure}));
    }
}

static void keep_named_cases(Cases *cases, const char *name)
{
    size_t kept = 0;
    for (size_t i = 0; i < cases->list.count; i++) {
        const Case *one = &cases->list.items[i];
        if (strcmp(one->kind, name) == 0 || strcmp(case_name(one).text, name) == 0)
            memmove(&cases->list.items[kept++], one, sizeof *one);
    }
    cases->list.count = kept;
}

void run_cases(const Runner *runner, const Connection *connection, const WorkloadChoice *choice,
               Cases *cases)
{
    report_progress(runner, "watching how %s splits and merges", connection->engine.typed);
    connection->engine.course->list_cases(runner, connection, choice->seed, cases);
    add_own_cases(connection, choice->own_cases, cases);
    if (choice->only_case)
        keep_named_cases(cases, choice->only_case);
    cases->have_run = true;
    CaseRuns runs = {runner, cases, {false}};
    run_jobs(&(Jobs){run_case, conclude_case, &runs, runner->jobs}, cases->list.count);
}

bool is_replaced(const Workload *workload, const WorkloadChoice *choice, const Cases *cases)
{
    if (workload->waits_for_cases && !choice->names.count && cases->counts[CASE_FAILED] > 0)
        return true;
    for (size_t i = 0; workload->replaced_by && !choice->names.count && i < cases->list.count; i++)
        if (strcmp(cases->list.items[i].kind, workload->replaced_by) == 0 &&
            cases->list.items[i].result != CASE_SKIPPED)
            return true;
    return false;
}

void free_cases(Cases *cases)
{
    free(cases->list.items);
    free(cases->policy);
}
