/* How a table differs from what an engine expects. */
#ifndef BPTCROSS_MATRIX_DIFFERENCE_H
#define BPTCROSS_MATRIX_DIFFERENCE_H

#include "common/cli.h"

/* NULL, or to be freed. Sets `of_layout` if it is more than a quirk of this one file. */
char *format_difference(const char *path, const bpt_format *expected, bool *of_layout);

#endif
