/* Trying a log, and the workloads side by side. */
#include "bptcross/blame/blame.h"

#include "common/parallel.h"

/* Damage can heal, as when the damaged pages are deleted, so shorter runs are judged too. */
static void try_log(const Failure *failure, WorkloadResult *result)
{
    bool deletes = false;
    for (size_t i = 0; i < result->log.count; i++)
        deletes |= result->log.items[i].kind == OP_DELETE;
    result->length = result->log.count;
    result->outcome = try_ops(failure, ops_of(&result->log, result->length));
    for (size_t quarters = 3; deletes && quarters >= 2 && result->outcome.verdict == PASSED;
         quarters--) {
        size_t length = result->log.count * quarters / 4;
        Outcome earlier = try_ops(failure, ops_of(&result->log, length));
        if (earlier.verdict != PASSED) {
            result->outcome = earlier;
            result->length = length;
        }
    }
}

void take_failure(Failure *failure, Log *log, size_t length, const Outcome *outcome)
{
    Log taken = *log;
    *log = (Log){0};
    failure->outcome = *outcome;
    if (count_any_flaw(&failure->outcome))
        failure->flaw = (Flaw)(failure->outcome.verdict - WRONG_RESULT);
    failure->first_length = taken.count;
    failure->log = (Log){taken.items, length, taken.capacity};
}

void note_warning(Connection *connection, const Outcome *outcome)
{
    if (outcome->warning)
        strings_add(&connection->warnings, "%s", outcome->warning);
}

bool log_fails(Failure *failure)
{
    WorkloadResult result = {failure->log, .length = 0};
    report_progress(failure->runner, "trying the log");
    try_log(failure, &result);
    note_warning(failure->connection, &result.outcome);
    take_failure(failure, &result.log, result.length, &result.outcome);
    return failure->outcome.verdict != PASSED;
}

static void try_workload(void *context, size_t index)
{
    FaultSearch *search = context;
    Runner runner = *search->runner;
    const Workload *workload = &search->connection->engine.course->workloads[index];
    WorkloadResult *result = &search->workloads[index];
    Failure failure = {&runner, search->connection, NULL, FLAW_COUNT, .runs = 0};
    const Engine *engine = engine_of(&failure);
    runner.limits.needed_until = &result->needed_until;
    result->has_run = is_chosen(search->choice, workload, engine->abilities) &&
                      !is_replaced(workload, search->choice, &search->cases);
    if (!result->has_run)
        return;
    report_progress(&runner, "trying workload %s", workload->name);
    result->log = search->connection->engine.course->make_workload(workload, search->choice->seed,
                                                                   likely_format(&runner, engine));
    fit_log(&result->log, engine->abilities);
    try_log(&failure, result);
}

/* Each hang costs a whole timeout. This sees the workloads in order, however they ran. */
static void conclude_workload(void *context, size_t index)
{
    FaultSearch *search = context;
    WorkloadResult *result = &search->workloads[index];
    result->has_run &= result->needed_until == 0;
    if (result->has_run)
        note_warning(search->connection, &result->outcome);
    if (result->has_run && result->outcome.verdict == TIMED_OUT)
        for (size_t later = index + 1; later < search->connection->engine.course->workload_count;
             later++)
            search->workloads[later].needed_until = awake_seconds();
}

void run_workloads(FaultSearch *search)
{
    size_t count = search->connection->engine.course->workload_count;
    search->workloads = cli_need(calloc(count, sizeof *search->workloads));
    run_jobs(&(Jobs){try_workload, conclude_workload, search, search->runner->jobs}, count);
}

Text other_failures(const FaultSearch *search, const Failure *failure)
{
    const Course *course = search->connection->engine.course;
    Text others = {0};
    for (size_t i = 0; search->workloads && i < course->workload_count; i++) {
        Outcome outcome = search->workloads[i].outcome;
        count_any_flaw(&outcome);
        bool in_file = outcome.verdict == DAMAGED || outcome.verdict == WRONG_RECORDS;
        bpt_word how = bpt_wordf("(%s)", in_file ? bpt_problem_of(outcome.code)->name
                                                 : verdict_name(outcome.verdict));
        bool is_repeated_flaw =
            outcome.verdict >= WRONG_RESULT && strstr(text_of(&others), how.text);
        if (search->workloads[i].has_run && outcome.verdict > NOT_STARTED &&
            course->workloads[i].name != failure->workload &&
            !same_failure(&outcome, &failure->outcome) && !is_repeated_flaw)
            text_add(&others, "%s%s %s", others.count ? ", " : "", course->workloads[i].name,
                     how.text);
    }
    return others;
}
