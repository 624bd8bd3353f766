/* Running a log as its failure was found. */
#include "engine/explain.h"

enum {
    INTERMITTENT_TRIES = 4
};

Outcome try_ops(const Failure *failure, Ops ops)
{
    Trial trial = {engine_of(failure), ops, failure->start, .keep = NULL};
    Outcome outcome = {PASSED, .reason = ""};
    for (uint32_t left = failure->is_intermittent ? INTERMITTENT_TRIES : 1;
         left > 0 && outcome.verdict == PASSED; left--) {
        outcome = run_trial(failure->runner, &trial);
        count_flaw(&outcome, failure->flaw);
    }
    return outcome;
}
