/* The order of searching, confirming and shrinking, and how long each run may take in them. */

#include "bptcross/blame/blame.h"

/* Waiting out the full limit at each step that hangs would take minutes. */
static void shorten_timeout(Failure *failure, double expected)
{
    const double margin = 10, least = 1;
    Limits *limits = &failure->runner->limits;
    double enough = least + margin * expected;
    limits->seconds = enough < limits->seconds ? enough : limits->seconds;
}

/* How long a log that hangs should go without progress, judging by its harmless start. */
static double expected_seconds(const Failure *failure)
{
    size_t length = bpt_min(failure->log.count / 16, 200);
    Outcome start = try_ops(failure, ops_of(&failure->log, length));
    double stretches = engine_of(failure)->abilities & CAN_ACKNOWLEDGE
                           ? 1
                           : (double)failure->log.count / (double)(length + 1) / 4;
    return start.verdict == PASSED ? start.seconds * stretches : 0;
}

void find_first_bad_op(Failure *failure)
{
    size_t length = failure->log.count;
    Outcome outcome = failure->outcome;
    if (outcome.verdict == TIMED_OUT)
        shorten_timeout(failure, expected_seconds(failure));
    failure->repeatable = true;
    bisect_log(failure);
    test_repeatability(failure);
    if (failure->is_intermittent) { /* so a run that passed in that search proved nothing */
        failure->log.count = length;
        failure->outcome = outcome;
        bisect_log(failure);
    }
    failure->first_bad_op = failure->log.count;
}

/* A shorter log is no use if it fails only now and then. */
void shrink_failure(Failure *failure, double budget)
{
    if (!failure->repeatable || budget <= 0)
        return;
    Failure before = *failure;
    Limits limits = failure->runner->limits;
    before.log = copy_log(ops_of(&failure->log, failure->log.count));
    failure->deadline = awake_seconds() + budget;
    if (failure->outcome.verdict != TIMED_OUT)
        shorten_timeout(failure, failure->outcome.seconds);
    shrink(failure);
    failure->runner->limits = limits;
    if (failure->log.count < before.log.count) {
        bisect_log(failure);
        test_repeatability(failure);
    }
    free(failure->repeatable ? before.log.items : failure->log.items);
    if (!failure->repeatable)
        *failure = before;
}
