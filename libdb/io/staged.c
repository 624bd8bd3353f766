/* Temporary files: those that take a target's place, and those that never get a name. */
#include "bpt/word.h"
#include "io/files.h"
#include "io/sys.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bpt_status create_beside(bpt_file *file, const char *path, uint32_t mode, bpt_error *error)
{
    bpt_status status = BPT_EXISTS;
    for (int32_t attempt = 0; status == BPT_EXISTS && attempt < 1000; attempt++) {
        char *name = bpt_path_with(path, bpt_wordf(".tmp%d-%d", (int32_t)getpid(), attempt).text);
        status = name ? bpt_file_create(file, name, mode, error) : bpt_fail_memory(error);
        if (status == BPT_IO)
            bpt_fail_errno(error, "cannot create %s", path);
        free(name);
    }
    return status;
}

bpt_status bpt_scratch_open(bpt_file *file, const char *near, bpt_error *error)
{
    const char *folder = getenv("TMPDIR");
    bool has_folder = folder && *folder;
    char *path =
        near && !has_folder ? strdup(near) : bpt_path_with(has_folder ? folder : "/tmp", "/bpt");
    bpt_status status = path ? create_beside(file, path, 0600, error) : bpt_fail_memory(error);
    free(path);
    return status == BPT_OK ? bpt_remove(file->path, error) : status;
}

bpt_status bpt_staged_open(bpt_staged *staged, const char *target, bpt_error *error)
{
    struct stat old;
    bool replaces = stat(target, &old) == 0;
    *staged = (bpt_staged){0};
    if (replaces && !S_ISREG(old.st_mode))
        return bpt_fail(error, BPT_INVALID, "%s is not a regular file", target);
    staged->target = bpt_companion_path(target, "");
    if (!staged->target)
        return bpt_fail_memory(error);
    BPT_TRY(create_beside(&staged->file, staged->target, 0666, error));
    if (replaces)
        fchmod(staged->file.fd, old.st_mode & 0777);
    return BPT_OK;
}

static bpt_status take_name(const bpt_staged *staged, bool replace, bpt_error *error)
{
    const char *from = staged->file.path, *to = staged->target;
    if (!replace && bpt_sys_link(from, to) == 0) {
        bpt_sys_unlink(from);
        return BPT_OK;
    }
    /* Without hard links, a test just before the rename is the best that can be done. */
    if (!replace && bpt_path_exists(to))
        return bpt_fail(error, BPT_EXISTS, "%s already exists", to);
    return bpt_sys_rename(from, to) == 0 ? BPT_OK : bpt_fail_errno(error, "cannot create %s", to);
}

bpt_status bpt_staged_publish(bpt_staged *staged, bool replace, bool sync, bpt_error *error)
{
    if (sync)
        BPT_TRY(bpt_file_sync(&staged->file, error));
    BPT_TRY(take_name(staged, replace, error));
    bpt_file_close(&staged->file);
    /* The file is whole and in place. To report a failure now would say that it is not. */
    if (sync)
        bpt_sync_folder(staged->target, NULL);
    return BPT_OK;
}

void bpt_staged_close(bpt_staged *staged)
{
    if (staged->file.path)
        bpt_sys_unlink(staged->file.path);
    bpt_file_close(&staged->file);
    free(staged->target);
    staged->target = NULL;
}
