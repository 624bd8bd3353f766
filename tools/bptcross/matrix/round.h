/* One workload, written by every engine and then read by every engine. */
#ifndef BPTCROSS_MATRIX_ROUND_H
#define BPTCROSS_MATRIX_ROUND_H

#include "bptcross/matrix/matrix.h"

/* Without a workload, the existing tables are read. */
bpt_status play_round(Matrix *matrix, const Workload *workload, bpt_error *error);

#endif
