#include "io/files.h"
#include "io/sys.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

char *bpt_path_with(const char *path, const char *suffix)
{
    size_t size = strlen(path) + strlen(suffix) + 1;
    char *joined = malloc(size);
    if (joined)
        snprintf(joined, size, "%s%s", path, suffix);
    return joined;
}

char *bpt_companion_path(const char *path, const char *suffix)
{
    struct stat info;
    char *real = lstat(path, &info) == 0 && S_ISLNK(info.st_mode) ? realpath(path, NULL) : NULL;
    char *joined = bpt_path_with(real ? real : path, suffix);
    free(real);
    return joined;
}

bool bpt_path_exists(const char *path)
{
    struct stat info;
    return lstat(path, &info) == 0;
}

bool bpt_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bpt_status bpt_sync_folder(const char *path, bpt_error *error)
{
    char *copy = strdup(path);
    if (!copy)
        return bpt_fail_memory(error);
    int32_t fd = open(dirname(copy), O_RDONLY | O_CLOEXEC);
    free(copy);
    /* Some file systems cannot sync a folder, and an unreadable folder cannot be opened. */
    if (fd < 0)
        return BPT_OK;
    bpt_status status = BPT_OK;
    if (bpt_sys_sync(fd) != 0 && errno != EINVAL)
        status = bpt_fail_errno(error, "cannot sync the folder of %s", path);
    close(fd);
    return status;
}

bpt_status bpt_remove(const char *path, bpt_error *error)
{
    if (bpt_sys_unlink(path) != 0 && errno != ENOENT)
        return bpt_fail_errno(error, "cannot remove %s", path);
    return BPT_OK;
}
