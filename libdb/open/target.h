/* A table file that is about to be made, or replaced as a whole. */
#ifndef OPEN_TARGET_H
#define OPEN_TARGET_H

#include "bpt/io.h"

typedef struct {
    bpt_staged staged;
    bpt_file old; /* recovered, and locked until the new file has taken its place */
} bpt_target;

/* bpt_target_close must follow, whatever the status. */
bpt_status bpt_target_open(bpt_target *target, const char *path, bool replace, bpt_error *error);
bpt_status bpt_target_publish(bpt_target *target, bool sync, bpt_error *error);
void bpt_target_close(bpt_target *target);

#endif
