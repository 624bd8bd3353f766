/* Finding the operation at which an engine goes wrong. */
#ifndef BPTCROSS_BLAME_H
#define BPTCROSS_BLAME_H

#include "bptcross/bptcross.h"

typedef struct {
    const Settings *settings;
    Bench *bench;
    const Engine *engine;
    const Start *start;
    double deadline;

    const char *workload;
    char others[512];                   /* later workloads that fail in another way */
    size_t first_length, first_culprit; /* of the log that failed at the outset */
    Log log;                            /* the shortest that is known to fail */
    Outcome outcome;                    /* and how it does */
    bool repeatable, minimal;
    uint64_t runs;
} Case;

Outcome try_ops(Case *inquiry, Ops ops);
/* Cuts the log behind an operation before which all is well. */
void find_culprit(Case *inquiry);
/* Removes operations for as long as the same failure remains and there is time. */
void shrink(Case *inquiry);
void report_case(Case *inquiry);

static inline bool same_failure(const Outcome *a, const Outcome *b)
{
    return a->verdict == b->verdict && a->code == b->code;
}

#endif
