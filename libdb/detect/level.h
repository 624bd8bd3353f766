/* Which member of an index's internal pages is the level, and what its values mean. */
#ifndef DETECT_LEVEL_H
#define DETECT_LEVEL_H

#include "detect/study.h"

/* Sets the level, if there is one, its rule, and how high a tree the file shows it for. */
void bpt_find_level(const bpt_study *internals, bpt_format *format);

#endif
