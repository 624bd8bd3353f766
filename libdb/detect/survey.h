/* What a table's pages say about its format, before anything is known about its header. */
#ifndef DETECT_SURVEY_H
#define DETECT_SURVEY_H

#include "bpt/image.h"

/* fixed, then slotted with each slot width and each origin of offsets */
#define BPT_LEAF_LAYOUTS 5

typedef struct {
    uint64_t as_signed, as_unsigned; /* pages that are sorted in only that way */
    uint64_t pages, unsorted;        /* with two keys or more, and those sorted in neither way */
} bpt_order_votes;

typedef struct {
    bpt_format format;
    uint64_t score, fits; /* points for each sign of the layout, and leaves that could have it */
    bpt_order_votes order;
} bpt_layout_tally;

typedef struct {
    bpt_image *image;
    uint64_t weighed, leaves, slots, internals, chained;
    uint64_t page_votes, byte_votes;
    bool negative_keys, other_keys;
    bpt_order_votes internal_order;
    bpt_layout_tally layouts[BPT_LEAF_LAYOUTS];
} bpt_survey;

/* Returns how many neighbouring keys ascend, in the order that suits the page better. */
uint32_t bpt_weigh_order(const bpt_node *node, bpt_order_votes *votes);
/* Weighs pages spread over the file and those that the header might lead to. */
void bpt_survey_sample(bpt_survey *survey, bpt_image *image);
void bpt_survey_all(bpt_survey *survey, bpt_image *image);

#endif
