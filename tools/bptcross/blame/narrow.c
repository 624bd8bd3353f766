/* The order of searching, confirming and shrinking, and how long each run may take in them. */

#include "bptcross/blame/blame.h"

/* Waiting out the full limit at each step that hangs would take minutes. */
static void shorten_timeout(Case *inquiry, double expected)
{
    const double margin = 10, least = 1;
    Limits *limits = &inquiry->bench->limits;
    double enough = least + margin * expected;
    limits->seconds = enough < limits->seconds ? enough : limits->seconds;
}

/* How long a log that hangs should go without progress, judging by its harmless start. */
static double expected_seconds(const Case *inquiry)
{
    size_t length = bpt_min(inquiry->log.count / 16, 200);
    Outcome start = try_ops(inquiry, ops_of(&inquiry->log, length));
    double stretches = engine_of(inquiry)->abilities & CAN_ACKNOWLEDGE
                           ? 1
                           : (double)inquiry->log.count / (double)(length + 1) / 4;
    return start.verdict == PASSED ? start.seconds * stretches : 0;
}

void pin_down(Case *inquiry)
{
    size_t length = inquiry->log.count;
    Outcome outcome = inquiry->outcome;
    if (outcome.verdict == TIMED_OUT)
        shorten_timeout(inquiry, expected_seconds(inquiry));
    inquiry->repeatable = true;
    find_culprit(inquiry);
    test_repeatability(inquiry);
    if (inquiry->is_fitful) { /* so a run that passed in that search proved nothing */
        inquiry->log.count = length;
        inquiry->outcome = outcome;
        find_culprit(inquiry);
    }
    inquiry->first_culprit = inquiry->log.count;
}

/* A shorter log is no use if it fails only now and then. */
void narrow_down(Case *inquiry, double budget)
{
    if (!inquiry->repeatable || budget <= 0)
        return;
    Case before = *inquiry;
    Limits limits = inquiry->bench->limits;
    before.log = copy_log(ops_of(&inquiry->log, inquiry->log.count));
    inquiry->deadline = awake_seconds() + budget;
    if (inquiry->outcome.verdict != TIMED_OUT)
        shorten_timeout(inquiry, inquiry->outcome.seconds);
    shrink(inquiry);
    inquiry->bench->limits = limits;
    if (inquiry->log.count < before.log.count) {
        find_culprit(inquiry);
        test_repeatability(inquiry);
    }
    free(inquiry->repeatable ? before.log.items : inquiry->log.items);
    if (!inquiry->repeatable)
        *inquiry = before;
}
