/* One sync at a time, in the background. */

#include "base/base.h"
#include "io/files.h"

#include <errno.h>

static void *sync_once(void *context)
{
    bpt_syncer *syncer = context;
    if (bpt_sys_sync(syncer->fd) != 0)
        syncer->failure = errno;
    atomic_store(&syncer->finished, true);
    return NULL;
}

void bpt_syncer_start(bpt_syncer *syncer, const bpt_file *file)
{
    if (syncer->started && !atomic_load(&syncer->finished))
        return;
    bpt_syncer_wait(syncer, file, NULL);
    syncer->fd = file->fd;
    atomic_store(&syncer->finished, false);
    syncer->started = bpt_thread_start(&syncer->thread, sync_once, syncer);
}

bpt_status bpt_syncer_wait(bpt_syncer *syncer, const bpt_file *file, bpt_error *error)
{
    if (syncer->started)
        pthread_join(syncer->thread, NULL);
    syncer->started = false;
    errno = syncer->failure;
    return syncer->failure ? bpt_fail_errno(error, "cannot sync %s", file->path) : BPT_OK;
}
