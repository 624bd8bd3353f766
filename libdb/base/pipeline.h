/*
 * Jobs that one thread sets up, that any thread works on, and whose results come in order. The
 * caller keeps each job's data in a slot of its own. The slots are used in turn.
 */
#ifndef BASE_PIPELINE_H
#define BASE_PIPELINE_H

#include "base/base.h"

#include <stddef.h>

typedef struct {
    /* `thread` is 0 for the one that submits, so that each can have things of its own. */
    void (*work)(void *context, size_t slot, size_t thread);
    /* For one job at a time. After false, no other job is delivered. */
    bool (*deliver)(void *context, size_t slot);
    void *context;
    bool *done; /* one for each slot, all false */
    size_t slots;
} bpt_stages;

typedef struct {
    bpt_stages stages;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t submitted, taken, delivered;
    bool delivering, stopped;
    pthread_t helpers[BPT_MAX_THREADS - 1];
    size_t helper_count, helpers_numbered;
} bpt_pipeline;

/* Slot 0 is filled first. If no thread can be started, the caller's does all the work. */
void bpt_pipeline_start(bpt_pipeline *pipeline, bpt_stages stages, uint64_t threads);
/* The slot to fill. Only the thread that submits may ask. */
size_t bpt_pipeline_slot(const bpt_pipeline *pipeline);
/* Hands that slot over, and helps until the next is free. False once the pipeline has stopped. */
bool bpt_pipeline_submit(bpt_pipeline *pipeline);
/* Helps until all that was submitted is delivered, or the pipeline stops. Always called last. */
void bpt_pipeline_finish(bpt_pipeline *pipeline);

#endif
