/* A queue of jobs whose results come in order. */
#include "common/parallel.h"

#include "base/base.h"
#include "common/cli.h"

typedef struct {
    const Jobs *jobs;
    pthread_mutex_t lock;
    size_t count, next, delivered;
    bool *done;
} Queue;

uint64_t threads_for(uint64_t asked)
{
    return asked ? asked : bpt_processor_count();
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
    bpt_run_on_threads(bpt_min(threads_for(jobs->threads), count), drain, &queue);
    free(queue.done);
}
