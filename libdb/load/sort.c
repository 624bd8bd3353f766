/*
 * One block of memory: packed records grow from its start, their sort entries from its end, and
 * room for a second copy of the entries stays free between them.
 */
#include "load/sort.h"

#include "base/memory.h"
#include "bpt/load.h"
#include "io/files.h"
#include "load/runs.h"

#include <stdlib.h>

enum {
    DIGIT_BITS = 11,
    DIGITS = 1 << DIGIT_BITS,
    OFFSET_BITS = 48,
    PREFETCH_AHEAD = 12,
    LARGE_BLOCK = 8 << 20,
    OTHER_BUFFERS = 4 << 20 /* for reading, spilling and building; they count against the limit */
};

/* Compared as one 128-bit number, of which the offset is the lowest part. */
typedef struct {
    uint64_t words[2]; /* the key's low bits above the offset; the key's high bits */
} Entry;

typedef struct {
    bpt_sort_job *job;
    uint8_t *memory;
    size_t size, used, count;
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
    for (; !sorter->memory && size >= BPT_MIN_MEMORY; size /= 2) {
        sorter->size = size - size % sizeof(Entry);
        sorter->memory =
            size < LARGE_BLOCK ? malloc(sorter->size) : bpt_allocate_huge(sorter->size);
    }
    return sorter->memory ? BPT_OK : bpt_fail_memory(error);
}

static Entry *entries_of(const Sorter *sorter)
{
    return (Entry *)(void *)(sorter->memory + sorter->size) - sorter->count;
}

/* The entries lie newest first, so a stable sort into descending order reads right backwards. */
static void sort_by_digit(const Entry *from, Entry *to, size_t count, uint32_t word, uint32_t shift)
{
    size_t places[DIGITS] = {0}, next = 0;
    for (size_t i = 0; i < count; i++)
        places[from[i].words[word] >> shift & (DIGITS - 1)]++;
    for (size_t digit = DIGITS; digit-- > 0;) {
        next += places[digit];
        places[digit] = next - places[digit];
    }
    for (size_t i = 0; i < count; i++)
        to[places[from[i].words[word] >> shift & (DIGITS - 1)]++] = from[i];
}

static const Entry *sort_entries(const Sorter *sorter)
{
    Entry *entries = entries_of(sorter), *spare = entries - sorter->count;
    for (uint32_t word = 0; word < 2; word++) {
        uint64_t varying = 0;
        for (size_t i = 1; i < sorter->count; i++)
            varying |= entries[i].words[word] ^ entries[0].words[word];
        for (uint32_t shift = word ? 0 : OFFSET_BITS; shift < 64; shift += DIGIT_BITS) {
            if (!(varying >> shift & (DIGITS - 1)))
                continue;
            sort_by_digit(entries, spare, sorter->count, word, shift);
            Entry *sorted = spare;
            spare = entries;
            entries = sorted;
        }
    }
    return entries;
}

static const uint8_t *record_of(const Sorter *sorter, Entry entry)
{
    return sorter->memory + (entry.words[0] & ((UINT64_C(1) << OFFSET_BITS) - 1));
}

static bpt_status drain(Sorter *sorter, bpt_sink sink, void *context, bpt_error *error)
{
    const Entry *entries = sort_entries(sorter);
    for (size_t i = sorter->count; i-- > 0;) {
#ifdef __GNUC__
        const uint8_t *soon = record_of(sorter, entries[i - bpt_min(i, PREFETCH_AHEAD)]);
        __builtin_prefetch(soon);
        __builtin_prefetch(soon + 64);
        __builtin_prefetch(soon + 120);
#endif
        bpt_op op = bpt_unpack(record_of(sorter, entries[i]));
        BPT_TRY(sink(context, &op, error));
    }
    sorter->count = sorter->used = 0;
    return BPT_OK;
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

static bpt_status spill(Sorter *sorter, bpt_error *error)
{
    if (!sorter->runs)
        BPT_TRY(open_runs(sorter, &sorter->runs, error));
    BPT_TRY(drain(sorter, bpt_runs_append, sorter->runs, error));
    BPT_TRY(bpt_runs_end(sorter->runs, error));
    sorter->job->spilled_runs++;
    return sorter->runs->ends.count >= sorter->size / BPT_RUN_BUFFER ? compact_runs(sorter, error)
                                                                     : BPT_OK;
}

static bpt_status gather(void *context, const bpt_op *op, bpt_error *error)
{
    Sorter *sorter = context;
    BPT_TRY(bpt_check_cancel(sorter->job->cancel, error));
    if (sorter->used + BPT_PACKED_HEAD + op->value.size + 2 * sizeof(Entry) * (sorter->count + 1) >
        sorter->size)
        BPT_TRY(spill(sorter, error));
    sorter->count++;
    *entries_of(sorter) = (Entry){{op->key.low << OFFSET_BITS | sorter->used, op->key.high}};
    sorter->used += bpt_pack(sorter->memory + sorter->used, op);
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
        return drain(sorter, deliver, sorter, error);
    BPT_TRY(spill(sorter, error));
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
    bpt_runs_free(sorter.runs);
    free(sorter.memory);
    return status;
}
