/* Running a log for a case. */
#include "bptcross/blame/case.h"

Outcome try_ops(const Case *inquiry, Ops ops)
{
    Outcome outcome =
        run_trial(inquiry->bench, &(Trial){engine_of(inquiry), ops, inquiry->start, .keep = NULL});
    count_flaw(&outcome, inquiry->flaw);
    return outcome;
}
