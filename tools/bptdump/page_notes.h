/* What the one check of the file has to say about the pages that the views show. */
#ifndef BPTDUMP_PAGE_NOTES_H
#define BPTDUMP_PAGE_NOTES_H

#include "common/parent_map.h"

typedef struct {
    uint64_t first, last;
    bool is_missing_root; /* the list asked for a root that the header does not name */
} PageRange;

typedef struct {
    uint64_t page;
    uint32_t depth;
    bpt_range range;
} TreePlace;

typedef struct {
    BPT_VEC(PageRange) ranges; /* of --page, in its order */
    uint64_t meta_page;
    BPT_VEC(TreePlace) places;     /* of the wanted pages that are in the tree, by page */
    BPT_VEC(bpt_finding) findings; /* by page */
    uint64_t dropped_findings;
    bool for_drawing; /* set before the check, which then fills in the parent map */
    ParentMap parent_map;
} PageNotes;

/* `list` is that of --page, or NULL. Exits if it is not one. The notes must be freed. */
bpt_status check_and_take_notes(bpt_image *image, const char *list, PageNotes *notes,
                                bpt_report *report, bpt_error *error);
/* NULL for a page outside the tree. */
const TreePlace *place_of(const PageNotes *notes, uint64_t page);
size_t findings_of(const PageNotes *notes, uint64_t page, const bpt_finding **first);
void page_notes_free(PageNotes *notes);

#endif
