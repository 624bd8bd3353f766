/* The steps above the leaves. Each check returns whether it found a misstep. */
#ifndef BPTCROSS_BRANCH_STEPS_H
#define BPTCROSS_BRANCH_STEPS_H

#include "bptcross/explain/misstep.h"

/* `pages`, at this height, must have just these children, the right keys between them, and be
 * named by each as its parent. */
bool branches_are_wrong(const Plan *plan, size_t height, const Numbers *pages,
                        const Numbers *children, Misstep *out);

#endif
