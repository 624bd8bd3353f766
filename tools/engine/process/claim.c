/* A claim is a lock on a file in the folder, which the system drops however the program ends. */

#include "engine/process.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/utsname.h>

/* It names the machine, since a folder may be shared among several while its locks are not. */
static CliText claim_path(const char *scratch, const char *suffix)
{
    struct utsname machine = {0};
    uname(&machine);
    uint64_t name = bpt_hash(0, (const uint8_t *)machine.nodename, strlen(machine.nodename));
    return join_path(scratch,
                     bpt_wordf(".bptcross-claim-%s%s", bpt_word_number(name).text, suffix).text);
}

FILE *claim_scratch(const char *scratch)
{
    /* The file gets its name only once it is locked, so that no other run finds it free. */
    CliText unnamed = claim_path(scratch, ".new");
    FILE *claim = fopen(unnamed.text, "we");
    if (claim && flock(fileno(claim), LOCK_EX | LOCK_NB) == 0)
        rename(unnamed.text, claim_path(scratch, "").text);
    return claim;
}

static bool claim_has_ended(const char *scratch)
{
    struct stat info;
    if (lstat(scratch, &info) != 0 || !S_ISDIR(info.st_mode) || info.st_uid != geteuid())
        return false;
    int32_t fd = open(claim_path(scratch, "").text, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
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

char *make_claimed_scratch(const char *parent, FILE **claim, bpt_error *error)
{
    remove_unclaimed_scratch(parent);
    char *scratch = make_scratch(parent, error);
    *claim = scratch ? claim_scratch(scratch) : NULL;
    return scratch;
}

void drop_claimed_scratch(char *scratch, FILE *claim)
{
    if (scratch)
        remove_tree(scratch);
    free(scratch);
    if (claim)
        fclose(claim);
}
