/* --blame: finding the operation at which an engine goes wrong. */
#ifndef BPTCROSS_BLAME_H
#define BPTCROSS_BLAME_H

#include "bptcross/settings.h"
#include "engine/run.h"

/* Returns an exit status. */
int32_t run_blame(const Settings *settings, Bench *bench);

#endif
