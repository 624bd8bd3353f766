#include "common/parallel.h"

#include "common/cli.h"

#include <pthread.h>
#include <unistd.h>

enum {
    MAX_THREADS = 64,
    STACK_SIZE = 4 << 20
};

typedef struct {
    const Jobs *jobs;
    pthread_mutex_t lock;
    size_t count, next, delivered;
    bool *done;
} Queue;

uint64_t processor_count(void)
{
    int64_t count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (uint64_t)count : 1;
}

static void *drain(void *context)
{
    Queue *queue = context;
    const Jobs *jobs = queue->jobs;
    pthread_mutex_lock(&queue->lock);
    while (queue->next < queue->count) {
        size_t index = queue->next++;
        pthread_mutex_unlock(&queue->lock);
        jobs->work(jobs->context, index);
        pthread_mutex_lock(&queue->lock);
        queue->done[index] = true;
        for (; queue->delivered < queue->count && queue->done[queue->delivered]; queue->delivered++)
            if (jobs->deliver)
                jobs->deliver(jobs->context, queue->delivered);
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

void run_jobs(const Jobs *jobs, size_t count)
{
    Queue queue = {
        jobs, PTHREAD_MUTEX_INITIALIZER, count, 0, 0, cli_need(calloc(count + 1, sizeof(bool)))};
    pthread_t threads[MAX_THREADS];
    pthread_attr_t attributes;
    size_t wanted = bpt_min(bpt_min(jobs->threads ? jobs->threads : processor_count(), count),
                            MAX_THREADS),
           started = 0;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE); /* macOS gives too little by default */
    while (started + 1 < wanted &&
           pthread_create(&threads[started], &attributes, drain, &queue) == 0)
        started++;
    drain(&queue);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    pthread_attr_destroy(&attributes);
    free(queue.done);
}
