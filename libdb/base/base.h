/* Small helpers that are not installed. */
#ifndef BASE_BASE_H
#define BASE_BASE_H

#include "bpt/error.h"

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* notice.c */
/* For the whole process; set it before any thread starts. Without one, notices are dropped. */
void bpt_listen_for_notices(void (*listener)(const char *text));
void bpt_notice(const char *format, ...) BPT_PRINTF(1, 2);

/* thread.c */
/* What different threads write should lie this far apart. */
#define BPT_CACHE_LINE 128
#define BPT_MAX_THREADS 64

/* False if the system refuses; every caller can do the work itself instead. */
bool bpt_thread_start(pthread_t *thread, void *(*work)(void *context), void *context);
/* Calls `work` on up to `count` threads at once, of which the caller's is one, and waits. */
void bpt_run_on_threads(uint64_t count, void *(*work)(void *context), void *context);
/* At least 1. */
uint64_t bpt_processor_count(void);

/* zeros.c */
/* The first such word at `at`, `at` + 4 and so on that ends by `end`; or `end`. */
uint32_t bpt_next_used_word(const uint8_t *bytes, uint32_t at, uint32_t end);
uint32_t bpt_used_words(const uint8_t *bytes, uint32_t size);

#endif
