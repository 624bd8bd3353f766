/* Commands for the user to paste. */
#ifndef BPTCROSS_BLAME_REPEAT_COMMAND_H
#define BPTCROSS_BLAME_REPEAT_COMMAND_H

#include "bptcross/settings.h"
#include "engine/run.h"

/* Blame with this log or else this workload, under the limits and the wrapper that were given. */
CliText blame_command(const Settings *settings, const Engine *engine, const char *log,
                      const char *start, const char *workload);

#endif
