/* Locks keep out only programs that take them. Students' engines are noticed by the stamp. */
#include "io/watch.h"

#include "base/base.h"
#include "io/state.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
    TICK_NANOSECONDS = 20000000,
    PATIENCE_TICKS = 12
};

void bpt_await_clock(void)
{
    nanosleep(&(struct timespec){0, TICK_NANOSECONDS}, NULL);
}

static bool means_no_locks(int32_t number)
{
    const int32_t numbers[] = {ENOLCK, ENOSYS, ENOTSUP, EOPNOTSUPP, EINVAL};
    for (size_t i = 0; i < BPT_COUNT(numbers); i++)
        if (number == numbers[i])
            return true;
    return false;
}

bpt_status bpt_file_lock(const bpt_file *file, bpt_access access, bpt_error *error)
{
    for (int32_t tick = 0; tick < PATIENCE_TICKS; tick++) {
        if (flock(file->fd, (access == BPT_SHARED ? LOCK_SH : LOCK_EX) | LOCK_NB) == 0)
            return BPT_OK;
        if (means_no_locks(errno)) {
            bpt_notice("warning: the file system of %s has no locks; let no other program write "
                       "to it now",
                       file->path);
            return BPT_OK;
        }
        if (errno != EWOULDBLOCK && errno != EINTR)
            return bpt_fail_errno(error, "cannot lock %s", file->path);
        bpt_await_clock();
    }
    return bpt_fail(error, BPT_LOCKED, "%s is locked by another program", file->path);
}

bool bpt_file_has_writer(const bpt_file *file)
{
    if (flock(file->fd, LOCK_SH | LOCK_NB) != 0)
        return errno == EWOULDBLOCK;
    flock(file->fd, LOCK_UN);
    return false;
}

static bpt_stamp stamp_of(const struct stat *info)
{
    return (bpt_stamp){(uint64_t)info->st_size, info->st_mtim.tv_sec, info->st_mtim.tv_nsec};
}

static bool is_fresh(bpt_stamp stamp)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    if (stamp.seconds > now.tv_sec + 1 || stamp.seconds < now.tv_sec - 1)
        return false;
    int64_t age = (now.tv_sec - stamp.seconds) * 1000000000 + now.tv_nsec - stamp.nanoseconds;
    return age > -TICK_NANOSECONDS && age < TICK_NANOSECONDS;
}

bpt_status bpt_file_stamp(bpt_file *file, bpt_error *error)
{
    struct stat info;
    if (fstat(file->fd, &info) != 0)
        return bpt_fail_errno(error, "cannot examine %s", file->path);
    file->state->stamp = stamp_of(&info);
    file->state->stamped = true;
    file->state->was_fresh = is_fresh(file->state->stamp);
    file->size = file->state->stamp.size;
    return BPT_OK;
}

bpt_status bpt_fail_changed(const bpt_file *file, bpt_error *error)
{
    return bpt_fail(error, BPT_LOCKED,
                    "%s is in use: another program is writing to it; try again when that is done",
                    file->path);
}

static bpt_status compare_stamp(const bpt_file *file, const struct stat *info, bpt_error *error)
{
    bpt_stamp then = file->state->stamp, now = stamp_of(info);
    bool same =
        now.size == then.size && now.seconds == then.seconds && now.nanoseconds == then.nanoseconds;
    return same || !file->state->stamped ? BPT_OK : bpt_fail_changed(file, error);
}

bpt_status bpt_file_confirm(const bpt_file *file, bpt_error *error)
{
    struct stat info;
    if (!file->state || !file->state->stamped)
        return BPT_OK;
    if (fstat(file->fd, &info) != 0)
        return bpt_fail_errno(error, "cannot examine %s", file->path);
    return compare_stamp(file, &info, error);
}

bpt_status bpt_file_await_pause(bpt_file *file, bpt_error *error)
{
    for (int32_t tick = 0; file->state->was_fresh && bpt_file_has_writer(file); tick++) {
        if (tick == PATIENCE_TICKS)
            return bpt_fail_changed(file, error);
        bpt_await_clock();
        BPT_TRY(bpt_file_stamp(file, error));
    }
    return BPT_OK;
}

static bool are_one_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool bpt_file_is_at(const bpt_file *file, const char *path)
{
    struct stat opened, named;
    return fstat(file->fd, &opened) == 0 && stat(path, &named) == 0 &&
           are_one_file(&opened, &named);
}

int32_t bpt_file_open_again(const bpt_file *file)
{
    struct stat first, second;
    int32_t fd = open(file->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (fd < 0 ||
        (fstat(file->fd, &first) == 0 && fstat(fd, &second) == 0 && are_one_file(&first, &second)))
        return fd;
    close(fd);
    return -1;
}

bpt_status bpt_file_confirm_for_writing(const bpt_file *file, bpt_error *error)
{
    const struct bpt_file_state *state = file->state;
    struct stat named;
    if (stat(state->real_path, &named) == 0 && (uint64_t)named.st_dev == state->device &&
        (uint64_t)named.st_ino == state->inode)
        return compare_stamp(file, &named, error);
    /* Some file systems give an open file a new number, so the descriptor has the last word. */
    if (!bpt_file_is_at(file, state->real_path))
        return bpt_fail(error, BPT_LOCKED,
                        "another program has replaced, moved or removed %s; nothing was written",
                        file->path);
    return bpt_file_confirm(file, error);
}
