/* A BadgerDB relation: the heap file of records that an index points into. */
#ifndef BPT_RELATION_H
#define BPT_RELATION_H

#include "image.h"
#include "model.h"

BPT_BEGIN_DECLS

/* Takes one record or operation. Any status but BPT_OK stops the producer, which returns it. */
typedef bpt_status (*bpt_sink)(void *context, const bpt_op *op, bpt_error *error);

typedef struct {
    const char *path;
    uint32_t key_offset;
    bpt_key_type key_type;
} bpt_relation;

/* Gives each record's key and id, following the list of used pages. The origin is the id. */
bpt_status bpt_relation_scan(const bpt_relation *relation, bpt_sink sink, void *context,
                             bpt_error *error);

static inline uint64_t bpt_record_id_number(const uint8_t *id)
{
    return (uint64_t)bpt_get32(id) << 16 | bpt_get16(id + 4);
}

BPT_END_DECLS
#endif
