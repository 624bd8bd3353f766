/*
 * Finding the records of a damaged file, in this order:
 *   inventory.c  lists every page that holds records, and entries.c judges the bytes of each
 *   root.c       looks for a lost root
 *   adopt.c      decides which leaves are live
 *   proof.c      declares each key range that the live leaves do not prove whole
 *   records.c    gives out every record, with how far it is trusted
 */
#ifndef REPAIR_SALVAGE_H
#define REPAIR_SALVAGE_H

#include "bpt/relation.h"
#include "bpt/repair.h"
#include "repair/entries.h"
#include "repair/ranges.h"

/* report.c: filling in a repair report. */
void bpt_note_action(bpt_repair_report *report, bpt_action action, uint64_t page);

typedef enum {
    LEAF_LIVE,      /* the tree leads to it */
    LEAF_ADOPTED,   /* cut off, but shown to belong */
    LEAF_STRAY,     /* cut off */
    LEAF_UNCOUNTED, /* the tree leads to it, but its count is lost */
    LEAF_UNUSED,    /* a free page, or one that is not marked as a leaf */
} bpt_leaf_status;

typedef enum {
    KEYS_FIT,       /* they ascend, and all lie in the leaf's place */
    KEYS_MISPLACED, /* they ascend, but some lie outside it */
    KEYS_UNSORTED,  /* as an engine may leave them */
    KEYS_UNCOUNTED, /* some may lie behind the count */
    KEYS_OVERWRITTEN,
} bpt_key_state;

typedef struct {
    bpt_key first, last; /* unless its keys ascend, of those that lie in its place */
    bpt_range place;     /* that its parent gives it; outside the tree, all keys */
    uint32_t page, parent, sibling, count;
    uint32_t next;      /* the page that the tree goes on with */
    uint32_t chain;     /* how many stray leaves follow one another from this one on */
    uint32_t misplaced; /* how many keys lie outside its place */
    uint8_t depth;
    bpt_leaf_status standing;
    bpt_key_state keys;
    bool exact_low, exact_high; /* its place ends where that of its neighbour in the tree begins */
    bool ends_chain, underfull, cut;
    bool has_wrong_parent;
    bool may_be_old; /* the page may hold what it held before, or what belongs on another page */
    bool keeps_misplaced;
} bpt_leaf;

enum {
    MARK_WAS_INTERNAL = 1 << 0, /* as a parent field or a level says; or else it was free */
    MARK_NAMES_A_PAGE = 1 << 1, /* outside the tree, and starts as a free page would */
    MARK_LINKED_TO = 1 << 2,    /* as a child or sibling, by a node outside the tree */
    MARK_IN_CHAIN = 1 << 3,     /* the leaf before it in the tree links to it */
    MARK_FIRST_ROOT = 1 << 4,   /* reachable from the header's root, which was not used */
    MARK_OUT_OF_PLACE = 1 << 5, /* an internal node that does not fit, so it may lie over a leaf */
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
    bpt_ranges holes;             /* keys for which the tree may point to the wrong page */
    bpt_ranges gaps;              /* keys that are not proved */
    bpt_ranges broken_slots;      /* keys whose values are gone or may be wrong */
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
    RANK_MISPLACED,
    RANK_UNCOUNTED,
    RANK_FREED,
    RANK_OVERLAP,
    RANK_OVERWRITTEN,
} bpt_rank;

/* Checks the file from `salvage->root` and lists what that finds, afresh. */
bpt_status bpt_take_inventory(bpt_salvage *salvage, bpt_error *error);
void bpt_salvage_free(bpt_salvage *salvage);
/* The page with another count. It knows how many of its bytes lie past the file's end. */
bpt_node bpt_recounted_leaf(const bpt_salvage *salvage, uint64_t page, const bpt_node *stored,
                            uint32_t count);
/* Takes the inventory again if the pages show a better root than the header does. */
bpt_status bpt_recover_root(bpt_salvage *salvage, bpt_error *error);
/* Splits and merges keep the left page, so an index's oldest leaf is its leftmost for good. */
const bpt_leaf *bpt_oldest_leaf(const bpt_salvage *salvage);
/* Sorts the leaves by their first keys, and settles the standing of each. */
bpt_status bpt_adopt_leaves(bpt_salvage *salvage, bpt_error *error);
void bpt_find_gaps(bpt_salvage *salvage);
/* Decides for each leaf whether its keys outside its place are kept or set aside. */
void bpt_judge_misplaced(bpt_salvage *salvage);
/* Gives all records that are not stale, with their bpt_rank as the origin. */
bpt_status bpt_salvage_records(bpt_salvage *salvage, bpt_sink sink, void *context,
                               bpt_error *error);

static inline void bpt_note_range(bpt_salvage *salvage, bpt_ranges *list, bpt_range range)
{
    if (!bpt_range_is_empty(salvage->image->format.key_type, &range))
        salvage->out_of_memory |= !BPT_PUSH(*list, range);
}

static inline bool bpt_header_is_lost(const bpt_report *check)
{
    return check->counts[BPT_HEADER_ZEROED] || check->counts[BPT_HEADER_OVERWRITTEN];
}

static inline uint32_t bpt_cell_of(const bpt_salvage *salvage, uint64_t page)
{
    return bpt_pagemap_get(&salvage->check.map, page);
}

static inline uint32_t bpt_marks_of(const bpt_salvage *salvage, uint64_t page)
{
    return bpt_pagemap_get(&salvage->marks, page);
}

/* The leaf that this one links to, or NULL. The leaves must be sorted. */
static inline bpt_leaf *bpt_sibling_of(const bpt_salvage *salvage, const bpt_leaf *leaf)
{
    uint32_t index = leaf->sibling ? bpt_pagemap_get(&salvage->leaf_index, leaf->sibling) : 0;
    return index ? &salvage->leaves.items[index - 1] : NULL;
}

static inline bool bpt_leaf_is_kept(const bpt_leaf *leaf)
{
    return leaf->standing == LEAF_LIVE || leaf->standing == LEAF_ADOPTED;
}

static inline bool bpt_link_follows_tree(const bpt_leaf *leaf)
{
    return leaf->next ? leaf->sibling == leaf->next : leaf->ends_chain;
}

#endif
