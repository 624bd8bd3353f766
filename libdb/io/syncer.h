/* Syncs a growing file on a second thread, so that little is left for the final sync to wait for.
 */
#ifndef IO_SYNCER_H
#define IO_SYNCER_H

#include "bpt/io.h"

#include <pthread.h>
#include <stdatomic.h>

/* All zeros is idle. */
typedef struct {
    pthread_t thread;
    bool started;
    atomic_bool finished;
    int32_t fd, failure;
} bpt_syncer;

/* Starts a sync unless one is still running. */
void bpt_syncer_nudge(bpt_syncer *syncer, const bpt_file *file);
/* The system reports a failed write only once, so a failure here is one for the final sync too. */
bpt_status bpt_syncer_wait(bpt_syncer *syncer, const bpt_file *file, bpt_error *error);

#endif
