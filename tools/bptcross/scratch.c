/* The folders in which engines run. */
#include "bptcross/process.h"

#include <errno.h>
#include <ftw.h>
#include <sys/statvfs.h>
#include <unistd.h>

CliText join_path(const char *folder, const char *name)
{
    CliText path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

/* Many engines sync on every write, which only a memory-backed file system makes bearable. */
static const char *default_parent(void)
{
    const char *in_memory = "/dev/shm", *temporary = getenv("TMPDIR");
    struct statvfs space;
    if (access(in_memory, W_OK) == 0 && statvfs(in_memory, &space) == 0 &&
        (uint64_t)space.f_bavail * space.f_frsize >= (uint64_t)1 << 30)
        return in_memory;
    return temporary && *temporary ? temporary : "/tmp";
}

char *make_scratch(const char *parent)
{
    parent = parent ? parent : default_parent();
    CliText pattern = join_path(parent, "bptcross.XXXXXX");
    char *path = mkdtemp(pattern.text) ? realpath(pattern.text, NULL) : NULL;
    if (!path)
        cli_message("cannot make a scratch folder in %s: %s", parent, strerror(errno));
    return path;
}

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *place)
{
    (void)info, (void)type, (void)place;
    remove(path);
    return 0;
}

void remove_tree(const char *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

bpt_status copy_file(const char *from, const char *to, bpt_error *error)
{
    bpt_file source;
    bpt_staged copy = {0};
    BPT_TRY(bpt_file_open(&source, from, BPT_INSPECT, error));
    bpt_status status = bpt_staged_open(&copy, to, error);
    if (status == BPT_OK)
        status = bpt_file_copy(&source, &copy.file, error);
    if (status == BPT_OK)
        status = bpt_staged_publish(&copy, true, false, error);
    bpt_staged_close(&copy);
    bpt_file_close(&source);
    return status;
}
