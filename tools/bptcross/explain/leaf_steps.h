/* The steps among the leaves. Each check returns whether it found a misstep. */
#ifndef BPTCROSS_LEAF_STEPS_H
#define BPTCROSS_LEAF_STEPS_H

#include "bptcross/explain/misstep.h"

/* Every record once, in order, with its value, and the space accounted for. */
bool records_are_wrong(const Plan *plan, Misstep *out);
bool siblings_are_wrong(const Plan *plan, Misstep *out);

#endif
