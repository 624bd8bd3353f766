/* Running a log for a case. */
#include "engine/explain.h"

enum {
    FITFUL_TRIES = 4
};

Outcome try_ops(const Case *inquiry, Ops ops)
{
    Trial trial = {engine_of(inquiry), ops, inquiry->start, .keep = NULL};
    Outcome outcome = {PASSED, .reason = ""};
    for (uint32_t left = inquiry->is_fitful ? FITFUL_TRIES : 1;
         left > 0 && outcome.verdict == PASSED; left--) {
        outcome = run_trial(inquiry->bench, &trial);
        count_flaw(&outcome, inquiry->flaw);
    }
    return outcome;
}
