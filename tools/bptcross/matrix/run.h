/* The matrix: every engine on every other engine's files. */
#ifndef BPTCROSS_MATRIX_RUN_H
#define BPTCROSS_MATRIX_RUN_H

#include "bptcross/settings.h"
#include "engine/connect.h"

/* The first engine is the reference. None is connected yet. Returns an exit status. */
int32_t run_matrix(const Settings *settings, Bench *bench, Connection *engines, size_t count);

#endif
