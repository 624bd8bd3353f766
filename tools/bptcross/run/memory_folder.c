/* A claim is a lock on a file in the folder, which the system drops however the program ends. */
#include "bptcross/run/memory_folder.h"

#include "bptcross/run/scratch.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#define CLAIM ".bptcross-claim"

const char *memory_folder(void)
{
    const char *path = "/dev/shm";
    struct statvfs space;
    bool has_room = access(path, W_OK) == 0 && statvfs(path, &space) == 0 &&
                    (uint64_t)space.f_bavail * space.f_frsize >= (uint64_t)1 << 30;
    return has_room ? path : NULL;
}

FILE *claim_scratch(const char *scratch)
{
    /* The file gets its name only once it is locked, so that no other run finds it free. */
    CliText unnamed = join_path(scratch, CLAIM ".new");
    FILE *claim = fopen(unnamed.text, "we");
    if (claim && flock(fileno(claim), LOCK_EX | LOCK_NB) == 0)
        rename(unnamed.text, join_path(scratch, CLAIM).text);
    return claim;
}

static bool claim_has_ended(const char *scratch)
{
    struct stat info;
    if (lstat(scratch, &info) != 0 || !S_ISDIR(info.st_mode) || info.st_uid != geteuid())
        return false;
    int32_t fd =
        open(join_path(scratch, CLAIM).text, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return false;
    bool ended = flock(fd, LOCK_EX | LOCK_NB) == 0;
    close(fd);
    return ended;
}

void remove_unclaimed_scratch(const char *parent)
{
    Strings names = list_folder(parent);
    for (size_t i = 0; i < names.count; i++) {
        CliText path = join_path(parent, names.items[i]);
        if (starts_with(names.items[i], SCRATCH_PREFIX) && claim_has_ended(path.text))
            remove_tree(path.text);
    }
    strings_free(&names);
}
