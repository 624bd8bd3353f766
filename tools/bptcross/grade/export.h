/* The class's results for programs. */
#ifndef BPTCROSS_EXPORT_H
#define BPTCROSS_EXPORT_H

#include "bptcross/grade/results.h"

void print_class_json(const Sheet *sheet);
bpt_status write_class_csv(const Sheet *sheet, const char *path, bpt_error *error);
bpt_status write_class_junit(const Sheet *sheet, const char *path, bpt_error *error);

#endif
