/* Starting a thread with a stack that is large enough for libdb on every system. */
#include "common/thread.h"

enum {
    STACK_SIZE = 4 << 20
};

bool start_or_run(pthread_t *thread, void *(*work)(void *context), void *context)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    bool started = pthread_create(thread, &attributes, work, context) == 0;
    pthread_attr_destroy(&attributes);
    if (!started)
        work(context);
    return started;
}
