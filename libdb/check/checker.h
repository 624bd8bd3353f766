/* The state that the parts of the checker share. */
#ifndef CHECK_CHECKER_H
#define CHECK_CHECKER_H

#include "bpt/check.h"

/*
 * preview.c: a first pass over a table in file order, on several threads. The leaves of a table
 * that was built by inserts lie all over the file, and to read them in key order takes a system
 * call for each. This keeps what the walk needs of every leaf that has nothing wrong in itself, so
 * the walk reads only the other pages, and its findings and their order stay the same.
 */
typedef struct {
    uint64_t first, last; /* the high halves of its keys */
    uint32_t link;        /* the page that its first field names, as parent or next free; or 0 */
    uint32_t sibling;
    uint16_t count; /* 0 unless it is such a leaf */
    uint8_t deleted, fill;
} bpt_page_preview;

/* One for each page, to be freed. NULL if the file does not suit this, or memory is short. */
bpt_page_preview *bpt_preview_pages(const bpt_image *image, const bpt_check_options *options);

enum {
    CELL_BAD_PARENT = BPT_CELL_FIRST_PRIVATE,
    CELL_LINKS_BACK = BPT_CELL_FIRST_PRIVATE << 1, /* its sibling was visited before it */
    CELL_PROBED = BPT_CELL_FIRST_PRIVATE << 2,     /* its separators were compared with the keys */
    CELL_BAD_BOUNDS = BPT_CELL_FIRST_PRIVATE << 3, /* its separators are known to be wrong */
};

typedef struct bpt_comparison bpt_comparison;

typedef struct {
    bpt_image *image;
    const bpt_format *format;
    const bpt_check_options *options;
    bpt_report *report;
    bpt_header header;
    bpt_page_preview *previews; /* or NULL */
    uint64_t root;
    bool header_lost, out_of_memory;

    /* The last leaf, or page 0 after a gap in the tree. */
    uint64_t previous_leaf;
    bpt_link previous_link;
    bpt_bound previous_key;
    bpt_pagemap true_siblings; /* for leaves with a wrong link: 1 + the right page */
    uint64_t first_leaf_at[BPT_MAX_HEIGHT];
    uint64_t probes_left; /* searches that diagnosis may still spend */
    uint64_t odd_values;
    bool oversize_reported[2]; /* for internal pages and for leaves */

    bool free_list_broken, root_is_stale;
    bpt_comparison *comparison;
} bpt_checker;

/* A finding before it is put into words. */
typedef struct {
    bpt_code code;
    uint64_t page;
    int32_t slot, byte;
    const char *expected, *found, *detail;
} bpt_fault;

#define AT_PAGE(number) .page = (number), .slot = -1, .byte = -1
#define AT_FIELD(number, spot) .page = (number), .slot = -1, .byte = (int32_t)(spot).at
#define AT_ENTRY(number, column, index)                                                            \
    .page = (number), .slot = (int32_t)(index), .byte = (int32_t)bpt_column_at(column, index)
#define REPORT(checker, ...) bpt_report_fault(checker, (bpt_fault){__VA_ARGS__})

void bpt_report_fault(bpt_checker *checker, bpt_fault fault);
/* Follows a link's null for the evidence that it is: see bpt_check. */
void bpt_notice_null(bpt_checker *checker, bpt_link link);
/* "; as a page number it would be valid" and the like, for a link that leads nowhere. */
bpt_word bpt_link_hint(const bpt_checker *checker, bpt_link link);

void bpt_check_header(bpt_checker *checker);
/* For a node that the end of the file has cut. */
void bpt_report_cut(bpt_checker *checker, const bpt_visit *visit);
/* After the walk, which shows whether a short last page lacks anything. */
void bpt_check_last_page(bpt_checker *checker);
void bpt_check_journal(bpt_checker *checker);
bpt_status bpt_check_tree(bpt_checker *checker, bpt_error *error);
/* Whether an empty leaf of an index, where such leaves are legal, seems to have lost its keys. */
bool bpt_leaf_may_be_wiped(const bpt_visit *visit);
void bpt_check_reserved(bpt_checker *checker, const bpt_visit *visit);
/* What an index's writer added to the structs. A leaf is checked before it becomes the previous. */
void bpt_check_members(bpt_checker *checker, const bpt_visit *visit);
void bpt_check_order(bpt_checker *checker, const bpt_visit *visit);
/* Returns the leaf's fill. */
uint32_t bpt_check_values(bpt_checker *checker, const bpt_visit *visit);
/* `next` is the leaf that follows the previous one, or 0 at the end of the tree. */
void bpt_follow_sibling(bpt_checker *checker, uint64_t next);
void bpt_report_siblings(bpt_checker *checker);
void bpt_check_free_list(bpt_checker *checker);
void bpt_check_root(bpt_checker *checker);
void bpt_check_leaks(bpt_checker *checker);
void bpt_check_lone_leaf(bpt_checker *checker);
void bpt_check_compatibility(bpt_checker *checker);

bpt_status bpt_comparison_start(bpt_checker *checker, bpt_error *error);
void bpt_compare_leaf(bpt_checker *checker, const bpt_visit *visit);
void bpt_comparison_finish(bpt_checker *checker);
void bpt_comparison_free(bpt_comparison *comparison);

#endif
