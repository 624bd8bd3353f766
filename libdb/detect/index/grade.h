/* How well one page of an index reads as a node of one layout. */
#ifndef DETECT_INDEX_GRADE_H
#define DETECT_INDEX_GRADE_H

#include "detect/index/sample.h"

typedef struct {
    bpt_node node;
    int32_t points;
    bool explained;  /* it is such a node, if perhaps a damaged one */
    bool is_misread; /* yet much of its data lies where the layout has nothing */
    bool sound;
    bool emptied;   /* it may be a node that has lost its entries, or something else altogether */
    bool is_flawed; /* a doubt that another page's damage cannot have caused */
    bool is_unfounded; /* an internal page whose keys do not separate all its children */
    bool miscounted, doubted, unnamed, chained, ends_chain;
} bpt_grade;

bpt_grade bpt_grade_leaf(const bpt_sample *sample, const bpt_format *format, uint32_t index);
bpt_grade bpt_grade_internal(const bpt_sample *sample, const bpt_format *format, uint32_t index);

/* signs.c */
/*
 * Most ways of not explaining something cost one SIGN, so that a fault in a known layout and an odd
 * member in an unknown one come out level, and the known layout wins.
 */
enum {
    NODE_POINTS = 4,
    SIGN = 2,
    THIN = 16 /* a reading that leaves this many words for each entry has seen little of the page */
};

/* For a disagreement between two pages, where either may be the damaged one. */
static inline void bpt_deduct_for_pair(bpt_grade *grade, bool applies, int32_t points)
{
    grade->points -= applies ? points : 0;
    grade->doubted |= applies;
}

static inline void bpt_deduct(bpt_grade *grade, bool applies, int32_t points)
{
    bpt_deduct_for_pair(grade, applies, points);
    grade->is_flawed |= applies;
}

bool bpt_is_zero_key(const bpt_node *node, uint32_t index);
/* With an impossible count, the arrays alone must show that this is a node. */
void bpt_recount(bpt_grade *grade, uint32_t items_in_a_row);
/* Starts the grade, given that `good` of the items lead somewhere. False if this is no node. */
bool bpt_weigh_entries(bpt_grade *grade, uint32_t good);
/* Weighs all but the entries. Returns how many words of data lie behind them in the arrays. */
uint32_t bpt_weigh_rest(bpt_grade *grade, uint64_t page);
/* Looks for signs that the keys begin or end elsewhere than the layout says. */
void bpt_weigh_end_of_keys(bpt_grade *grade);

#endif
