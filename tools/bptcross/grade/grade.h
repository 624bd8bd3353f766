/* --grade: a row for each student of a class. */
#ifndef BPTCROSS_GRADE_H
#define BPTCROSS_GRADE_H

#include "bptcross/settings.h"
#include "engine/connect.h"

/* None of the engines is connected yet. Returns an exit status. */
int32_t run_grade(const Settings *settings, const Bench *bench, Connection *engines, size_t count);

#endif
