/* Opening, reading and writing one file. */
#include "io/files.h"
#include "io/journal.h"
#include "io/watch.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

bpt_status bpt_check_cancel(bpt_cancel cancel, bpt_error *error)
{
    return cancel && *cancel ? bpt_fail(error, BPT_CANCELLED, "interrupted; nothing was changed")
                             : BPT_OK;
}

static bpt_status refuse_kind(const char *path, mode_t mode, bpt_error *error)
{
    const char *kind = S_ISDIR(mode)    ? "a directory"
                       : S_ISFIFO(mode) ? "a pipe; save it to a file first"
                                        : "a device or socket";
    return bpt_fail(error, BPT_NOT_A_TABLE, "%s: not a table: it is %s", path, kind);
}

static bpt_status prepare(bpt_file *file, bpt_access access, bpt_error *error)
{
    struct stat info;
    if (fstat(file->fd, &info) != 0)
        return bpt_fail_errno(error, "cannot examine %s", file->path);
    if (!S_ISREG(info.st_mode))
        return refuse_kind(file->path, info.st_mode, error);
    file->state = calloc(1, sizeof *file->state);
    if (!file->state)
        return bpt_fail_memory(error);
    file->state->device = (uint64_t)info.st_dev;
    file->state->inode = (uint64_t)info.st_ino;
    if (access == BPT_INSPECT)
        return bpt_file_stamp(file, error);
    BPT_TRY(bpt_file_lock(file, access, error));
    file->state->real_path = bpt_real_path(file->path);
    if (!file->state->real_path)
        return bpt_fail_memory(error);
    BPT_TRY(bpt_file_confirm_for_writing(file, error));
    return bpt_file_stamp(file, error);
}

static bpt_status adopt(bpt_file *file, int32_t fd, const char *path, bpt_error *error)
{
    *file = (bpt_file){.fd = fd, .path = strdup(path)};
    if (file->path)
        return BPT_OK;
    close(fd);
    return bpt_fail_memory(error);
}

bpt_status bpt_file_open(bpt_file *file, const char *path, bpt_access access, bpt_error *error)
{
    *file = (bpt_file){0};
    int32_t fd = open(path, (access == BPT_EXCLUSIVE ? O_RDWR : O_RDONLY) | O_NONBLOCK | O_NOCTTY |
                                O_CLOEXEC);
    if (fd < 0)
        return errno == EISDIR ? refuse_kind(path, S_IFDIR, error)
                               : bpt_fail_errno(error, "cannot open %s", path);
    BPT_TRY(adopt(file, fd, path, error));
    bpt_status status = prepare(file, access, error);
    if (status != BPT_OK)
        bpt_file_close(file);
    return status;
}

bpt_status bpt_file_create(bpt_file *file, const char *path, uint32_t mode, bpt_error *error)
{
    *file = (bpt_file){0};
    int32_t fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, (mode_t)mode);
    if (fd < 0 && errno == EEXIST)
        return bpt_fail(error, BPT_EXISTS, "%s already exists", path);
    return fd < 0 ? bpt_fail_errno(error, "cannot create %s", path) : adopt(file, fd, path, error);
}

void bpt_file_close(bpt_file *file)
{
    if (!file->path)
        return;
    if (file->state) {
        bpt_overlay_end(file);
        free(file->state->real_path);
    }
    close(file->fd);
    free(file->state);
    free(file->path);
    file->state = NULL;
    file->path = NULL;
}

/* Returns how many bytes it got, which is all of them unless `file` has a failure. */
static size_t read_from(bpt_file *file, int32_t fd, uint64_t offset, uint8_t *out, size_t size)
{
    size_t done = 0;
    while (done < size && file->failure.status == BPT_OK) {
        ssize_t got = pread(fd, out + done, size - done, (off_t)(offset + done));
        if (got > 0)
            done += (size_t)got;
        else if (got == 0)
            bpt_fail(&file->failure, BPT_IO, "%s shrank while it was being read", file->path);
        else if (errno != EINTR)
            bpt_fail_errno(&file->failure, "cannot read %s at byte %" PRIu64, file->path, offset);
    }
    return done;
}

static void read_patches(bpt_file *file, const bpt_overlay *overlay, uint64_t offset, uint8_t *out,
                         uint64_t end)
{
    for (size_t i = bpt_overlay_search(overlay, offset);
         i < overlay->patches.count && overlay->patches.items[i].offset < end; i++) {
        bpt_patch patch = overlay->patches.items[i];
        uint64_t from = bpt_max(offset, patch.offset),
                 to = bpt_min(end, patch.offset + patch.length);
        if (from < to)
            read_from(file, overlay->fd, patch.source + from - patch.offset, out + (from - offset),
                      to - from);
    }
}

void bpt_file_read(bpt_file *file, uint64_t offset, uint8_t *out, size_t size)
{
    const bpt_overlay *overlay = bpt_overlay_of(file);
    uint64_t stored = overlay ? bpt_min(overlay->stored_size, file->size) : file->size;
    size_t done = offset < stored
                      ? read_from(file, file->fd, offset, out, bpt_min(size, stored - offset))
                      : 0;
    if (done < size)
        memset(out + done, 0, size - done);
    if (overlay && offset < file->size)
        read_patches(file, overlay, offset, out, bpt_min(offset + size, file->size));
}

bpt_status bpt_file_status(const bpt_file *file, bpt_error *error)
{
    if (error && file->failure.status != BPT_OK)
        *error = file->failure;
    return file->failure.status;
}

static void forget_stamp(const bpt_file *file)
{
    if (file->state)
        file->state->stamped = false;
}

bpt_status bpt_file_write(bpt_file *file, uint64_t offset, const uint8_t *data, size_t size,
                          bpt_error *error)
{
    forget_stamp(file);
    for (size_t done = 0; done < size;) {
        int64_t written = bpt_sys_write(file->fd, data + done, size - done, offset + done);
        if (written < 0 && errno == EINTR)
            continue;
        if (written <= 0)
            return bpt_fail_errno(error, "cannot write %s", file->path);
        done += (size_t)written;
        file->size = bpt_max(file->size, offset + done);
    }
    return BPT_OK;
}

bpt_status bpt_file_resize(bpt_file *file, uint64_t size, bpt_error *error)
{
    forget_stamp(file);
    if (size != file->size && bpt_sys_resize(file->fd, size) != 0)
        return bpt_fail_errno(error, "cannot resize %s", file->path);
    file->size = size;
    return BPT_OK;
}

bpt_status bpt_file_sync(bpt_file *file, bpt_error *error)
{
    return bpt_sys_sync(file->fd) == 0 ? BPT_OK
                                       : bpt_fail_errno(error, "cannot sync %s", file->path);
}
