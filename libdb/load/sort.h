/* Putting a stream of records into key order within a memory limit. Equal keys keep their order. */
#ifndef LOAD_SORT_H
#define LOAD_SORT_H

#include "bpt/relation.h"

typedef struct {
    bpt_status (*produce)(void *context, bpt_sink sink, void *sink_context, bpt_error *error);
    bool repeatable; /* `produce` may be called a second time */
    /* Called before the first record, and again if what was taken must be forgotten. */
    bpt_status (*start)(void *context, bpt_error *error);
    bpt_sink take;
    void *context;

    uint64_t memory;  /* 0 for the default */
    const char *near; /* see bpt_scratch_open */
    bpt_cancel cancel;
    uint64_t spilled_runs; /* a result */
} bpt_sort_job;

/* The most of `limit` that sorting the records of files of this size is likely to use. */
uint64_t bpt_sort_memory_for(uint64_t file_size, uint64_t limit);
/* A repeatable source is passed straight through for as long as it proves to be in order. */
bpt_status bpt_sort(bpt_sort_job *job, bpt_error *error);

#endif
