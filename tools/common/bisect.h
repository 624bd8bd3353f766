/* Binary search over the steps of a log, where looking at one step is slow. */
#ifndef COMMON_BISECT_H
#define COMMON_BISECT_H

#include "bpt/error.h"

/* `good` and `bad` may be in either order. */
typedef struct {
    int64_t good, bad;
} Interval;

typedef bpt_status (*StepTest)(void *context, size_t step, bool *is_bad, bpt_error *error);

/* Halves the interval until its ends are neighbours, or until the test fails to give an answer. */
static inline bpt_status bisect(Interval *interval, StepTest test, void *context, bpt_error *error)
{
    while (interval->bad - interval->good > 1 || interval->good - interval->bad > 1) {
        int64_t middle = (interval->good + interval->bad + 1) / 2;
        bool is_bad = false;
        BPT_TRY(test(context, (size_t)middle, &is_bad, error));
        *(is_bad ? &interval->bad : &interval->good) = middle;
    }
    return BPT_OK;
}

#endif
