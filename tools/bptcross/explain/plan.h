/*
 * What an engine set out to do in one insert or delete, read from its own file before and after.
 * Its choices stand: where it split, which neighbour it took, which page it allocated.
 */
#ifndef BPTCROSS_PLAN_H
#define BPTCROSS_PLAN_H

#include "bptcross/explain/tree.h"
#include "bptcross/run/log.h"

typedef enum {
    MOVE_NONE,
    MOVE_START, /* `to` is the first leaf */
    MOVE_SPLIT, /* `from` gave entries to the new page `to` */
    MOVE_SHIFT, /* `from` gave entries to `to`: a rotation, or borrowing */
    MOVE_MERGE  /* `from` is to go; `to` got its entries, or is 0 if it had none */
} Move;

typedef struct {
    uint64_t page; /* on the way to the operation's key */
    Move move;
    uint64_t from, to;
    Numbers old_order, order; /* all the level's pages: as they were, and as they should now be */
    Numbers sources;          /* the pages that had a part, as they were */
    Numbers survivors;        /* and those that should now hold their entries */
    Numbers entries;          /* which are these keys or children */
} Level;

typedef struct {
    Tree *before, *after;
    const Op *op;
    const bpt_model *model; /* what the table should now hold, with signed keys */
    bool may_keep_deleted;
    Numbers changed;       /* pages */
    BPT_VEC(Level) levels; /* the leaves first */
    uint64_t new_root;     /* a new page above a root that split, or 0 */
    uint64_t root;         /* what the header should name */
    uint64_t dropped_root; /* an old root that is to go, or 0 */
} Plan;

/* The members up to `may_keep_deleted` must be set. The tree before must be sound. */
void infer_plan(Plan *plan);
void free_plan(Plan *plan);

#endif
