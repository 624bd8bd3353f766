/* Working out a table's format. choose.c decides, from what these report. */
#ifndef DETECT_TABLE_TABLE_H
#define DETECT_TABLE_TABLE_H

#include "bpt/image.h"
#include "bpt/io.h"

/* survey.c */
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

/* page_spacing.c */
/* The size of the nodes, if the file is a header and nodes of another size than 4096; else 0. */
uint64_t bpt_foreign_node_size(bpt_file *file);
/* Whether the last pages are there, but not at multiples of 4096. */
bool bpt_pages_are_displaced(bpt_file *file);

/* by_header.c */
/* Whether the header at byte `start` counts exactly the pages behind it, and names only those. */
bool bpt_header_fits(bpt_file *file, uint64_t start, const bpt_format *format);
/* The first format of a table whose header fits in that way. */
bool bpt_format_by_header(bpt_file *file, uint64_t start, bpt_format *format);

#endif
