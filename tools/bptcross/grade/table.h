/* The class table for people: on a terminal, and as a page. */
#ifndef BPTCROSS_GRADE_TABLE_H
#define BPTCROSS_GRADE_TABLE_H

#include "bptcross/grade/results.h"

void print_class(const Sheet *sheet);
bpt_status write_class_page(const Sheet *sheet, const char *path, bpt_error *error);

#endif
