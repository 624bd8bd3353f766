/* Digests of records. Junk behind the text of a fixed value is no part of a record. */
#include "read/read.h"

enum {
    HASH_BLOCK = 32 /* bpt_hash takes what is left over after such blocks a byte at a time */
};

uint64_t bpt_record_digest(const bpt_format *format, bpt_key key, bpt_bytes value)
{
    uint64_t seed = key.high + (key.low << 1);
    value = bpt_value_text(format, value);
    if (value.size < HASH_BLOCK)
        return bpt_hash(bpt_random(&seed), value.data, value.size);
    seed = bpt_random(&seed) + value.size;
    return bpt_hash(seed, value.data, (value.size - 1) / HASH_BLOCK * HASH_BLOCK) +
           bpt_hash(~seed, value.data + value.size - HASH_BLOCK, HASH_BLOCK);
}

void bpt_digest_visit(void *sum, const bpt_visit *visit)
{
    const bpt_node *leaf = &visit->node;
    for (uint32_t i = 0; visit->arrival == BPT_ARRIVED && leaf->is_leaf && i < leaf->count; i++) {
        bpt_bytes value = bpt_node_record(leaf, i);
        if (value.data)
            *(uint64_t *)sum += bpt_record_digest(leaf->format, bpt_node_key(leaf, i), value);
    }
}
