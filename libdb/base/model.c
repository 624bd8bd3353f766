/* The records that a table should hold, in a hash table. */
#include "bpt/model.h"

#include <stdlib.h>

static bpt_model_entry *place_of(const bpt_model *model, bpt_key key)
{
    uint64_t state = key.high + key.low * 0x10001;
    size_t at = bpt_random(&state) & (model->capacity - 1);
    while (model->entries[at].used && !bpt_key_equal(model->entries[at].key, key))
        at = (at + 1) & (model->capacity - 1);
    return &model->entries[at];
}

static bool grow(bpt_model *model)
{
    bpt_model grown = *model;
    grown.capacity = bpt_max(64, model->capacity * 2);
    grown.entries = calloc(grown.capacity, sizeof *grown.entries);
    if (!grown.entries)
        return false;
    for (size_t i = 0; i < model->capacity; i++)
        if (model->entries[i].used)
            *place_of(&grown, model->entries[i].key) = model->entries[i];
    free(model->entries);
    *model = grown;
    return true;
}

bpt_status bpt_model_apply(bpt_model *model, const bpt_op *op, bpt_error *error)
{
    if ((model->used >= model->capacity / 4 * 3 && !grow(model)) ||
        !BPT_RESERVE(model->values, op->value.size + 1))
        return bpt_fail_memory(error);
    bpt_model_entry *entry = place_of(model, op->key);
    if (op->kind == BPT_OP_DELETE && entry->live) {
        entry->live = false;
        entry->line = op->origin;
        model->live--;
    } else if (op->kind == BPT_OP_INSERT && !entry->live) {
        model->used += !entry->used;
        model->live++;
        *entry = (bpt_model_entry){
            op->key, op->origin, model->values.count, (uint32_t)op->value.size, true, true};
        if (op->value.size)
            memcpy(model->values.items + model->values.count, op->value.data, op->value.size);
        model->values.count += op->value.size;
    }
    return BPT_OK;
}

const bpt_model_entry *bpt_model_find(const bpt_model *model, bpt_key key)
{
    const bpt_model_entry *entry = model->capacity ? place_of(model, key) : NULL;
    return entry && entry->used ? entry : NULL;
}

bpt_bytes bpt_model_value(const bpt_model *model, const bpt_model_entry *entry)
{
    return (bpt_bytes){model->values.items + entry->value_at, entry->value_size};
}

bool bpt_value_fits_log(bpt_bytes stored, bpt_bytes logged)
{
    while (logged.size > stored.size &&
           (logged.data[logged.size - 1] == ' ' || logged.data[logged.size - 1] == '\t'))
        logged.size--;
    return bpt_bytes_equal(stored, logged);
}

bpt_status bpt_model_copy(bpt_model *model, bpt_key_type type, const bpt_model *from,
                          bpt_key_type from_type, bpt_error *error)
{
    /* Entries come in hash order, which would pile up in a table that is still small. */
    while (model->capacity < from->capacity)
        if (!grow(model))
            return bpt_fail_memory(error);
    for (size_t i = 0; i < from->capacity; i++) {
        const bpt_model_entry *entry = &from->entries[i];
        if (!entry->used)
            continue;
        bpt_op op = {BPT_OP_INSERT, entry->key, bpt_model_value(from, entry), entry->line};
        if (type != from_type)
            op.key = bpt_key_from_int(type, bpt_key_to_int(from_type, entry->key));
        BPT_TRY(bpt_model_apply(model, &op, error));
        op.kind = entry->live ? BPT_OP_FIND : BPT_OP_DELETE;
        BPT_TRY(bpt_model_apply(model, &op, error));
    }
    return BPT_OK;
}

void bpt_model_free(bpt_model *model)
{
    free(model->entries);
    free(model->values.items);
    *model = (bpt_model){0};
}
