/* Test data. */
#include "format/has.h"
#include "load/loader.h"

size_t bpt_sample_value(uint8_t *out, int64_t key, uint64_t seed, size_t size)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz";
    uint64_t state = (uint64_t)key * 0x10001 + seed, random = bpt_random(&state);
    char text[BPT_KEY_TEXT_MAX + 1] = "v";
    size_t length = 1 + bpt_key_print(text + 1, BPT_KEY_I64, bpt_key_from_int(BPT_KEY_I64, key));
    if (size == 0)
        size = BPT_SLOTTED_VALUE_MIN + random % (BPT_SLOTTED_VALUE_MAX - BPT_SLOTTED_VALUE_MIN + 1);
    memcpy(out, text, bpt_min(length, size));
    /* The letters run on, so that a value that is shifted or overlapped no longer matches. */
    for (size_t at = length, letter = (random >> 32) % 26; at < size;
         at++, letter = letter == 25 ? 0 : letter + 1)
        out[at] = (uint8_t)letters[letter];
    return size;
}

/* A Feistel network shuffles without memory. Results past the count are put through it again. */
static uint64_t shuffled(uint64_t index, uint64_t count, uint64_t seed)
{
    uint32_t half = 1;
    while (half < 32 && (count - 1) >> 2 * half)
        half++;
    uint64_t mask = (UINT64_C(1) << half) - 1;
    do {
        for (uint64_t round = 0; round < 4; round++) {
            uint64_t state = (index & mask) + ((seed * 4 + round) << 32);
            index = (index & mask) << half | ((index >> half) ^ (bpt_random(&state) & mask));
        }
    } while (index >= count);
    return index;
}

bpt_status bpt_generate(const bpt_input *input, const bpt_format *format, bpt_sink sink,
                        void *context, bpt_error *error)
{
    const uint64_t records_per_page = 95; /* as in the BadgerDB course's relation */
    uint8_t value[BPT_SLOTTED_VALUE_MAX];
    for (uint64_t i = 0; i < input->count; i++) {
        uint64_t index = input->order == BPT_SHUFFLED     ? shuffled(i, input->count, input->seed)
                         : input->order == BPT_DESCENDING ? input->count - 1 - i
                                                          : i;
        int64_t number = (int64_t)index + 1;
        bpt_op op = {BPT_OP_INSERT,
                     bpt_key_from_number(format->key_type, number),
                     {value, BPT_RECORD_ID_SIZE},
                     i + 1};
        if (bpt_has_record_ids(format))
            bpt_record_id_put(value, (uint32_t)(1 + index / records_per_page),
                              (uint16_t)(1 + index % records_per_page));
        else
            op.value.size = bpt_sample_value(value, number, input->seed, 0);
        BPT_TRY(sink(context, &op, error));
    }
    return BPT_OK;
}
