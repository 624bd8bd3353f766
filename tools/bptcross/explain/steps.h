/* Checking each step that a plan needs, in the order in which an engine takes them. */
#ifndef BPTCROSS_STEPS_H
#define BPTCROSS_STEPS_H

#include "bptcross/explain/misstep.h"

/* False if every step is right, so that the fault is in none of them. */
bool find_misstep(const Plan *plan, Misstep *out);

#endif
