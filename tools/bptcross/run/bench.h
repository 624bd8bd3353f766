/* What all runs share: scratch space, limits, and someone to tell. */
#ifndef BPTCROSS_BENCH_H
#define BPTCROSS_BENCH_H

#include "bptcross/run/process.h"

/* Any of these may be NULL, and may be called from several threads. */
typedef struct {
    void (*on_step)(const char *doing);
    void (*on_wait)(uint64_t percent);
    void (*on_command)(const char *command); /* of a build */
} Listener;

typedef struct {
    char *scratch, *programs; /* folders for runs and for builds */
    FILE *claims[2];          /* on those */
    Limits limits;
    uint64_t jobs;            /* 0: one for each processor */
    bpt_format reference;     /* what libdb writes */
    const bpt_format *forced; /* how files are read, if they should not be detected */
    bool skips_sanitizer;
    Listener listener;
} Bench;

/* Makes the two folders, in `parent` unless that is NULL. The bench must be closed in any case. */
bpt_status open_bench(Bench *bench, const char *parent, bpt_error *error);
void close_bench(Bench *bench);
void tell_step(const Bench *bench, const char *format, ...) BPT_PRINTF(2, 3);

#endif
