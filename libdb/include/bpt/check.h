/* The checker: one pass over a file of any format. */
#ifndef BPT_CHECK_H
#define BPT_CHECK_H

#include "finding.h"
#include "model.h"
#include "walk.h"

BPT_BEGIN_DECLS

typedef struct {
    bpt_merge_policy merge;   /* BPT_MERGE_EAGER reports underfull pages */
    const bpt_format *expect; /* report what would stop an engine of this format */
    const bpt_model *model;   /* the records that the table should hold */
    const char *relation;     /* the relation file that an index should cover */
    uint64_t root;            /* check the tree under this page instead of the header's root */
    bool own_journal;         /* the caller is the writer, so its journal is no finding */
    uint32_t keep;            /* how many findings of each code the report stores */
    bpt_cancel cancel;

    /* Optional. These see every finding, and every step of the tree walk, as they happen. */
    void (*on_finding)(void *context, const bpt_finding *finding);
    void (*on_visit)(void *context, const bpt_visit *visit);
    void *context;
} bpt_check_options;

typedef struct {
    uint64_t leaves, internals, keys;
    uint64_t fill; /* the sum of the pages' percentages */
} bpt_level;

typedef struct {
    uint64_t records;  /* that the tree leads to and that can be read */
    uint64_t doubtful; /* of these, how many overlap or may be repeats */
    bool whole;        /* every pointer led to a node and every slot to a value */
    uint32_t height;
    uint64_t tree_pages, free_pages, leaked_pages;
    uint64_t stray_leaves, stray_records; /* among the leaked pages */
    bpt_level levels[BPT_MAX_HEIGHT];
    bpt_pagemap map; /* see BPT_CELL_KIND */

    uint64_t errors, warnings, counts[BPT_CODE_COUNT];
    BPT_VEC(bpt_finding) findings;
    uint64_t deleted; /* records that are flagged so; they are not among `records` */
} bpt_report;

/*
 * Faults in the file are findings, not failures. The report must be freed whatever the status.
 * If the check meets an all-ones null while that trait is open, it sets it in image->format.
 */
bpt_status bpt_check(bpt_image *image, const bpt_check_options *options, bpt_report *report,
                     bpt_error *error);
void bpt_report_free(bpt_report *report);
/* "clean", "warnings" or "damaged". */
const char *bpt_report_verdict(const bpt_report *report);
uint64_t bpt_report_family_count(const bpt_report *report, const char *family);

/* Consecutive pages, upwards or downwards. */
typedef struct {
    uint64_t first, last;
} bpt_run;

/* Start with the header's first free page and the report's number of free pages. */
typedef struct {
    bpt_link next;
    uint64_t left;
} bpt_free_cursor;

/* The next run of the free list, in the list's own order. `left` must not be 0. */
bpt_run bpt_free_list_take(bpt_image *image, bpt_free_cursor *cursor);
bpt_word bpt_run_word(bpt_run run);

/* How a checked page is best read, and what it is in a word or two: "leaf", "leaked leaf". */
bpt_page_kind bpt_page_reading(const bpt_format *format, uint64_t page, uint32_t cell);
const char *bpt_page_role(const bpt_format *format, uint64_t page, uint32_t cell);

BPT_END_DECLS
#endif
