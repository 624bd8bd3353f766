/* Trying the workloads side by side. */
#include "bptcross/blame/blame.h"

#include "common/parallel.h"

#include <stdatomic.h>

typedef struct {
    Log log;
    size_t length; /* at which the outcome was seen */
    Outcome outcome;
    _Atomic double needed_until; /* 0 until an earlier workload has failed */
} Result;

typedef struct {
    Case *inquiry;
    const Choice *choice;
    Result *results;
    double seconds_for_others;
    _Atomic uint32_t hangs;
} Survey;

/* Damage can heal, as when the damaged pages are deleted, so the way to the end is looked at too.
 */
static void try_log(const Case *inquiry, Result *result)
{
    size_t first_delete = 0;
    while (first_delete < result->log.count && result->log.items[first_delete].kind != OP_DELETE)
        first_delete++;
    result->length = result->log.count;
    result->outcome = try_ops(inquiry, ops_of(&result->log, result->length));
    for (size_t quarters = 3; quarters >= 2 && result->outcome.verdict == PASSED; quarters--) {
        size_t length = result->log.count * quarters / 4;
        if (first_delete == result->log.count)
            break;
        Outcome earlier = try_ops(inquiry, ops_of(&result->log, length));
        if (earlier.verdict != PASSED) {
            result->outcome = earlier;
            result->length = length;
        }
    }
}

static void adopt(Case *inquiry, Result *result)
{
    if (result->outcome.verdict == PASSED && count_any_flaw(&result->outcome))
        inquiry->flaw = result->outcome.verdict == WRONG_RESULT ? FLAW_RESULT : FLAW_LEAK;
    inquiry->first_length = result->log.count;
    inquiry->log = (Log){result->log.items, result->length, result->log.capacity};
    inquiry->outcome = result->outcome;
    result->log = (Log){0};
}

static void note_warning(Case *inquiry, const Outcome *outcome)
{
    if (outcome->warning)
        strings_add(&inquiry->connection->warnings, "%s", outcome->warning);
}

bool log_fails(Case *inquiry)
{
    Result result = {inquiry->log, .length = 0};
    tell_step(inquiry->bench, "trying the log");
    try_log(inquiry, &result);
    note_warning(inquiry, &result.outcome);
    adopt(inquiry, &result);
    return inquiry->outcome.verdict != PASSED;
}

/* Engines often have several bugs, so the later workloads are run as well, if there is time. */
static void try_workload(void *context, size_t index)
{
    Survey *survey = context;
    const Course *course = survey->inquiry->bench->course;
    Result *result = &survey->results[index];
    Bench bench = *survey->inquiry->bench;
    Case inquiry = *survey->inquiry;
    const Engine *engine = engine_of(&inquiry);
    bench.limits.needed_until = &result->needed_until;
    inquiry.bench = &bench;
    if (!is_chosen(survey->choice, &course->workloads[index], engine->abilities) ||
        is_abandoned(&bench.limits))
        return;
    tell_step(&bench, "trying workload %s", course->workloads[index].name);
    result->log = course->make_workload(&course->workloads[index], survey->choice->seed,
                                        likely_format(&bench, engine));
    fit_log(&result->log, engine->abilities);
    try_log(&inquiry, result);
    /* Every hang costs a whole timeout, and after two there is little more to learn. */
    bool has_hung_enough = result->outcome.verdict == TIMED_OUT && ++survey->hangs >= 2;
    for (size_t later = index + 1; later < course->workload_count; later++)
        if (has_hung_enough)
            survey->results[later].needed_until = awake_seconds();
        else if (result->outcome.verdict != PASSED && survey->results[later].needed_until == 0)
            survey->results[later].needed_until = awake_seconds() + survey->seconds_for_others;
}

static void note_other(Case *inquiry, const char *workload, const Outcome *outcome)
{
    bool in_file = outcome->verdict == DAMAGED || outcome->verdict == WRONG_RECORDS;
    bpt_word how = bpt_wordf("(%s)", in_file ? bpt_problem_of(outcome->code)->name
                                             : verdict_name(outcome->verdict));
    bool is_repeated_flaw = outcome->verdict >= WRONG_RESULT && strstr(inquiry->others, how.text);
    if (outcome->verdict > NOT_STARTED && !same_failure(outcome, &inquiry->outcome) &&
        !is_repeated_flaw)
        bpt_append(inquiry->others, sizeof inquiry->others, "%s%s %s", *inquiry->others ? ", " : "",
                   workload, how.text);
}

static size_t first_failure(const Course *course, const Result *results)
{
    for (uint32_t counts_flaws = 0; counts_flaws < 2; counts_flaws++)
        for (size_t i = 0; i < course->workload_count; i++) {
            Outcome outcome = results[i].outcome;
            if (outcome.verdict != PASSED || (counts_flaws && count_any_flaw(&outcome)))
                return i;
        }
    return course->workload_count;
}

bool find_failing_workload(Case *inquiry, const Choice *choice, double seconds_for_others,
                           Outcome *outcomes)
{
    const Course *course = inquiry->bench->course;
    Result *results = cli_need(calloc(course->workload_count, sizeof *results));
    Survey survey = {inquiry, choice, results, seconds_for_others, 0};
    run_jobs(&(Jobs){try_workload, NULL, &survey, inquiry->bench->jobs}, course->workload_count);
    size_t first = first_failure(course, results);
    for (size_t i = 0; outcomes && i < course->workload_count; i++)
        outcomes[i] =
            results[i].log.count ? results[i].outcome : (Outcome){BROKEN_BENCH, .reason = ""};
    if (first < course->workload_count) {
        inquiry->workload = course->workloads[first].name;
        adopt(inquiry, &results[first]);
    }
    for (size_t i = 0; i < course->workload_count; i++) {
        note_warning(inquiry, &results[i].outcome);
        count_any_flaw(&results[i].outcome);
        note_other(inquiry, course->workloads[i].name, &results[i].outcome);
        free(results[i].log.items);
    }
    free(results);
    return first < course->workload_count;
}
