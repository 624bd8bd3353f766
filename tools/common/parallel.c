/* Numbered jobs as a pipeline with a slot for each, so that a slow job holds up no other. */
#include "common/parallel.h"

#include "base/pipeline.h"
#include "common/cli.h"

#include <stdlib.h>

uint64_t threads_for(uint64_t asked)
{
    return asked ? asked : bpt_processor_count();
}

static void work_on_job(void *context, size_t index, size_t thread)
{
    const Jobs *jobs = context;
    (void)thread;
    jobs->work(jobs->context, index);
}

static bool deliver_job(void *context, size_t index)
{
    const Jobs *jobs = context;
    if (jobs->deliver)
        jobs->deliver(jobs->context, index);
    return true;
}

void run_jobs(const Jobs *jobs, size_t count)
{
    bpt_pipeline pipeline;
    Jobs own = *jobs;
    bool *done = cli_need(calloc(count + 1, sizeof *done));
    bpt_pipeline_start(&pipeline, (bpt_stages){work_on_job, deliver_job, &own, done, count + 1},
                       bpt_min(threads_for(jobs->threads), count));
    for (size_t i = 0; i < count; i++)
        bpt_pipeline_submit(&pipeline);
    bpt_pipeline_finish(&pipeline);
    free(done);
}

bool start_or_run(pthread_t *thread, void *(*work)(void *context), void *context)
{
    bool started = bpt_thread_start(thread, work, context);
    if (!started)
        work(context);
    return started;
}
