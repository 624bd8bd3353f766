/* Operation logs in memory. */
#ifndef BPTCROSS_LOG_H
#define BPTCROSS_LOG_H

#include "bpt/model.h"
#include "bpt/text.h"
#include "bptcross/run/texts.h"

/* The first three are bpt_op_kind's. To reopen is to end the engine and start it again. */
typedef enum {
    OP_INSERT,
    OP_DELETE,
    OP_FIND,
    OP_REOPEN,
    OP_SCAN,
    OP_REORGANIZE
} OpKind;

enum {
    MAX_TABLES = 2
};

/* What an engine can do besides inserting and finding. */
enum {
    CAN_DELETE = 1 << 0,
    CAN_SCAN = 1 << 1,
    CAN_REORGANIZE = 1 << 2,
    CAN_OPEN_TWO = 1 << 3,
    CAN_TAKE_BLANKS = 1 << 4, /* in a value */
    CAN_ACKNOWLEDGE = 1 << 5, /* it says when each operation is done */
    WANTS_SIZES = 1 << 6,     /* its db_find must be told the size of the value */
    CANNOT_ANSWER = 1 << 7,   /* what it prints for a find does not tell the value */
    PLAIN_ABILITIES = CAN_DELETE | CAN_TAKE_BLANKS
};

typedef struct {
    int64_t key;
    OpKind kind;
    uint8_t size;
    uint8_t value[BPT_FIXED_VALUE];
    uint8_t table;
    int64_t last_key; /* of a scan */
} Op;

typedef BPT_VEC(Op) Log;

/* A stretch of a log, which it does not own. */
typedef struct {
    const Op *items;
    size_t count;
} Ops;

static inline Ops ops_of(const Log *log, size_t count)
{
    return (Ops){log->items, count};
}

bpt_op plain_op(const Op *op, uint64_t line);
bpt_word op_word(const Op *op);
/* What a plain engine does not know, such as a scan, is written as a comment. */
void spell_ops(Text *text, Ops ops);
bpt_status save_ops(const char *path, Ops ops, bpt_error *error);
bpt_status load_log(const char *path, bpt_text_options options, Log *log, bpt_error *error);

/* Leaves out what an engine with these abilities cannot do. Returns the abilities it missed. */
uint32_t fit_log(Log *log, uint32_t abilities);
Log copy_log(Ops ops);
/* Plays one table's inserts and deletes into a model with signed keys. */
void apply_ops(bpt_model *model, Ops ops, uint8_t table);

#endif
