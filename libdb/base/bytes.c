/* Testing bytes for zeros, hashing them, and random numbers. */
#include "bpt/bytes.h"

#define GOLDEN UINT64_C(0x9e3779b97f4a7c15)

bool bpt_all_zero(const uint8_t *data, size_t size)
{
    return size == 0 || (data[0] == 0 && memcmp(data, data + 1, size - 1) == 0);
}

static uint64_t scramble(uint64_t x)
{
    x = (x ^ x >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    x = (x ^ x >> 27) * UINT64_C(0x94d049bb133111eb);
    return x ^ x >> 31;
}

static uint64_t mix_in(uint64_t lane, uint64_t word)
{
    lane = (lane ^ word) * GOLDEN;
    return lane << 29 | lane >> 35;
}

uint64_t bpt_hash(uint64_t seed, const uint8_t *data, size_t size)
{
    /* Four lanes, so that the multiplications do not wait for each other. */
    uint64_t a = seed, b = 1, c = 2, d = 3;
    size_t at = 0;
    for (; at + 32 <= size; at += 32) {
        a = mix_in(a, bpt_get64(data + at));
        b = mix_in(b, bpt_get64(data + at + 8));
        c = mix_in(c, bpt_get64(data + at + 16));
        d = mix_in(d, bpt_get64(data + at + 24));
    }
    for (; at < size; at++)
        a = mix_in(a, data[at]);
    return scramble(mix_in(mix_in(mix_in(scramble(a + size), b), c), d));
}

uint64_t bpt_random(uint64_t *state)
{
    *state += GOLDEN;
    return scramble(*state);
}
