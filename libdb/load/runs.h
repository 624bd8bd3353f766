/* Sorted runs in a scratch file, and the packed form that records have while they are sorted. */
#ifndef LOAD_RUNS_H
#define LOAD_RUNS_H

#include "bpt/relation.h"

/* 0 key, high | 8 origin | 16 key, low | 18 value size | 20 kind | the value */
#define BPT_PACKED_HEAD 21
#define BPT_RUN_BUFFER (1 << 14)

static inline size_t bpt_pack(uint8_t *out, const bpt_op *op)
{
    bpt_put(out, 8, op->key.high);
    bpt_put(out + 8, 8, op->origin);
    bpt_put(out + 16, 2, op->key.low);
    bpt_put(out + 18, 2, op->value.size);
    out[20] = (uint8_t)op->kind;
    if (op->value.size)
        memcpy(out + BPT_PACKED_HEAD, op->value.data, op->value.size);
    return BPT_PACKED_HEAD + op->value.size;
}

static inline bpt_op bpt_unpack(const uint8_t *at)
{
    return (bpt_op){(bpt_op_kind)at[20],
                    {bpt_get64(at), bpt_get16(at + 16)},
                    {at + BPT_PACKED_HEAD, bpt_get16(at + 18)},
                    bpt_get64(at + 8)};
}

typedef struct {
    bpt_file file;
    BPT_VEC(uint64_t) ends;
    size_t pending;
    uint8_t buffer[16 * BPT_RUN_BUFFER];
} bpt_runs;

/* A bpt_sink whose context is a bpt_runs. */
bpt_status bpt_runs_append(void *runs, const bpt_op *op, bpt_error *error);
bpt_status bpt_runs_end(bpt_runs *runs, bpt_error *error);
/* `memory` must have BPT_RUN_BUFFER bytes for each run. */
bpt_status bpt_runs_merge(bpt_runs *runs, uint8_t *memory, size_t size, bpt_sink sink,
                          void *context, bpt_error *error);
void bpt_runs_free(bpt_runs *runs);

/* block.c: records that are gathered in a stretch of memory, and given out in key order. */
typedef struct {
    uint8_t *memory;
    size_t size, used, count;
} bpt_block;

/* An empty block. `memory` must be aligned as malloc's is. */
bpt_block bpt_block_in(uint8_t *memory, size_t size);
/* False if there is no room. */
bool bpt_block_add(bpt_block *block, const bpt_op *op);
/* Equal keys keep their order. The block is empty afterwards. */
bpt_status bpt_block_drain(bpt_block *block, bpt_sink sink, void *context, bpt_error *error);

#endif
