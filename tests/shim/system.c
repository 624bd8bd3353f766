/* Preloaded into the tools by transcripts, to stand in for systems that are not at hand. */
#include <errno.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

int flock(int fd, int operation)
{
    if (!getenv("NO_LOCKS"))
        return (int)syscall(SYS_flock, fd, operation);
    errno = ENOLCK;
    return -1;
}

/* With NO_ADDRESS_LIMIT, that limit is accepted and ignored. */
int setrlimit(__rlimit_resource_t resource, const struct rlimit *limits)
{
    if (getenv("NO_ADDRESS_LIMIT") && resource == RLIMIT_AS)
        return 0;
    return prlimit(0, resource, limits, NULL);
}

/* With ALL_HOLES, every file claims to have no data. */
off_t lseek(int fd, off_t offset, int whence)
{
    if (!getenv("ALL_HOLES") || whence != SEEK_DATA)
        return (off_t)syscall(SYS_lseek, fd, offset, whence);
    errno = ENXIO;
    return -1;
}
