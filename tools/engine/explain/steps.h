/* Checking each step that a plan needs. Each check returns whether it found a wrong step. */
#ifndef ENGINE_EXPLAIN_STEPS_H
#define ENGINE_EXPLAIN_STEPS_H

#include "engine/explain.h"

/* steps.c */
/* False if every step is right, so that the fault is in none of them. */
bool find_wrong_step(const Plan *plan, WrongStep *out);

/* leaf_steps.c */
/* Every record once, in order, with its value, and the space accounted for. */
bool records_are_wrong(const Plan *plan, WrongStep *out);
bool siblings_are_wrong(const Plan *plan, WrongStep *out);

/* branch_steps.c */
/* `pages`, at this height, must have just these children, the right keys between them, and be
 * named by each as its parent. */
bool branches_are_wrong(const Plan *plan, size_t height, const Numbers *pages,
                        const Numbers *children, WrongStep *out);

#endif
