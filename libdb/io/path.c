/* Names of files, and the folders that hold them. */
#include "io/files.h"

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

bool bpt_path_is_file(const char *path)
{
    struct stat info;
    return lstat(path, &info) == 0 && S_ISREG(info.st_mode);
}

char *bpt_real_path(const char *path)
{
    char *real = realpath(path, NULL); /* fails if a folder above may not be entered */
    return real ? real : bpt_companion_path(path, "");
}

char *bpt_folder_of(const char *path)
{
    char *copy = strdup(path), *folder = copy ? strdup(dirname(copy)) : NULL;
    free(copy);
    return folder;
}

bool bpt_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bpt_status bpt_sync_folder(const char *path, bpt_error *error)
{
    char *folder = bpt_folder_of(path);
    if (!folder)
        return bpt_fail_memory(error);
    int32_t fd = open(folder, O_RDONLY | O_CLOEXEC);
    free(folder);
    /* Some file systems cannot sync a folder, and an unreadable folder cannot be opened. */
    if (fd < 0)
        return BPT_OK;
    bpt_status status = BPT_OK;
    if (bpt_sys_sync(fd) != 0 && errno != EINVAL)
        status = bpt_fail_errno(error, "cannot sync the folder of %s", path);
    close(fd);
    return status;
}

bpt_status bpt_take_name(const char *from, const char *to, bool replace, bpt_error *error)
{
    if (!replace && bpt_sys_link(from, to) == 0) {
        bpt_sys_unlink(from);
        return BPT_OK;
    }
    /* Without hard links, a test just before the rename is the best that can be done. */
    if (!replace && bpt_path_exists(to))
        return bpt_fail(error, BPT_EXISTS, "%s already exists", to);
    return bpt_sys_rename(from, to) == 0 ? BPT_OK : bpt_fail_errno(error, "cannot create %s", to);
}

bpt_status bpt_remove(const char *path, bpt_error *error)
{
    if (bpt_sys_unlink(path) != 0 && errno != ENOENT)
        return bpt_fail_errno(error, "cannot remove %s", path);
    return BPT_OK;
}
