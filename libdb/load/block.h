/* Records that are gathered in a stretch of memory, and given out in key order. */
#ifndef LOAD_BLOCK_H
#define LOAD_BLOCK_H

#include "bpt/relation.h"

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
