/* A plan, and the changes that came of it, in words. */
#ifndef BPTCROSS_STORY_H
#define BPTCROSS_STORY_H

#include "bptcross/explain/plan.h"

/* "merged leaf 2 into leaf 1 and changed the root". To be freed. */
char *describe_plan(const Plan *plan);
/* A line for the header and each page of the tree that changed in a field that means something. */
Strings describe_changes(const Plan *plan, uint64_t faulty_page);

#endif
