/* Whether the file has records, or has lost some, that a walk of its tree does not reach. */
#ifndef BPTDUMP_OMISSIONS_H
#define BPTDUMP_OMISSIONS_H

#include "bpt/walk.h"

/* All zeros before the walk. */
typedef struct {
    bool suspicious;
    uint64_t first_leaf; /* or 0 */
    bpt_link next;       /* of the last leaf */
    bool was_last;       /* the tree has none after that */
} Continuity;

void follow_continuity(Continuity *continuity, const bpt_visit *visit, uint64_t pages);
/* Adds a stretch of the walk that was followed on its own. */
void join_continuity(Continuity *continuity, const Continuity *stretch);
/* Says what is missing from a dump of `printed` keys in `range`. Returns an exit status. */
int32_t report_omissions(bpt_image *image, const Continuity *continuity, bpt_range range,
                         uint64_t printed);

#endif
