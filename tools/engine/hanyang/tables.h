/* Start tables for cases, and what must be learnt about an engine to build them. */
#ifndef ENGINE_HANYANG_TABLES_H
#define ENGINE_HANYANG_TABLES_H

#include "engine/hanyang/hanyang.h"

enum {
    CASE_HEIGHT = 4,
    CASE_VALUE_SIZE = 100,
    KEY_STEP = 10,
    SPARE_PAGES = 8 /* more than one operation takes */
};

/* In records for a leaf, and in keys for an internal page. */
typedef struct {
    uint32_t most;
    uint32_t least; /* below this it is merged or refilled; 0 if that is not known */
} FillLimits;

struct Policy {
    const char *why_no_tables; /* NULL if the engine can start from ours */
    bpt_format format;
    uint8_t header[BPT_TABLE_PAGE]; /* of a file of its own, which has so many pages: */
    uint64_t own_pages;
    bool needs_long_file;
    FillLimits leaf, internal;
};

/* policy.c. To be freed. */
Policy *learn_policy(const Runner *runner, const Engine *engine);

/* start_table.c */
/* One level of a tree. The target is its page on the path to the operation's key. */
typedef struct {
    uint32_t target, neighbours, others; /* how many records or keys these pages have */
    uint32_t index;                      /* where the path goes on in the target */
} LevelFill;

typedef struct {
    uint32_t height;
    LevelFill levels[CASE_HEIGHT]; /* the leaves first */
    int64_t key_step;              /* the keys are its multiples */
    uint64_t free_pages;
    bool is_long; /* blank pages make the file as long as the engine's own */
} TreeFill;

typedef struct {
    StartTable start;
    BPT_VEC(int64_t) first_keys; /* of each leaf */
    size_t target_leaf;          /* an index into those */
    uint64_t nodes;
} BuiltTable;

/* Writes a sound table to a new file in the scratch folder. It must be freed in any case. */
bpt_status build_table(const Runner *runner, const Policy *policy, const TreeFill *fill,
                       BuiltTable *table, bpt_error *error);
void free_table(BuiltTable *table);

static inline Op case_op(OpKind kind, int64_t key)
{
    return kind == OP_INSERT ? sample_insert(key, 0, CASE_VALUE_SIZE) : (Op){key, kind, .size = 0};
}

#endif
