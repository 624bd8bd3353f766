/* Numbers as keys of each type, and as record ids. badger/template/driver.cpp does the same. */
#include "engine/run.h"

enum {
    DIGITS = BPT_STRING_KEY_SIZE - 1 /* some projects keep room for a NUL */
};

bpt_key key_of_number(bpt_key_type type, int64_t number)
{
    return type == BPT_KEY_STRING
               ? bpt_key_from_string(bpt_bytes_of(bpt_wordf("%0*" PRId64, DIGITS, number).text))
               : bpt_key_from_number(type, number);
}

int64_t number_of_key(bpt_key_type type, bpt_key key)
{
    uint8_t stored[BPT_STRING_KEY_SIZE + 1] = {0};
    double real = 0;
    if (bpt_key_is_integer(type))
        return bpt_key_to_int(type, key);
    bpt_key_store(type, stored, key);
    uint64_t bits = bpt_get64(stored);
    memcpy(&real, &bits, sizeof real);
    int64_t number = type == BPT_KEY_STRING ? strtoll((const char *)stored, NULL, 10)
                     : real > INT32_MIN && real < INT32_MAX ? (int64_t)real
                                                            : 0;
    return bpt_key_equal(key_of_number(type, number), key) ? number : INT64_MIN;
}

bpt_bytes record_id_of(int64_t number, uint8_t *id)
{
    uint32_t place = (uint32_t)number - FIRST_KEY;
    bpt_record_id_put(id, 1 + place / IDS_PER_PAGE, (uint16_t)(1 + place % IDS_PER_PAGE));
    return (bpt_bytes){id, BPT_RECORD_ID_SIZE};
}

bpt_status convert_model(bpt_model *model, const bpt_format *format, const bpt_model *from,
                         bpt_error *error)
{
    uint8_t id[BPT_RECORD_ID_SIZE];
    if (!bpt_has_record_ids(format))
        return bpt_model_copy(model, format->key_type, from, BPT_KEY_I64, error);
    for (size_t i = 0; i < from->capacity; i++) {
        int64_t number = bpt_key_to_int(BPT_KEY_I64, from->entries[i].key);
        bpt_op op = {BPT_OP_INSERT, key_of_number(format->key_type, number),
                     record_id_of(number, id), 0};
        if (from->entries[i].live)
            BPT_TRY(bpt_model_apply(model, &op, error));
    }
    return BPT_OK;
}
