/* Keeping what a failure needs to be repeated. */
#ifndef BPTCROSS_MATRIX_KEEP_H
#define BPTCROSS_MATRIX_KEEP_H

#include "bptcross/matrix/matrix.h"

/* `start` and `result` may be NULL, and `result` may not exist. */
typedef struct {
    const char *label;
    const Engine *engine;
    Ops ops;
    const char *start, *result;
} Evidence;

void keep_evidence(Matrix *matrix, const Evidence *evidence, Cell *cell);

#endif
