/* Writing sorted runs, and merging them. */
#include "load/runs.h"

#include <stdlib.h>

typedef struct {
    bpt_op op;
    uint64_t position, end; /* of what is still in the file */
    uint8_t *buffer;
    size_t at, filled;
} RunReader;

static bpt_status flush(bpt_runs *runs, bpt_error *error)
{
    size_t size = runs->pending;
    runs->pending = 0;
    return bpt_file_write(&runs->file, runs->file.size, runs->buffer, size, error);
}

bpt_status bpt_runs_append(void *runs, const bpt_op *op, bpt_error *error)
{
    bpt_runs *self = runs;
    if (self->pending + BPT_PACKED_HEAD + op->value.size > sizeof self->buffer)
        BPT_TRY(flush(self, error));
    self->pending += bpt_pack(self->buffer + self->pending, op);
    return BPT_OK;
}

bpt_status bpt_runs_end(bpt_runs *runs, bpt_error *error)
{
    BPT_TRY(flush(runs, error));
    return BPT_PUSH(runs->ends, runs->file.size) ? BPT_OK : bpt_fail_memory(error);
}

void bpt_runs_free(bpt_runs *runs)
{
    if (!runs)
        return;
    bpt_file_close(&runs->file);
    free(runs->ends.items);
    free(runs);
}

static bool advance(RunReader *reader, bpt_file *file, size_t capacity)
{
    size_t left = reader->filled - reader->at;
    if (left < BPT_PACKED_HEAD + BPT_TABLE_PAGE && reader->position < reader->end) {
        size_t more = bpt_min(capacity - left, reader->end - reader->position);
        memmove(reader->buffer, reader->buffer + reader->at, left);
        bpt_file_read(file, reader->position, reader->buffer + left, more);
        reader->position += more;
        reader->at = 0;
        reader->filled = left + more;
    }
    if (reader->at >= reader->filled || file->failure.status != BPT_OK)
        return false;
    reader->op = bpt_unpack(reader->buffer + reader->at);
    reader->at += BPT_PACKED_HEAD + reader->op.value.size;
    return true;
}

static bool comes_first(const RunReader *a, const RunReader *b)
{
    return bpt_key_equal(a->op.key, b->op.key) ? a < b : bpt_key_less(a->op.key, b->op.key);
}

static void sift_down(RunReader **heap, size_t count, size_t at)
{
    for (size_t child = 0; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && comes_first(heap[child + 1], heap[child]);
        if (comes_first(heap[at], heap[child]))
            return;
        RunReader *parent = heap[at];
        heap[at] = heap[child];
        heap[child] = parent;
    }
}

bpt_status bpt_runs_merge(bpt_runs *runs, uint8_t *memory, size_t size, bpt_sink sink,
                          void *context, bpt_error *error)
{
    /* Larger buffers would only push each other out of the processor's cache. */
    size_t total = runs->ends.count, count = 0,
           capacity = bpt_min(size / total, 8 * (size_t)BPT_RUN_BUFFER);
    RunReader *readers = calloc(total, sizeof *readers),
              **heap = calloc(total, sizeof(RunReader *));
    bpt_status status = readers && heap ? BPT_OK : bpt_fail_memory(error);
    for (size_t i = 0; readers && heap && i < total; i++) {
        readers[i] = (RunReader){.position = i ? runs->ends.items[i - 1] : 0,
                                 .end = runs->ends.items[i],
                                 .buffer = memory + i * capacity};
        if (advance(&readers[i], &runs->file, capacity))
            heap[count++] = &readers[i];
    }
    for (size_t i = count; i-- > 0;)
        sift_down(heap, count, i);
    while (status == BPT_OK && count > 0) {
        status = sink(context, &heap[0]->op, error);
        if (!advance(heap[0], &runs->file, capacity))
            heap[0] = heap[--count];
        sift_down(heap, count, 0);
    }
    free(readers);
    free(heap);
    return status == BPT_OK ? bpt_file_status(&runs->file, error) : status;
}
