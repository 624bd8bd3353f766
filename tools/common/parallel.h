/* Running numbered jobs on all processors. */
#ifndef COMMON_PARALLEL_H
#define COMMON_PARALLEL_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    void (*work)(void *context, size_t index);
    /* Optional. Called for each job in order, once it is done, and for one at a time. */
    void (*deliver)(void *context, size_t index);
    void *context;
    uint64_t threads; /* 0: one for each processor */
} Jobs;

void run_jobs(const Jobs *jobs, size_t count);
/* What `threads` comes to. */
uint64_t threads_for(uint64_t asked);

/* Where no thread can be had, it does the work at once and returns false. */
bool start_or_run(pthread_t *thread, void *(*work)(void *context), void *context);

#endif
