/* Which page is under which, by the tree's pointers and not by the pages' own claim. */
#ifndef COMMON_PARENT_MAP_H
#define COMMON_PARENT_MAP_H

#include "bpt/check.h"

/* All zeros knows of no page. */
typedef struct {
    bpt_pagemap parents;
    bpt_pagemap trouble_below; /* 1 for every ancestor of a page with an error */
} Lineage;

bpt_status lineage_init(Lineage *lineage, uint64_t pages, bpt_error *error);
/* For every visit of a check. Returns whether it is to a page in its own place. */
bool lineage_note(Lineage *lineage, const bpt_visit *visit);
/* With the report of that check. */
void lineage_finish(Lineage *lineage, const bpt_report *report);
/* The pages from the root to `page`, at most BPT_MAX_HEIGHT. Returns how many. */
size_t lineage_path(const Lineage *lineage, uint64_t page, uint64_t *pages);
void lineage_free(Lineage *lineage);

#endif
