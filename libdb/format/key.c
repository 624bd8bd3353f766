/* Keys between their stored form and the comparable one, and ranges of them. */
#include "bpt/key.h"

#include <inttypes.h>

uint32_t bpt_key_width(bpt_key_type type)
{
    return type == BPT_KEY_I32 ? 4 : type == BPT_KEY_STRING ? BPT_STRING_KEY_SIZE : 8;
}

/* Flipping every bit of a negative double, and the sign of any other, makes the bits sortable. */
static bpt_key key_from_double_bits(uint64_t bits)
{
    if (bits == BPT_SIGN_BIT) /* -0.0 is the same key as 0.0 */
        bits = 0;
    return (bpt_key){bits & BPT_SIGN_BIT ? ~bits : bits | BPT_SIGN_BIT, 0};
}

bpt_key bpt_key_from_double(double number)
{
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    return key_from_double_bits(bits);
}

/* Its first byte is the highest, so that numbers compare as the strings do. */
static bpt_key key_from_stored_string(const uint8_t *at)
{
    uint64_t high = bpt_get64(at);
    high = (high & UINT64_C(0x00ff00ff00ff00ff)) << 8 | (high >> 8 & UINT64_C(0x00ff00ff00ff00ff));
    high =
        (high & UINT64_C(0x0000ffff0000ffff)) << 16 | (high >> 16 & UINT64_C(0x0000ffff0000ffff));
    return (bpt_key){high << 32 | high >> 32, (uint64_t)at[8] << 8 | at[9]};
}

bpt_key bpt_key_from_string(bpt_bytes string)
{
    uint8_t stored[BPT_STRING_KEY_SIZE] = {0};
    if (string.size > 0)
        memcpy(stored, string.data, bpt_min(string.size, sizeof stored));
    return key_from_stored_string(stored);
}

bpt_key bpt_key_from_number(bpt_key_type type, int64_t number)
{
    if (type == BPT_KEY_STRING)
        return bpt_key_from_string(bpt_bytes_of(bpt_wordf("%010" PRId64, number).text));
    return type == BPT_KEY_DOUBLE ? bpt_key_from_double((double)number)
                                  : bpt_key_from_int(type, number);
}

bpt_key bpt_key_load_narrow(bpt_key_type type, const uint8_t *at)
{
    if (type == BPT_KEY_I32)
        return bpt_key_from_int(type, (int32_t)bpt_get32(at));
    if (type == BPT_KEY_DOUBLE)
        return key_from_double_bits(bpt_get64(at));
    return key_from_stored_string(at);
}

void bpt_key_store(bpt_key_type type, uint8_t *at, bpt_key key)
{
    if (type <= BPT_KEY_U64) {
        bpt_put(at, 8, (uint64_t)bpt_key_to_int(type, key));
    } else if (type == BPT_KEY_I32) {
        bpt_put(at, 4, key.high);
    } else if (type == BPT_KEY_DOUBLE) {
        bpt_put(at, 8, key.high & BPT_SIGN_BIT ? key.high ^ BPT_SIGN_BIT : ~key.high);
    } else {
        for (uint32_t i = 0; i < 8; i++)
            at[i] = (uint8_t)(key.high >> (56 - 8 * i));
        at[8] = (uint8_t)(key.low >> 8);
        at[9] = (uint8_t)key.low;
    }
}
