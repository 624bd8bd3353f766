/* Skipping zeros a stretch at a time. */
#include "base/base.h"

#include "bpt/bytes.h"

uint32_t bpt_next_used_word(const uint8_t *bytes, uint32_t at, uint32_t end)
{
    if (at + 4 <= end && bpt_get32(bytes + at))
        return at;
    for (uint32_t stretch = 2048; stretch >= 32; stretch /= 8)
        while (at + stretch <= end && bpt_all_zero(bytes + at, stretch))
            at += stretch;
    while (at + 4 <= end && !bpt_get32(bytes + at))
        at += 4;
    return at + 4 <= end ? at : end;
}

uint32_t bpt_used_words(const uint8_t *bytes, uint32_t size)
{
    uint32_t words = 0;
    for (uint32_t at = 0; (at = bpt_next_used_word(bytes, at, size)) < size; at += 4)
        words++;
    return words;
}
