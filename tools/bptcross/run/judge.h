/* Judging the file that an engine left. */
#ifndef BPTCROSS_JUDGE_H
#define BPTCROSS_JUDGE_H

#include "bptcross/run/outcome.h"

typedef struct {
    const char *path;
    bpt_image_options reading;
    const bpt_model *model;  /* with signed keys */
    uint32_t deletion_trait; /* or 0; the engine has shown which, so detection need not guess */
    bool may_keep_deleted;   /* flagged in a way that no format knows */
    uint64_t spare_pages;    /* how many may be lost without blame */
} Expectation;

/* A fault in the file replaces the verdict so far. `report` must be freed. */
void judge_file(const Expectation *expected, bpt_report *report, Outcome *outcome);
/* Decides how the format flags deleted records: as in `trait`, which may have other bits too. */
void set_deletion_trait(bpt_format *format, uint32_t trait);
/* Leaked pages, but for blank ones at the file's end, which are room to grow. */
uint64_t count_lost_pages(bpt_image *image, const bpt_report *report);
/* Adds the records of a visited leaf to a model with signed keys. */
void add_leaf_records(bpt_model *records, const bpt_visit *visit);

#endif
