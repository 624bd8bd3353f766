/* Keys of every type in one form, in which plain unsigned comparison gives the file's order. */
#ifndef BPT_KEY_H
#define BPT_KEY_H

#include "word.h"

BPT_BEGIN_DECLS

typedef enum {
    BPT_KEY_I64,
    BPT_KEY_U64, /* written as signed numbers like BPT_KEY_I64, but ordered as unsigned */
    BPT_KEY_I32,
    BPT_KEY_DOUBLE,
    BPT_KEY_STRING,
} bpt_key_type;

#define BPT_STRING_KEY_SIZE 10
#define BPT_KEY_TEXT_MAX 48
#define BPT_SIGN_BIT (UINT64_C(1) << 63)

typedef struct {
    uint64_t high;
    uint64_t low; /* the last two bytes of a string key */
} bpt_key;

static inline bool bpt_key_less(bpt_key a, bpt_key b)
{
    return a.high < b.high || (a.high == b.high && a.low < b.low);
}

static inline bool bpt_key_equal(bpt_key a, bpt_key b)
{
    return a.high == b.high && a.low == b.low;
}

static inline int32_t bpt_key_compare(bpt_key a, bpt_key b)
{
    return (int32_t)bpt_key_less(b, a) - (int32_t)bpt_key_less(a, b);
}

static inline bool bpt_key_is_integer(bpt_key_type type)
{
    return type <= BPT_KEY_I32;
}

static inline bpt_key bpt_key_from_int(bpt_key_type type, int64_t number)
{
    bpt_key key = {(uint64_t)number ^ (type == BPT_KEY_U64 ? 0 : BPT_SIGN_BIT), 0};
    return key;
}

static inline int64_t bpt_key_to_int(bpt_key_type type, bpt_key key)
{
    return (int64_t)(key.high ^ (type == BPT_KEY_U64 ? 0 : BPT_SIGN_BIT));
}

bpt_key bpt_key_from_double(double number);
/* Takes the first 10 bytes and pads a shorter string with NULs. */
bpt_key bpt_key_from_string(bpt_bytes string);
/* For any type. As a string, a number from 0 up is padded with zeros to 10 digits. */
bpt_key bpt_key_from_number(bpt_key_type type, int64_t number);
bpt_key bpt_key_load_narrow(bpt_key_type type, const uint8_t *at);

static inline bpt_key bpt_key_load(bpt_key_type type, const uint8_t *at)
{
    if (type <= BPT_KEY_U64)
        return bpt_key_from_int(type, (int64_t)bpt_get64(at));
    return bpt_key_load_narrow(type, at);
}

void bpt_key_store(bpt_key_type type, uint8_t *at, bpt_key key);
uint32_t bpt_key_width(bpt_key_type type);

/* Writes at most BPT_KEY_TEXT_MAX characters, with no terminator, and returns how many. */
size_t bpt_key_print(char *out, bpt_key_type type, bpt_key key);
bpt_word bpt_key_word(bpt_key_type type, bpt_key key);
/* Numbers may have spaces around them. A string's escapes must already be undone. */
bpt_status bpt_key_parse(bpt_key_type type, bpt_bytes text, bpt_key *key, bpt_error *error);

typedef enum {
    BPT_UNBOUNDED,
    BPT_CLOSED,
    BPT_OPEN
} bpt_bound_kind;

typedef struct {
    bpt_bound_kind kind;
    bpt_key key;
} bpt_bound;

/* All zeros is the range of all keys. */
typedef struct {
    bpt_bound low, high;
} bpt_range;

static inline bool bpt_range_below(const bpt_range *range, bpt_key key)
{
    if (range->low.kind == BPT_OPEN)
        return !bpt_key_less(range->low.key, key);
    return range->low.kind == BPT_CLOSED && bpt_key_less(key, range->low.key);
}

static inline bool bpt_range_above(const bpt_range *range, bpt_key key)
{
    if (range->high.kind == BPT_OPEN)
        return !bpt_key_less(key, range->high.key);
    return range->high.kind == BPT_CLOSED && bpt_key_less(range->high.key, key);
}

static inline bool bpt_range_holds(const bpt_range *range, bpt_key key)
{
    return !bpt_range_below(range, key) && !bpt_range_above(range, key);
}

/* Whether some key could lie in both. Keys count as dense: (1, 2) is not empty. */
bool bpt_ranges_meet(const bpt_range *a, const bpt_range *b);
/* Refuses a low bound above the high bound. */
bpt_status bpt_range_validate(bpt_key_type type, const bpt_range *range, bpt_error *error);
/* Interval notation: "[10, 20)", "(-inf, 5)". */
bpt_word bpt_range_word(bpt_key_type type, const bpt_range *range);

BPT_END_DECLS
#endif
