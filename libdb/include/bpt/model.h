/* What a table should hold after a sequence of operations, and which line made it so. */
#ifndef BPT_MODEL_H
#define BPT_MODEL_H

#include "key.h"
#include "vec.h"

BPT_BEGIN_DECLS

typedef enum {
    BPT_OP_INSERT,
    BPT_OP_DELETE,
    BPT_OP_FIND
} bpt_op_kind;

/* An operation, or a record, which is the insert that would make it. */
typedef struct {
    bpt_op_kind kind;
    bpt_key key;
    bpt_bytes value;
    uint64_t origin; /* usually a line number */
} bpt_op;

typedef struct {
    bpt_key key;
    uint64_t line; /* of the insert, or of the delete when the record is not live */
    uint64_t value_at;
    uint32_t value_size;
    bool used, live;
} bpt_model_entry;

/* One of several texts that went into a model. Its lines are numbered by BPT_SOURCE_LINE. */
typedef struct {
    const char *name;
    bool is_log; /* and not a list of records */
} bpt_model_source;

#define BPT_SOURCE_SHIFT 40
#define BPT_SOURCE_LINE(source, line) ((uint64_t)(source) << BPT_SOURCE_SHIFT | (line))

/* All zeros is an empty model. `entries` is a hash table, in no order. */
typedef struct {
    bpt_model_entry *entries;
    size_t capacity, used, live;
    BPT_VEC(uint8_t) values;
    const bpt_model_source *sources; /* borrowed; without them, all lines are of one log */
    size_t source_count;
} bpt_model;

/* Inserting a live key and deleting an absent one change nothing. */
bpt_status bpt_model_apply(bpt_model *model, const bpt_op *op, bpt_error *error);
/* NULL when the key was never inserted. */
const bpt_model_entry *bpt_model_find(const bpt_model *model, bpt_key key);
bpt_bytes bpt_model_value(const bpt_model *model, const bpt_model_entry *entry);
/* Whether an engine that read `logged` from a log may hold `stored`: it may drop final blanks. */
bool bpt_value_fits_log(bpt_bytes stored, bpt_bytes logged);
/* Applies all of `from` to `model`. The key types may differ if both are integers. */
bpt_status bpt_model_copy(bpt_model *model, bpt_key_type type, const bpt_model *from,
                          bpt_key_type from_type, bpt_error *error);
void bpt_model_free(bpt_model *model);

BPT_END_DECLS
#endif
