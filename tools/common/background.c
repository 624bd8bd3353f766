/* Work in the background, or at once where there are no threads. */
#include "common/parallel.h"

#include "base/base.h"

bool start_or_run(pthread_t *thread, void *(*work)(void *context), void *context)
{
    bool started = bpt_thread_start(thread, work, context);
    if (!started)
        work(context);
    return started;
}
