/*
 * Finding the records of a damaged file. inventory.c lists every page that looks like a leaf,
 * root.c looks for a lost root, evidence.c decides which leaves are live, slots.c reads them,
 * and losses.c works out what may be missing.
 */
#ifndef REPAIR_SALVAGE_H
#define REPAIR_SALVAGE_H

#include "bpt/relation.h"
#include "bpt/repair.h"

typedef enum {
    LEAF_LIVE,     /* the tree leads to it */
    LEAF_ADOPTED,  /* cut off, but proven to belong */
    LEAF_STRAY,    /* cut off */
    LEAF_SUSPECT,  /* the tree leads to it, but it has been freed */
    LEAF_UNCOUNTED /* the tree leads to it, but its count is lost */
} bpt_standing;

typedef struct {
    bpt_key first, last; /* of the keys that lie in its place in the tree, if any do */
    uint32_t page, parent, sibling, count;
    bpt_standing standing;
    bool out_of_place; /* none do */
    bool ends_chain;   /* its sibling is none */
    bool flawed;       /* so each slot needs a look */
    bool shadowed;     /* a live leaf covers some of its keys */
    bool underfull;
    bool overflowed;      /* its last entries lay past the end of the page */
    bool has_predecessor; /* a live leaf links to it */
    bool pointed_to;      /* by the header or the tree, though wrongly */
} bpt_leaf;

typedef BPT_VEC(bpt_range) bpt_ranges;

enum {
    MARK_NAMED_AS_PARENT = 1 << 0, /* by a page outside the tree */
    MARK_EXPLAINED = 1 << 1,       /* an unreadable page that adopted leaves show was internal */
    MARK_FIRST_ROOT = 1 << 2,      /* reachable from the header's root, which was not used */
};

typedef struct {
    bpt_image *image;
    const bpt_repair_options *options;
    bpt_repair_report *report;
    bpt_header header;
    bpt_report check; /* from `root`, if that is not 0 */
    uint64_t root;
    bool out_of_memory;

    BPT_VEC(bpt_leaf) leaves;
    bpt_ranges holes;             /* keys whose part of the tree could not be read */
    bpt_ranges doubts;            /* keys for which the tree may point to the wrong page */
    BPT_VEC(uint32_t) parentless; /* nodes outside the tree that could be a root */
    bpt_pagemap marks;
    bpt_pagemap leaf_index; /* 1 + the page's place in `leaves`, once they are sorted */
} bpt_salvage;

/* How far a record is trusted, best first. From RANK_STRAY on it is set aside. */
typedef enum {
    RANK_LIVE,
    RANK_ADOPTED,
    RANK_OUT_OF_PLACE,
    RANK_SALVAGED,
    RANK_STRAY,
    RANK_UNCOUNTED,
    RANK_FREED,
    RANK_OVERLAP,
} bpt_rank;

/* Checks the file from `salvage->root` and lists what that finds, afresh. */
bpt_status bpt_take_inventory(bpt_salvage *salvage, bpt_error *error);
/* Takes the inventory again if the pages show a better root than the header does. */
bpt_status bpt_recover_root(bpt_salvage *salvage, bpt_error *error);
bpt_status bpt_weigh_leaves(bpt_salvage *salvage, bpt_error *error);
/* Sorts ranges and joins those that overlap, as bpt_ranges_first_meeting needs. */
void bpt_ranges_normalize(bpt_ranges *ranges);
/* The index of the first that meets `range`, or the count. */
size_t bpt_ranges_first_meeting(const bpt_ranges *ranges, const bpt_range *range);
/* Splits and merges keep the left page, so an index's oldest leaf is its leftmost for good. */
bpt_leaf *bpt_oldest_leaf(const bpt_salvage *salvage);
void bpt_list_losses(bpt_salvage *salvage);
void bpt_note_loss(bpt_salvage *salvage, bpt_range range);
void bpt_salvage_free(bpt_salvage *salvage);

/* The number of slots that a slotted leaf's other fields vouch for, or 0. */
uint32_t bpt_infer_count(const bpt_node *leaf);
/* Gives the records of all leaves, with their bpt_rank as the origin. */
bpt_status bpt_salvage_records(bpt_salvage *salvage, bpt_sink sink, void *context,
                               bpt_error *error);

void bpt_note_action(bpt_repair_report *report, bpt_action action, uint64_t page);

static inline bool bpt_header_is_lost(const bpt_report *check)
{
    return check->counts[BPT_HEADER_ZEROED] || check->counts[BPT_HEADER_OVERWRITTEN];
}

static inline bool bpt_leaf_is_kept(const bpt_leaf *leaf)
{
    return leaf->standing == LEAF_LIVE || leaf->standing == LEAF_ADOPTED;
}

#endif
