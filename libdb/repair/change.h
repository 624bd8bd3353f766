/* A change to a file is made on the side, and then becomes the output or goes in place. */
#ifndef REPAIR_CHANGE_H
#define REPAIR_CHANGE_H

#include "bpt/repair.h"
#include "io/target.h"

typedef struct {
    const bpt_change_options *options;
    bpt_image image; /* the input */
    bool recovered;  /* opening it took back an unfinished update */
    bpt_target target;
} bpt_change;

/* bpt_change_close must follow, whatever the status. */
bpt_status bpt_change_open(bpt_change *change, const char *path, const bpt_change_options *options,
                           bpt_error *error);
/* The empty file in which to make the new version. Not for a dry run. */
bpt_status bpt_change_draft(bpt_change *change, bpt_file **draft, bpt_error *error);
bpt_status bpt_change_commit(bpt_change *change, char **undo_file, bpt_error *error);
void bpt_change_close(bpt_change *change);

#endif
