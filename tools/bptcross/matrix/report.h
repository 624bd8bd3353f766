/* Telling the user what the matrix found. */
#ifndef BPTCROSS_MATRIX_REPORT_H
#define BPTCROSS_MATRIX_REPORT_H

#include "bptcross/matrix/matrix.h"

void print_matrix(const Matrix *matrix);
void print_matrix_json(const Matrix *matrix);
bpt_status write_junit(const Matrix *matrix, const char *path, bpt_error *error);

#endif
