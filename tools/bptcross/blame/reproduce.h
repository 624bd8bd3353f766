/* Leaving what it takes to step through the failure in a debugger. */
#ifndef BPTCROSS_REPRODUCE_H
#define BPTCROSS_REPRODUCE_H

#include "engine/explain.h"

typedef struct {
    char *folder;   /* NULL if nothing was kept */
    bool is_one_op; /* the table just before and the one operation fail by themselves */
    char *command;  /* runs it under gdb */
    char *viewer;   /* opens the failure in bptview */
} Reproduction;

/* Asks the guard about the files that would go into a new folder of this name. */
bpt_status guard_reproduction(const char *folder, bpt_error *error);
/* Fills `folder`, which exists. `shown` is its name in the command. */
bpt_status keep_reproduction(const Case *inquiry, const Scene *scene, const char *folder,
                             const char *shown, Reproduction *kept, bpt_error *error);
void free_reproduction(Reproduction *kept);

#endif
