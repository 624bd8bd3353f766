/* Finding a log on which the engine fails. */
#ifndef BPTCROSS_BLAME_FIRST_FAILURE_H
#define BPTCROSS_BLAME_FIRST_FAILURE_H

#include "engine/explain.h"

#define EVERY_WORKLOAD 1e9 /* as the seconds for others */

/* Whether the case's own log fails. If so, it is cut to a length at which it does. */
bool log_fails(Case *inquiry);
/* Gives the case the first workload that fails, or if none does, the first with a flaw.
 * `outcomes` is optional, and gets each workload's, with BROKEN_BENCH for one that was not run. */
bool find_failing_workload(Case *inquiry, const Choice *choice, double seconds_for_others,
                           Outcome *outcomes);

#endif
