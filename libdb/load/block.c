/*
 * Packed records grow from a block's start, their sort entries from its end, and room for a second
 * copy of the entries stays free between them.
 */

#include "load/runs.h"

enum {
    DIGIT_BITS = 11,
    DIGITS = 1 << DIGIT_BITS,
    OFFSET_BITS = 48,
    PREFETCH_AHEAD = 12
};

/* Compared as one 128-bit number, of which the offset is the lowest part. */
typedef struct {
    uint64_t words[2]; /* the key's low bits above the offset; the key's high bits */
} Entry;

static Entry *entries_of(const bpt_block *block)
{
    return (Entry *)(void *)(block->memory + block->size) - block->count;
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

static const Entry *sort_entries(const bpt_block *block)
{
    Entry *entries = entries_of(block), *spare = entries - block->count;
    for (uint32_t word = 0; word < 2; word++) {
        uint64_t varying = 0;
        for (size_t i = 1; i < block->count; i++)
            varying |= entries[i].words[word] ^ entries[0].words[word];
        for (uint32_t shift = word ? 0 : OFFSET_BITS; shift < 64; shift += DIGIT_BITS) {
            if (!(varying >> shift & (DIGITS - 1)))
                continue;
            sort_by_digit(entries, spare, block->count, word, shift);
            Entry *sorted = spare;
            spare = entries;
            entries = sorted;
        }
    }
    return entries;
}

static const uint8_t *record_of(const bpt_block *block, Entry entry)
{
    return block->memory + (entry.words[0] & ((UINT64_C(1) << OFFSET_BITS) - 1));
}

bpt_status bpt_block_drain(bpt_block *block, bpt_sink sink, void *context, bpt_error *error)
{
    const Entry *entries = sort_entries(block);
    for (size_t i = block->count; i-- > 0;) {
#ifdef __GNUC__
        const uint8_t *soon = record_of(block, entries[i - bpt_min(i, PREFETCH_AHEAD)]);
        __builtin_prefetch(soon);
        __builtin_prefetch(soon + 64);
        __builtin_prefetch(soon + 120);
#endif
        bpt_op op = bpt_unpack(record_of(block, entries[i]));
        BPT_TRY(sink(context, &op, error));
    }
    block->count = block->used = 0;
    return BPT_OK;
}

bpt_block bpt_block_in(uint8_t *memory, size_t size)
{
    return (bpt_block){memory, size - size % sizeof(Entry), 0, 0};
}

bool bpt_block_add(bpt_block *block, const bpt_op *op)
{
    if (block->used + BPT_PACKED_HEAD + op->value.size + 2 * sizeof(Entry) * (block->count + 1) >
        block->size)
        return false;
    block->count++;
    *entries_of(block) = (Entry){{op->key.low << OFFSET_BITS | block->used, op->key.high}};
    block->used += bpt_pack(block->memory + block->used, op);
    return true;
}
