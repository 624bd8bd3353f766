/* Work in the background. */
#ifndef COMMON_THREAD_H
#define COMMON_THREAD_H

#include <pthread.h>
#include <stdbool.h>

/* Where no thread can be had, it does the work at once and returns false. */
bool start_or_run(pthread_t *thread, void *(*work)(void *context), void *context);

#endif
