#include "io/files.h"
#include "io/sys.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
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

static bpt_status lock(const bpt_file *file, bpt_access access, bpt_error *error)
{
    /* An inspection that asks whether there is a writer holds the lock for an instant. */
    const struct timespec pause = {0, 5000000};
    for (int32_t attempt = 0; attempt < 4; attempt++) {
        if (flock(file->fd, (access == BPT_SHARED ? LOCK_SH : LOCK_EX) | LOCK_NB) == 0)
            return BPT_OK;
        if (errno != EWOULDBLOCK)
            return bpt_fail_errno(error, "cannot lock %s", file->path);
        nanosleep(&pause, NULL);
    }
    return bpt_fail(error, BPT_LOCKED, "%s is locked by another program", file->path);
}

static bpt_status prepare(bpt_file *file, bpt_access access, bpt_error *error)
{
    struct stat opened, named;
    if (access != BPT_INSPECT)
        BPT_TRY(lock(file, access, error));
    if (fstat(file->fd, &opened) != 0 || stat(file->path, &named) != 0)
        return bpt_fail_errno(error, "cannot examine %s", file->path);
    if (!S_ISREG(opened.st_mode))
        return refuse_kind(file->path, opened.st_mode, error);
    if (access != BPT_INSPECT && opened.st_ino != named.st_ino)
        return bpt_fail(error, BPT_LOCKED, "another program has just replaced %s", file->path);
    file->size = (uint64_t)opened.st_size;
    return BPT_OK;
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
    if (file->path)
        close(file->fd);
    free(file->path);
    file->path = NULL;
}

uint32_t bpt_file_mode(const bpt_file *file)
{
    struct stat info;
    return fstat(file->fd, &info) == 0 ? info.st_mode & 0777 : 0600;
}

bool bpt_file_has_writer(const bpt_file *file)
{
    bpt_file probe;
    bpt_status status = bpt_file_open(&probe, file->path, BPT_SHARED, NULL);
    bpt_file_close(&probe);
    return status == BPT_LOCKED;
}

void bpt_file_read(bpt_file *file, uint64_t offset, uint8_t *out, size_t size)
{
    size_t wanted = offset < file->size ? bpt_min(size, file->size - offset) : 0, done = 0;
    while (done < wanted && file->failure.status == BPT_OK) {
        ssize_t got = pread(file->fd, out + done, wanted - done, (off_t)(offset + done));
        if (got > 0)
            done += (size_t)got;
        else if (got == 0)
            bpt_fail(&file->failure, BPT_IO, "%s shrank while it was being read", file->path);
        else if (errno != EINTR)
            bpt_fail_errno(&file->failure, "cannot read %s at byte %" PRIu64, file->path, offset);
    }
    memset(out + done, 0, size - done);
}

bpt_status bpt_file_status(const bpt_file *file, bpt_error *error)
{
    if (error && file->failure.status != BPT_OK)
        *error = file->failure;
    return file->failure.status;
}

bool bpt_file_next_data(const bpt_file *file, uint64_t *start, uint64_t *end)
{
    *end = file->size;
#ifdef SEEK_DATA
    off_t data = lseek(file->fd, (off_t)*start, SEEK_DATA);
    if (data < 0 && errno == ENXIO)
        return false;
    off_t hole = data < 0 ? -1 : lseek(file->fd, data, SEEK_HOLE);
    if (hole > data) {
        *start = (uint64_t)data;
        *end = bpt_min((uint64_t)hole, file->size);
    }
#endif
    return *start < *end && file->failure.status == BPT_OK;
}

bpt_status bpt_file_write(bpt_file *file, uint64_t offset, const uint8_t *data, size_t size,
                          bpt_error *error)
{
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
