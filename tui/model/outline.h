/* The collapsible tree. Only the pages of unfolded nodes' children are ever read. */
#ifndef MODEL_OUTLINE_H
#define MODEL_OUTLINE_H

#include "diagram/subtree.h"

#define NO_ROW SIZE_MAX

typedef struct {
    bpt_visit visit; /* its node has no bytes */
    bpt_key first_key;
    bool unfolded;
} OutlineRow;

typedef BPT_VEC(OutlineRow) Outline;

/* Reads the tree again, and unfolds the root and whatever was unfolded before. */
void outline_load(Outline *outline, bpt_image *image);
bool row_can_unfold(const OutlineRow *row);
void outline_unfold(Outline *outline, bpt_image *image, size_t row);
void outline_fold(Outline *outline, size_t row);
size_t outline_parent(const Outline *outline, size_t row);
/* Unfolds the way along these pages, of which the first is the root. Returns the last one's row. */
size_t outline_reveal(Outline *outline, bpt_image *image, const uint64_t *pages, size_t count);
Route outline_route(const Outline *outline, size_t row);
/* Unfolds the way along a route, as far as it goes, in an outline that is not empty. */
size_t outline_follow(Outline *outline, bpt_image *image, const Route *route);

#endif
