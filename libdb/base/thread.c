/* Threads with a stack of known size. */
#include "base/base.h"

#include <unistd.h>

enum {
    STACK_SIZE = 4 << 20 /* by default, musl gives 128 KiB and macOS 512 */
};

bool bpt_thread_start(pthread_t *thread, void *(*work)(void *context), void *context)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    bool started = pthread_attr_setstacksize(&attributes, STACK_SIZE) == 0 &&
                   pthread_create(thread, &attributes, work, context) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

void bpt_run_on_threads(uint64_t count, void *(*work)(void *context), void *context)
{
    pthread_t helpers[BPT_MAX_THREADS - 1];
    size_t started = 0;
    while (started + 1 < count && started < BPT_MAX_THREADS - 1 &&
           bpt_thread_start(&helpers[started], work, context))
        started++;
    work(context);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
}

uint64_t bpt_processor_count(void)
{
    int64_t count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (uint64_t)count : 1;
}
