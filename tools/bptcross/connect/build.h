/* Building a project's library and the adapter into one program, in scratch space. */
#ifndef BPTCROSS_BUILD_H
#define BPTCROSS_BUILD_H

#include "bptcross/connect/project.h"
#include "bptcross/run/bench.h"

typedef struct {
    char *program;
    uint32_t abilities;
    bool has_two_closings; /* close_table and shutdown_db */
    bool is_traced;        /* it can tell which functions it runs; set this to ask for it */
    bool c_as_cxx;         /* how its .c files were compiled; a second build starts with that */
    Strings notes;         /* what was left out or worked around */
} Build;

/* Clears `is_traced` if the compiler cannot do that. `flags` are added to every step. `error` is
 * required. The build must be freed in any case. */
bpt_status build_project(const Bench *bench, const Project *project, const char *flags,
                         Build *build, bpt_error *error);
void free_build(Build *build);

#endif
