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

const StartTable *start_of_case(const CaseInput *input)
{
    return *input->start.path.text ? &input->start : NULL;
}

void free_case_input(CaseInput *input)
{
    discard_start(&input->start);
    free(input->log.items);
}

Outcome try_case(const Runner *runner, const Cases *cases, const Case *one, Trial trial,
                 int64_t *tree_pages)
{
    CaseInput input;
    Outcome outcome = {NOT_RUN, .reason = ""};
    bpt_error error;
    if (one->engine->course->set_up_case(runner, cases, one, &input, &error) == BPT_OK) {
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

void run_cases(const Runner *runner, const Connection *connection, uint64_t seed, Cases *cases)
{
    report_progress(runner, "watching how %s splits and merges", connection->engine.typed);
    connection->engine.course->list_cases(runner, connection, seed, cases);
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
