/* The part of the guard that tells an earlier output from a file that was named by mistake. */
#ifndef COMMON_REPLACING_H
#define COMMON_REPLACING_H

#include "common/guard.h"

/* `in_project`: the file lies in a folder that is read. */
bpt_status cli_may_replace(CliUse use, const char *path, bool in_project, bpt_error *error);

#endif
