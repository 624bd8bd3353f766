/* Sharing a pipeline's jobs among threads. The lock is held except during work and delivery. */
#include "base/pipeline.h"

#include "bpt/bytes.h"

/* Whoever finishes the oldest job delivers it, so that no thread has to wait for its turn. */
static void deliver_finished(bpt_pipeline *pipeline)
{
    const bpt_stages *stages = &pipeline->stages;
    while (!pipeline->delivering && !pipeline->stopped &&
           pipeline->stages.done[pipeline->delivered % pipeline->stages.slots]) {
        size_t slot = (size_t)(pipeline->delivered % pipeline->stages.slots);
        pipeline->delivering = true;
        pthread_mutex_unlock(&pipeline->lock);
        bool goes_on = stages->deliver(stages->context, slot);
        pthread_mutex_lock(&pipeline->lock);
        pipeline->delivering = pipeline->stages.done[slot] = false;
        pipeline->stopped |= !goes_on;
        pipeline->delivered++;
        pthread_cond_broadcast(&pipeline->changed);
    }
}

static void work_or_wait(bpt_pipeline *pipeline, size_t thread)
{
    if (pipeline->taken == pipeline->submitted) {
        pthread_cond_wait(&pipeline->changed, &pipeline->lock);
        return;
    }
    size_t slot = (size_t)(pipeline->taken++ % pipeline->stages.slots);
    pthread_mutex_unlock(&pipeline->lock);
    pipeline->stages.work(pipeline->stages.context, slot, thread);
    pthread_mutex_lock(&pipeline->lock);
    pipeline->stages.done[slot] = true;
    deliver_finished(pipeline);
}

static void *help(void *context)
{
    bpt_pipeline *pipeline = context;
    pthread_mutex_lock(&pipeline->lock);
    size_t thread = ++pipeline->helpers_numbered;
    while (!pipeline->stopped)
        work_or_wait(pipeline, thread);
    pthread_mutex_unlock(&pipeline->lock);
    return NULL;
}

void bpt_pipeline_start(bpt_pipeline *pipeline, bpt_stages stages, uint64_t threads)
{
    uint64_t wanted = bpt_min(bpt_max(threads, 1), BPT_MAX_THREADS) - 1;
    *pipeline =
        (bpt_pipeline){stages, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, .taken = 0};
    while (pipeline->helper_count < wanted &&
           bpt_thread_start(&pipeline->helpers[pipeline->helper_count], help, pipeline))
        pipeline->helper_count++;
}

size_t bpt_pipeline_slot(const bpt_pipeline *pipeline)
{
    return (size_t)(pipeline->submitted % pipeline->stages.slots);
}

static void help_until_at_most(bpt_pipeline *pipeline, uint64_t undelivered)
{
    while (!pipeline->stopped && pipeline->submitted - pipeline->delivered > undelivered)
        work_or_wait(pipeline, 0);
}

bool bpt_pipeline_submit(bpt_pipeline *pipeline)
{
    pthread_mutex_lock(&pipeline->lock);
    pipeline->submitted++;
    pthread_cond_broadcast(&pipeline->changed);
    help_until_at_most(pipeline, pipeline->stages.slots - 1);
    bool goes_on = !pipeline->stopped;
    pthread_mutex_unlock(&pipeline->lock);
    return goes_on;
}

void bpt_pipeline_finish(bpt_pipeline *pipeline)
{
    pthread_mutex_lock(&pipeline->lock);
    help_until_at_most(pipeline, 0);
    pipeline->stopped = true;
    pthread_cond_broadcast(&pipeline->changed);
    pthread_mutex_unlock(&pipeline->lock);
    while (pipeline->helper_count > 0)
        pthread_join(pipeline->helpers[--pipeline->helper_count], NULL);
    pthread_cond_destroy(&pipeline->changed);
    pthread_mutex_destroy(&pipeline->lock);
}
