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

bpt_key bpt_key_from_string(bpt_bytes string)
{
    bpt_key key = {0, 0};
    for (size_t i = 0; i < BPT_STRING_KEY_SIZE; i++) {
        uint64_t *half = i < 8 ? &key.high : &key.low;
        *half = *half << 8 | (i < string.size ? string.data[i] : 0);
    }
    return key;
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
    return bpt_key_from_string((bpt_bytes){at, BPT_STRING_KEY_SIZE});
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
