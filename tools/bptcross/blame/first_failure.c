/* Trying the workloads side by side. */
#include "bptcross/blame/blame.h"

#include "common/parallel.h"

#include <stdatomic.h>

typedef struct {
    Log log;
    size_t length; /* at which the outcome was seen */
    Outcome outcome;
    _Atomic double needed_until; /* 0 until an earlier workload has failed */
} LogResult;

typedef struct {
    Failure *failure;
    const WorkloadChoice *choice;
    LogResult *results;
    double seconds_for_others;
    _Atomic uint32_t hangs;
} WorkloadRuns;

/* Damage can heal, as when the damaged pages are deleted, so the way to the end is looked at too.
 */
static void try_log(const Failure *failure, LogResult *result)
{
    size_t first_delete = 0;
    while (first_delete < result->log.count && result->log.items[first_delete].kind != OP_DELETE)
        first_delete++;
    result->length = result->log.count;
    result->outcome = try_ops(failure, ops_of(&result->log, result->length));
    for (size_t quarters = 3; quarters >= 2 && result->outcome.verdict == PASSED; quarters--) {
        size_t length = result->log.count * quarters / 4;
        if (first_delete == result->log.count)
            break;
        Outcome earlier = try_ops(failure, ops_of(&result->log, length));
        if (earlier.verdict != PASSED) {
            result->outcome = earlier;
            result->length = length;
        }
    }
}

static void take_failure(Failure *failure, LogResult *result)
{
    if (result->outcome.verdict == PASSED && count_any_flaw(&result->outcome))
        failure->flaw = result->outcome.verdict == WRONG_RESULT ? FLAW_RESULT : FLAW_LEAK;
    failure->first_length = result->log.count;
    failure->log = (Log){result->log.items, result->length, result->log.capacity};
    failure->outcome = result->outcome;
    result->log = (Log){0};
}

static void note_warning(Failure *failure, const Outcome *outcome)
{
    if (outcome->warning)
        strings_add(&failure->connection->warnings, "%s", outcome->warning);
}

bool log_fails(Failure *failure)
{
    LogResult result = {failure->log, .length = 0};
    report_progress(failure->runner, "trying the log");
    try_log(failure, &result);
    note_warning(failure, &result.outcome);
    take_failure(failure, &result);
    return failure->outcome.verdict != PASSED;
}

/* Engines often have several bugs, so the later workloads are run as well, if there is time. */
static void try_workload(void *context, size_t index)
{
    WorkloadRuns *runs = context;
    const Course *course = runs->failure->runner->course;
    LogResult *result = &runs->results[index];
    Runner runner = *runs->failure->runner;
    Failure failure = *runs->failure;
    const Engine *engine = engine_of(&failure);
    runner.limits.needed_until = &result->needed_until;
    failure.runner = &runner;
    if (!is_chosen(runs->choice, &course->workloads[index], engine->abilities) ||
        is_abandoned(&runner.limits))
        return;
    report_progress(&runner, "trying workload %s", course->workloads[index].name);
    result->log = course->make_workload(&course->workloads[index], runs->choice->seed,
                                        likely_format(&runner, engine));
    fit_log(&result->log, engine->abilities);
    try_log(&failure, result);
    /* Every hang costs a whole timeout, and after two there is little more to learn. */
    bool has_hung_enough = result->outcome.verdict == TIMED_OUT && ++runs->hangs >= 2;
    for (size_t later = index + 1; later < course->workload_count; later++)
        if (has_hung_enough)
            runs->results[later].needed_until = awake_seconds();
        else if (result->outcome.verdict != PASSED && runs->results[later].needed_until == 0)
            runs->results[later].needed_until = awake_seconds() + runs->seconds_for_others;
}

static void note_other(Failure *failure, const char *workload, const Outcome *outcome)
{
    bool in_file = outcome->verdict == DAMAGED || outcome->verdict == WRONG_RECORDS;
    bpt_word how = bpt_wordf("(%s)", in_file ? bpt_problem_of(outcome->code)->name
                                             : verdict_name(outcome->verdict));
    bool is_repeated_flaw = outcome->verdict >= WRONG_RESULT && strstr(failure->others, how.text);
    if (outcome->verdict > NOT_STARTED && !same_failure(outcome, &failure->outcome) &&
        !is_repeated_flaw)
        bpt_append(failure->others, sizeof failure->others, "%s%s %s", *failure->others ? ", " : "",
                   workload, how.text);
}

static size_t first_failure(const Course *course, const LogResult *results)
{
    for (uint32_t counts_flaws = 0; counts_flaws < 2; counts_flaws++)
        for (size_t i = 0; i < course->workload_count; i++) {
            Outcome outcome = results[i].outcome;
            if (outcome.verdict != PASSED || (counts_flaws && count_any_flaw(&outcome)))
                return i;
        }
    return course->workload_count;
}

bool find_failing_workload(Failure *failure, const WorkloadChoice *choice,
                           double seconds_for_others, Outcome *outcomes)
{
    const Course *course = failure->runner->course;
    LogResult *results = cli_need(calloc(course->workload_count, sizeof *results));
    WorkloadRuns runs = {failure, choice, results, seconds_for_others, 0};
    run_jobs(&(Jobs){try_workload, NULL, &runs, failure->runner->jobs}, course->workload_count);
    size_t first = first_failure(course, results);
    for (size_t i = 0; outcomes && i < course->workload_count; i++)
        outcomes[i] = results[i].log.count ? results[i].outcome : (Outcome){NOT_RUN, .reason = ""};
    if (first < course->workload_count) {
        failure->workload = course->workloads[first].name;
        take_failure(failure, &results[first]);
    }
    for (size_t i = 0; i < course->workload_count; i++) {
        note_warning(failure, &results[i].outcome);
        count_any_flaw(&results[i].outcome);
        note_other(failure, course->workloads[i].name, &results[i].outcome);
        free(results[i].log.items);
    }
    free(results);
    return first < course->workload_count;
}
