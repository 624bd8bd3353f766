/* From a log that fails to its first bad operation, and then to a short log. */
#ifndef BPTCROSS_NARROW_H
#define BPTCROSS_NARROW_H

#include "engine/explain.h"

enum {
    SHORT_BUDGET = 2,      /* in seconds, for a log that nobody asked to keep */
    WORTH_SHRINKING = 2000 /* operations; a longer log reaches internal pages, and stays long */
};

/* Cuts the log behind the first bad operation, also for an engine that is not repeatable. */
void pin_down(Case *inquiry);
/* Shrinks it for at most so many seconds. */
void narrow_down(Case *inquiry, double budget);

#endif
