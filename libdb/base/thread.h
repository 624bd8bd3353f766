/* Starting threads in the same way on every system. */
#ifndef BASE_THREAD_H
#define BASE_THREAD_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* What different threads write should lie this far apart. */
#define BPT_CACHE_LINE 128

/* False if the system refuses; every caller can do the work itself instead. */
bool bpt_thread_start(pthread_t *thread, void *(*work)(void *context), void *context);
/* Calls `work` on up to `count` threads at once, of which the caller's is one, and waits. */
void bpt_run_on_threads(uint64_t count, void *(*work)(void *context), void *context);
/* At least 1. */
uint64_t bpt_processor_count(void);

#endif
