/*
 * Linked into every engine that bptcross builds, so that no write waits for a disk. O_DIRECT goes
 * too, since file systems in memory refuse it.
 */
#include "engine/template/tracer.h"

#include <fcntl.h>
#include <stdarg.h>
#include <unistd.h>

#ifndef O_DIRECT
#define O_DIRECT 0
#endif

enum {
    MOST_FILES = 1024,
    SECTOR = 512
};

void nosync_sync(void) NAMED("sync");
int nosync_fsync(int file) NAMED("fsync");
int nosync_fdatasync(int file) NAMED("fdatasync");
int nosync_open(const char *path, int flags, ...) NAMED("open");

static bool is_direct[MOST_FILES];

/* Leaves a file for run/trial.c if a disk would have refused this write. */
void nosync_check_write(int file, const void *data, size_t size)
{
    if (file < 0 || file >= MOST_FILES || !is_direct[file] ||
        ((uintptr_t)data | size) % SECTOR == 0)
        return;
    is_direct[file] = false;
    close(openat(AT_FDCWD, "bptcross-unaligned", O_WRONLY | O_CREAT, 0600));
}

void nosync_sync(void)
{
}

int nosync_fsync(int file)
{
    return file < 0 ? -1 : 0;
}

int nosync_fdatasync(int file)
{
    return nosync_fsync(file);
}

/* A forgotten mode is junk, which could make the table unreadable to its owner. */
int nosync_open(const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    uint32_t mode = flags & O_CREAT ? va_arg(arguments, uint32_t) : 0;
    va_end(arguments);
    int32_t file =
        openat(AT_FDCWD, path, flags & ~(O_SYNC | O_DSYNC | O_DIRECT), (mode & 0777) | 0600);
    if (file >= 0 && file < MOST_FILES)
        is_direct[file] = flags & O_DIRECT;
    return file;
}
