/* Judging the file that an engine left. */
#ifndef BPTCROSS_JUDGE_H
#define BPTCROSS_JUDGE_H

#include "bptcross/run/outcome.h"

typedef struct {
    const char *path;
    bpt_image_options reading;
    const bpt_model *model; /* with signed keys */
    bool may_keep_deleted;
    uint64_t spare_pages; /* how many may be lost without blame */
} Expectation;

/* A fault in the file replaces the verdict so far. `report` must be freed. */
void judge_file(const Expectation *expected, bpt_report *report, Outcome *outcome);
/* Leaked pages, but for blank ones at the file's end, which are room to grow. */
uint64_t count_lost_pages(bpt_image *image, const bpt_report *report);
/* Adds the records of a visited leaf to a model with signed keys. */
void add_leaf_records(bpt_model *records, const bpt_visit *visit);

#endif
