/*
 * Finding the records of a damaged file. inventory.c lists every page that looks like a leaf,
 * root.c looks for a lost root, evidence.c decides which leaves are live, slots.c reads them,
 * and losses.c works out what may be missing.
 */
#ifndef REPAIR_SALVAGE_H
#define REPAIR_SALVAGE_H

#include "bpt/relation.h"
#include "repair/ranges.h"
#include "repair/report.h"

typedef enum {
    LEAF_LIVE,      /* the tree leads to it */
    LEAF_ADOPTED,   /* cut off, but proven to belong */
    LEAF_STRAY,     /* cut off */
    LEAF_SUSPECT,   /* the tree leads to it, but it has been freed */
    LEAF_UNCOUNTED, /* the tree leads to it, but its count is lost */
    LEAF_FREED,     /* outside the tree, and on the free list or emptied */
} bpt_standing;

typedef struct {
    bpt_key first, last; /* of the keys that lie in its place in the tree, if any do */
    uint32_t page, parent, sibling, count;
    uint32_t above; /* the page that points to it in the tree */
    uint32_t chain; /* how many stray leaves follow one another from this one on */
    bpt_standing standing;
    bool out_of_place; /* none do */
    bool ends_chain;   /* its sibling is none */
    bool flawed;       /* so each slot needs a look */
    bool shadowed;     /* a live leaf covers some of its keys */
    bool underfull;
    bool has_predecessor; /* a live leaf links to it */
    bool pointed_to;      /* by the header or the tree, though wrongly */
    bool disowned;        /* in the tree, but it names another parent */
    bool maybe_unwritten; /* it may hold what it did before an operation that was cut off */
    bool in_use;          /* on the free list, but its link there reads as a parent in the tree */
    bool counted;         /* towards the length of a chain */
    bool emptied;         /* its count is 0, and `count` is of the records that are left in it */
    bool cut;             /* the file ends before its last key */
} bpt_leaf;

enum {
    MARK_NAMED_AS_PARENT = 1 << 0, /* by a page outside the tree */
    MARK_EXPLAINED = 1 << 1,       /* an unreadable page that adopted leaves show was internal */
    MARK_FIRST_ROOT = 1 << 2,      /* reachable from the header's root, which was not used */
    MARK_NAMES_A_PAGE = 1 << 3,    /* outside the tree, and starts as a free page would */
    MARK_LINKED_TO = 1 << 4,       /* as a child or sibling, by a node outside the tree */
    MARK_NAMED_ONCE = 1 << 5,      /* as a parent that it is not */
    MARK_NAMED_AGAIN = 1 << 6,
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
    bpt_ranges gaps;              /* between the leaves that are kept, where records may be lost */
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
    RANK_UNCOUNTED,
    RANK_FREED,
    RANK_OVERLAP,
} bpt_rank;

/* Checks the file from `salvage->root` and lists what that finds, afresh. */
bpt_status bpt_take_inventory(bpt_salvage *salvage, bpt_error *error);
/* Takes the inventory again if the pages show a better root than the header does. */
bpt_status bpt_recover_root(bpt_salvage *salvage, bpt_error *error);
bpt_status bpt_weigh_leaves(bpt_salvage *salvage, bpt_error *error);
/* Splits and merges keep the left page, so an index's oldest leaf is its leftmost for good. */
bpt_leaf *bpt_oldest_leaf(const bpt_salvage *salvage);
/* Once the leaves are weighed. */
void bpt_find_gaps(bpt_salvage *salvage);
void bpt_note_loss(bpt_salvage *salvage, bpt_ranges *list, bpt_range range);
void bpt_salvage_free(bpt_salvage *salvage);

bpt_node bpt_with_count(const bpt_node *leaf, uint32_t count);
/* The number of slots that a slotted leaf's other fields vouch for, or 0. */
uint32_t bpt_infer_count(const bpt_node *leaf);
/* Where the entries from `first` on stop looking like ascending records with keys in `place`. */
uint32_t bpt_plausible_end(const bpt_node *leaf, uint32_t first, const bpt_range *place);
/* Where the old records end that a split, merge or delete has left behind the count. */
uint32_t bpt_remnants_end(const bpt_node *leaf);

/* Gives all records that are not stale, with their bpt_rank as the origin. It needs the gaps. */
bpt_status bpt_salvage_records(bpt_salvage *salvage, bpt_sink sink, void *context,
                               bpt_error *error);

static inline bool bpt_header_is_lost(const bpt_report *check)
{
    return check->counts[BPT_HEADER_ZEROED] || check->counts[BPT_HEADER_OVERWRITTEN];
}

/* Once the leaves are sorted. */
static inline bpt_leaf *bpt_leaf_on_page(const bpt_salvage *salvage, uint64_t page)
{
    uint32_t index = bpt_pagemap_get(&salvage->leaf_index, page);
    return index ? &salvage->leaves.items[index - 1] : NULL;
}

static inline bool bpt_leaf_is_kept(const bpt_leaf *leaf)
{
    return leaf->standing == LEAF_LIVE || leaf->standing == LEAF_ADOPTED;
}

#endif
