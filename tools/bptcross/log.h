/* Operation logs in memory, and the built-in workloads. */
#ifndef BPTCROSS_LOG_H
#define BPTCROSS_LOG_H

#include "bpt/model.h"
#include "common/cli.h"

/* The first three are bpt_op_kind's. To reopen is to end the engine and start it again. */
typedef enum {
    OP_INSERT,
    OP_DELETE,
    OP_FIND,
    OP_REOPEN
} OpKind;

typedef struct {
    int64_t key;
    OpKind kind;
    uint8_t size;
    uint8_t value[BPT_FIXED_VALUE];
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
void print_ops(FILE *out, Ops ops);
bpt_status save_ops(const char *path, Ops ops, bpt_error *error);
bpt_status load_log(const char *path, const char *encoding, Log *log, bpt_error *error);

typedef struct {
    Log log;
    uint64_t random;
    uint8_t smallest, largest; /* value sizes */
    BPT_VEC(int64_t) live;     /* the keys in the table */
} Author;

typedef struct {
    const char *name, *purpose;
    void (*write)(Author *author);
} Workload;

extern const Workload workloads[];
extern const size_t workload_count;

Log make_workload(const Workload *workload, uint64_t seed, bpt_base base);
/* Finds, inserts and deletes for a table that holds these records. */
Log make_follow_up(const bpt_model *records, uint64_t seed);

#endif
