/* Which page is under which, by the tree's pointers and not by the pages' own claim. */
#ifndef COMMON_PARENT_MAP_H
#define COMMON_PARENT_MAP_H

#include "bpt/check.h"

/* All zeros knows of no page. */
typedef struct {
    bpt_pagemap parents;
    bpt_pagemap error_below; /* 1 for every ancestor of a page with an error */
} ParentMap;

bpt_status parent_map_init(ParentMap *parent_map, uint64_t pages, bpt_error *error);
/* For every visit of a check. Returns whether it is to a page in its own place. */
bool parent_map_note(ParentMap *parent_map, const bpt_visit *visit);
/* With the report of that check. */
void parent_map_finish(ParentMap *parent_map, const bpt_report *report);
/* The pages from the root to `page`, at most BPT_MAX_HEIGHT. Returns how many. */
size_t parent_map_path(const ParentMap *parent_map, uint64_t page, uint64_t *pages);
void parent_map_free(ParentMap *parent_map);

#endif
