/* A change to a file is made on the side, and then becomes the output or goes in place. */
#ifndef REPAIR_CHANGE_H
#define REPAIR_CHANGE_H

#include "bpt/repair.h"
#include "open/open.h"

typedef struct {
    const bpt_change_options *options;
    bpt_file input;
    bpt_file restored; /* the input as it was sent, if it was changed on its way */
    bpt_image image;   /* borrows one of the two */
    bool recovered;    /* from a change that was cut off, on the disk or only as it is read */
    bpt_target target;
} bpt_change;

/* bpt_change_close must follow, whatever the status. */
bpt_status bpt_change_open(bpt_change *change, const char *path, const bpt_change_options *options,
                           bpt_error *error);
/* After BPT_NOT_A_TABLE from that: tries the input as it was sent, or fails in the same way. */
bpt_status bpt_change_restore(bpt_change *change, bpt_error *error);
/* The empty file in which to make the new version. Not for a dry run. */
bpt_status bpt_change_draft(bpt_change *change, bpt_file **draft, bpt_error *error);
bpt_status bpt_change_commit(bpt_change *change, char **undo_file, bpt_error *error);
void bpt_change_close(bpt_change *change);

#endif
