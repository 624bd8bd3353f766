/* The part of a tree that an operation touched, as SVG. */
#ifndef BPTCROSS_BLAME_DRAWING_H
#define BPTCROSS_BLAME_DRAWING_H

#include "engine/explain.h"

/* The pages that had a part, their neighbours among the leaves, and `extra`. To be freed. */
Numbers pages_to_draw(const Plan *plan, uint64_t extra);
/* Draws those pages, the pages that are new since `before`, and their ancestors. Only numbers and
 * fixed words go into it. `faulty` may be 0. */
void draw_tree(Text *svg, Tree *tree, const Tree *before, const Numbers *pages, uint64_t faulty);

#endif
