/* The real system calls that change files. */
#include "io/files.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int64_t bpt_sys_write(int32_t fd, const uint8_t *data, size_t size, uint64_t offset)
{
    return pwrite(fd, data, size, (off_t)offset);
}

int32_t bpt_sys_resize(int32_t fd, uint64_t size)
{
    return ftruncate(fd, (off_t)size);
}

int32_t bpt_sys_sync(int32_t fd)
{
#ifdef F_FULLFSYNC
    /* On macOS, fsync leaves the data in the drive's cache. */
    if (fcntl(fd, F_FULLFSYNC) == 0)
        return 0;
#endif
    return fsync(fd);
}

int32_t bpt_sys_rename(const char *from, const char *to)
{
    return rename(from, to);
}

int32_t bpt_sys_link(const char *from, const char *to)
{
    return link(from, to);
}

int32_t bpt_sys_unlink(const char *path)
{
    return unlink(path);
}
