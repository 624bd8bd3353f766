/* Finding the first operation after which something is wrong. */
#ifndef BPTCROSS_SEARCH_H
#define BPTCROSS_SEARCH_H

#include "engine/explain.h"

/* Cuts the log behind an operation before which all is well. */
void find_culprit(Case *inquiry);
/* Runs the log again, and notes whether it always fails, and always alike. */
void test_repeatability(Case *inquiry);

#endif
