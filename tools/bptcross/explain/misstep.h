/* A step of a plan that is wrong or missing, and what the checks of all steps share. */
#ifndef BPTCROSS_MISSTEP_H
#define BPTCROSS_MISSTEP_H

#include "bptcross/explain/plan.h"

typedef enum {
    STEP_ENTRIES, /* the records or children themselves */
    STEP_SIBLING,
    STEP_PARENT_ENTRY, /* what the level above must learn */
    STEP_PARENT_LINK,
    STEP_FREEING,
    STEP_ROOT,
    STEP_UNKNOWN
} Step;

typedef struct {
    Step step;
    size_t height;    /* of the level whose move needed the step */
    uint64_t page;    /* that is wrong; 0 is the header */
    bpt_spot field;   /* in that page; no width means its entries */
    uint64_t related; /* a page that the same code must have written, or 0 */
    bool is_left_out; /* nothing was done, rather than the wrong thing */
    char text[400];
} Misstep;

/* Fills in the text and returns true, for a check to end with. */
bool misstep_is(Misstep *out, Misstep misstep, const char *format, ...) BPT_PRINTF(3, 4);
/* Checks the pointer in `misstep.field` of `misstep.page`. `name` is as in "leaf 1's sibling". */
bool link_is_wrong(const Plan *plan, Misstep misstep, const char *name, uint64_t wanted,
                   Misstep *out);
/* Checks that the level's pages were written, and say rightly what kind they are. */
bool pages_are_unfit(const Plan *plan, size_t height, Misstep *out);
/* The first of the checker's errors of this family that is about one of the pages, or NULL. */
const bpt_finding *error_on(const Tree *tree, const char *family, const Numbers *pages);

#endif
