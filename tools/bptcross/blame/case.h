/* One engine's failure, while it is found and narrowed down. */
#ifndef BPTCROSS_CASE_H
#define BPTCROSS_CASE_H

#include "bptcross/connect/connect.h"
#include "bptcross/run/workloads.h"

typedef struct {
    Bench *bench;
    Connection *connection;
    const Start *start; /* or NULL */
    Flaw flaw;          /* the one that counts as a failure, or FLAW_COUNT */
    double deadline;    /* in awake_seconds */

    const char *workload;               /* NULL for a log of the user's */
    char others[512];                   /* workloads that fail in another way */
    size_t first_length, first_culprit; /* of the log that failed at the outset */
    Log log;                            /* the shortest that is known to fail */
    Outcome outcome;                    /* and how it does */
    bool repeatable;                    /* it always fails, and in the same way */
    bool is_fitful;                     /* it does not even always fail */
    bool minimal;
    uint64_t runs;
} Case;

/* An engine that is fitful must pass several times. May be called from several threads. */
Outcome try_ops(const Case *inquiry, Ops ops);

/* NULL if it fails with no operation at all. */
static inline const Op *last_op(const Case *inquiry)
{
    return inquiry->log.count ? &inquiry->log.items[inquiry->log.count - 1] : NULL;
}

static inline const Engine *engine_of(const Case *inquiry)
{
    return &inquiry->connection->engine;
}

#endif
