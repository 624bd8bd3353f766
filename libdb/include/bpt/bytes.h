/* Little-endian integers at any alignment, and other small operations on bytes. */
#ifndef BPT_BYTES_H
#define BPT_BYTES_H

#include "error.h"

#include <string.h>

BPT_BEGIN_DECLS

typedef struct {
    const uint8_t *data;
    size_t size;
} bpt_bytes;

/* One load instead of several, which not every level of optimisation would find by itself. */
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
static inline uint16_t bpt_get16(const uint8_t *at)
{
    uint16_t value = 0;
    memcpy(&value, at, sizeof value);
    return value;
}

static inline uint32_t bpt_get32(const uint8_t *at)
{
    uint32_t value = 0;
    memcpy(&value, at, sizeof value);
    return value;
}

static inline uint64_t bpt_get64(const uint8_t *at)
{
    uint64_t value = 0;
    memcpy(&value, at, sizeof value);
    return value;
}
#else
static inline uint16_t bpt_get16(const uint8_t *at)
{
    return (uint16_t)(at[0] | at[1] << 8);
}

static inline uint32_t bpt_get32(const uint8_t *at)
{
    return (uint32_t)at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static inline uint64_t bpt_get64(const uint8_t *at)
{
    return bpt_get32(at) | (uint64_t)bpt_get32(at + 4) << 32;
}
#endif

/* Width 0 reads as 0, which suits fields that a format lacks. */
static inline uint64_t bpt_get(const uint8_t *at, uint32_t width)
{
    switch (width) {
    case 8:
        return bpt_get64(at);
    case 4:
        return bpt_get32(at);
    case 2:
        return bpt_get16(at);
    case 1:
        return at[0];
    default:
        return 0;
    }
}

static inline void bpt_put(uint8_t *at, uint32_t width, uint64_t value)
{
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    memcpy(at, &value, width);
#else
    for (uint32_t i = 0; i < width; i++)
        at[i] = (uint8_t)(value >> (8 * i));
#endif
}

static inline uint64_t bpt_min(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t bpt_max(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static inline bpt_bytes bpt_bytes_of(const char *text)
{
    bpt_bytes bytes = {(const uint8_t *)text, strlen(text)};
    return bytes;
}

static inline bool bpt_bytes_equal(bpt_bytes a, bpt_bytes b)
{
    return a.size == b.size &&
           (a.size == 0 || (a.data && b.data && memcmp(a.data, b.data, a.size) == 0));
}

bool bpt_all_zero(const uint8_t *data, size_t size);
/* A fast checksum against accidents. Journals store it, so it must never change. */
uint64_t bpt_hash(uint64_t seed, const uint8_t *data, size_t size);
/* The next number of the repeatable sequence that starts at any `state`. */
uint64_t bpt_random(uint64_t *state);

BPT_END_DECLS
#endif
