/*
 * Records are gathered in one block of memory. If that fills up it is spilled as a run, and from
 * then on a large one is used in halves: a second thread spills one while the other fills.
 */
#include "load/sort.h"

#include "base/base.h"
#include "bpt/load.h"
#include "io/files.h"
#include "load/runs.h"

#include <stdlib.h>

enum {
    LARGE_BLOCK = 8 << 20,
    OTHER_BUFFERS = 4 << 20 /* for reading, spilling and building; they count against the limit */
};

typedef struct {
    bpt_block block;
    bpt_runs *runs;
    pthread_t thread;
    bool is_running;
    bpt_error error;
} Spill;

typedef struct {
    bpt_sort_job *job;
    uint8_t *memory;
    size_t size;
    bpt_block filling;
    Spill spill;
    bpt_runs *runs;
    bool started, out_of_order;
    bpt_key last;
} Sorter;

uint64_t bpt_sort_memory_for(uint64_t file_size, uint64_t limit)
{
    /* Tiny records take several times their size to sort; if that is not enough, they spill. */
    return bpt_min(limit, 6 * file_size + OTHER_BUFFERS + BPT_MIN_MEMORY);
}

static bpt_status allocate(Sorter *sorter, bpt_error *error)
{
    uint64_t limit = sorter->job->memory ? sorter->job->memory : BPT_DEFAULT_MEMORY;
    size_t size =
        bpt_max(bpt_min(limit - bpt_min(limit, OTHER_BUFFERS), SIZE_MAX / 2), BPT_MIN_MEMORY);
    for (; !sorter->memory && size >= BPT_MIN_MEMORY; size /= 2)
        sorter->memory = malloc(sorter->size = size);
    sorter->filling = bpt_block_in(sorter->memory, sorter->size);
    return sorter->memory ? BPT_OK : bpt_fail_memory(error);
}

static bpt_status open_runs(const Sorter *sorter, bpt_runs **runs, bpt_error *error)
{
    *runs = calloc(1, sizeof **runs);
    return *runs ? bpt_scratch_open(&(*runs)->file, sorter->job->near, error)
                 : bpt_fail_memory(error);
}

/* Makes one run of all there are, when one more could not be given a buffer. */
static bpt_status compact_runs(Sorter *sorter, bpt_error *error)
{
    bpt_runs *old = sorter->runs;
    bpt_status status = open_runs(sorter, &sorter->runs, error);
    if (status == BPT_OK)
        status =
            bpt_runs_merge(old, sorter->memory, sorter->size, bpt_runs_append, sorter->runs, error);
    bpt_runs_free(old);
    return status == BPT_OK ? bpt_runs_end(sorter->runs, error) : status;
}

static void *write_run(void *context)
{
    Spill *spill = context;
    if (bpt_block_drain(&spill->block, bpt_runs_append, spill->runs, &spill->error) == BPT_OK)
        bpt_runs_end(spill->runs, &spill->error);
    return NULL;
}

static bpt_status await_spill(Spill *spill, bpt_error *error)
{
    if (spill->is_running)
        pthread_join(spill->thread, NULL);
    spill->is_running = false;
    if (spill->error.status != BPT_OK && error)
        *error = spill->error;
    return spill->error.status;
}

/* The half that the last spill does not use, or all of a small block. */
static bpt_block next_block(const Sorter *sorter)
{
    bpt_block first =
        bpt_block_in(sorter->memory, sorter->size / (sorter->size < LARGE_BLOCK ? 1 : 2));
    return sorter->spill.is_running && sorter->spill.block.memory == first.memory
               ? bpt_block_in(first.memory + first.size, first.size)
               : first;
}

static bpt_status spill_block(Sorter *sorter, bpt_error *error)
{
    Spill *spill = &sorter->spill;
    BPT_TRY(await_spill(spill, error));
    if (!sorter->runs)
        BPT_TRY(open_runs(sorter, &sorter->runs, error));
    bool must_compact = sorter->runs->ends.count + 1 >= sorter->size / BPT_RUN_BUFFER;
    sorter->job->spilled_runs++;
    spill->block = sorter->filling;
    spill->runs = sorter->runs;
    spill->is_running = sorter->filling.size <= sorter->size / 2 && !must_compact &&
                        bpt_thread_start(&spill->thread, write_run, spill);
    sorter->filling = next_block(sorter);
    if (spill->is_running)
        return BPT_OK;
    write_run(spill);
    BPT_TRY(await_spill(spill, error));
    return must_compact ? compact_runs(sorter, error) : BPT_OK;
}

static bpt_status gather(void *context, const bpt_op *op, bpt_error *error)
{
    Sorter *sorter = context;
    BPT_TRY(bpt_check_cancel(sorter->job->cancel, error));
    while (!bpt_block_add(&sorter->filling, op))
        BPT_TRY(spill_block(sorter, error));
    return BPT_OK;
}

static bpt_status deliver(void *context, const bpt_op *op, bpt_error *error)
{
    Sorter *sorter = context;
    bpt_sort_job *job = sorter->job;
    sorter->out_of_order = sorter->started && bpt_key_less(op->key, sorter->last);
    if (sorter->out_of_order)
        return BPT_END;
    sorter->started = true;
    sorter->last = op->key;
    return job->cancel && *job->cancel ? bpt_check_cancel(job->cancel, error)
                                       : job->take(job->context, op, error);
}

static bpt_status sort_all(Sorter *sorter, bpt_error *error)
{
    bpt_sort_job *job = sorter->job;
    sorter->started = false;
    BPT_TRY(allocate(sorter, error));
    BPT_TRY(job->start(job->context, error));
    BPT_TRY(job->produce(job->context, gather, sorter, error));
    if (!sorter->runs)
        return bpt_block_drain(&sorter->filling, deliver, sorter, error);
    BPT_TRY(spill_block(sorter, error));
    BPT_TRY(await_spill(&sorter->spill, error));
    return bpt_runs_merge(sorter->runs, sorter->memory, sorter->size, deliver, sorter, error);
}

bpt_status bpt_sort(bpt_sort_job *job, bpt_error *error)
{
    Sorter sorter = {.job = job};
    if (job->repeatable) {
        BPT_TRY(job->start(job->context, error));
        bpt_status streamed = job->produce(job->context, deliver, &sorter, error);
        if (!sorter.out_of_order)
            return streamed;
    }
    bpt_status status = sort_all(&sorter, error);
    await_spill(&sorter.spill, NULL);
    bpt_runs_free(sorter.runs);
    free(sorter.memory);
    return status;
}
