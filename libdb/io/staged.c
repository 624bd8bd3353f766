/* Temporary files: those that take a target's place, and those that never get a name. */
#include "bpt/word.h"
#include "io/files.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void match(const bpt_file *file, const struct stat *model)
{
    /* Only root may give a file away, but anyone may choose among their own groups. */
    bool same_group = fchown(file->fd, model->st_uid, model->st_gid) == 0 ||
                      fchown(file->fd, (uid_t)-1, model->st_gid) == 0;
    mode_t mode = model->st_mode & 0777;
    fchmod(file->fd, same_group ? mode : (mode & 0707) | (mode & mode << 3 & 0070));
}

void bpt_file_match(const bpt_file *file, const bpt_file *model)
{
    struct stat info;
    if (fstat(model->fd, &info) == 0)
        match(file, &info);
}

void bpt_file_restrict_like(const bpt_file *file, const bpt_file *model)
{
    struct stat own, other;
    if (fstat(file->fd, &own) == 0 && fstat(model->fd, &other) == 0)
        fchmod(file->fd, own.st_mode & (other.st_mode | 0600) & 0777);
}

static bpt_status create_beside(bpt_file *file, const char *path, uint32_t mode, bpt_error *error)
{
    bpt_status status = BPT_EXISTS;
    for (int32_t attempt = 0; status == BPT_EXISTS && attempt < 1000; attempt++) {
        char *name = bpt_path_with(path, bpt_wordf(".tmp%d-%d", (int32_t)getpid(), attempt).text);
        status = name ? bpt_file_create(file, name, mode, error) : bpt_fail_memory(error);
        if (status == BPT_IO)
            bpt_fail_errno(error, "cannot create a file in the folder of %s", path);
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
        match(&staged->file, &old);
    return BPT_OK;
}

bpt_status bpt_staged_publish(bpt_staged *staged, bool replace, bool sync, bpt_error *error)
{
    if (sync)
        BPT_TRY(bpt_file_sync(&staged->file, error));
    BPT_TRY(bpt_take_name(staged->file.path, staged->target, replace, error));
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
