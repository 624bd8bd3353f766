/* Comparing each output of a command with its other files. */
#include "common/guard.h"

#include "common/cli.h"

#include <libgen.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_STEPS = 256 /* links may form a circle */
};

typedef struct {
    CliUse use;
    char *label;      /* for messages */
    char *path;       /* absolute and without links; NULL for a standard stream */
    const char *name; /* as it was given: the end of the label */
    bool exists;
    struct stat info;
} File;

static BPT_VEC(File) files;

/* Like realpath, but the file need not exist: a dangling link leads to what writing would make. */
static char *resolve(const char *path)
{
    char start[2 * PATH_MAX], rest[PATH_MAX] = "", part[PATH_MAX], copy[sizeof start];
    char *real = NULL;
    snprintf(start, sizeof start, "%s", path);
    for (uint32_t step = 0; step < MAX_STEPS && !(real = realpath(start, NULL)); step++) {
        ssize_t length = readlink(start, part, sizeof part - 1);
        part[length > 0 ? length : 0] = '\0';
        if (length <= 0) {
            bpt_append(part, sizeof part, "/%s%s", basename(memcpy(copy, start, sizeof copy)),
                       rest);
            memcpy(rest, part, sizeof rest);
        }
        const char *folder = dirname(memcpy(copy, start, sizeof copy));
        if (length > 0)
            snprintf(start, sizeof start, "%s/%s", *part == '/' ? "" : folder, part);
        else
            snprintf(start, sizeof start, "%s", folder);
    }
    char *whole = cli_need(real ? bpt_path_with(real, rest) : strdup(path));
    free(real);
    return whole;
}

static File stream(CliUse use, const char *name, int32_t fd)
{
    File file = {use, cli_need(strdup(name)), .exists = true};
    fstat(fd, &file.info);
    return file;
}

static File describe(CliUse use, const char *role, const char *path)
{
    if (use == CLI_READS && strcmp(path, "-") == 0)
        return stream(use, "standard input", STDIN_FILENO);
    File file = {use, cli_need(bpt_path_with(bpt_wordf("%s ", role).text, path)), resolve(path)};
    file.name = file.label + strlen(file.label) - strlen(path);
    file.exists = stat(path, &file.info) == 0;
    return file;
}

void cli_note_file(CliUse use, const char *role, const char *path)
{
    if (path && use != CLI_NO_FILE)
        CLI_PUSH(files, describe(use, role, path));
}

/* Terminals, pipes and /dev/null hold nothing that could be lost, and no tool replaces a folder. */
static bool is_same(const File *a, const File *b)
{
    if (!a->exists || !b->exists)
        return !a->exists && !b->exists && strcmp(a->path, b->path) == 0;
    return S_ISREG(a->info.st_mode) && a->info.st_dev == b->info.st_dev &&
           a->info.st_ino == b->info.st_ino;
}

static bool lies_in(const File *folder, const File *file)
{
    size_t length = folder->path ? strlen(folder->path) : 0;
    return length && folder->exists && S_ISDIR(folder->info.st_mode) && file->path &&
           strncmp(folder->path, file->path, length) == 0 && file->path[length] == '/';
}

/* With "--csv /dev/stdout" the user means the stream, wherever the shell has sent it. */
static bool names_stream(const File *file)
{
    return !file->path || strncmp(file->name, "/dev/std", 8) == 0 ||
           strncmp(file->name, "/dev/fd/", 8) == 0;
}

static bool conflicts(const File *output, const File *other)
{
    if (output == other || !is_same(output, other))
        return false;
    if (other->use >= CLI_UPDATES)
        return !names_stream(output) || !names_stream(other);
    /* After "bptfsck * > report" the shell has emptied the report, and the rest is worth doing. */
    if (!output->path)
        return output->info.st_size > 0;
    return output->use != CLI_UPDATES || other->use != CLI_READS_FORMAT;
}

static bpt_status check(const File *output, bpt_error *error)
{
    bool in_project = false;
    for (size_t i = 0; i < files.count; i++) {
        const File *other = &files.items[i];
        if (conflicts(output, other))
            return bpt_fail(error, BPT_INVALID, "%s is the same file as %s, %s", output->label,
                            other->label,
                            other->use >= CLI_UPDATES ? "and each output needs a file of its own"
                                                      : "and an input is never overwritten");
        in_project |= other->use == CLI_READS && lies_in(other, output);
    }
    if (output->use <= CLI_KEEPS || names_stream(output))
        return BPT_OK;
    return cli_may_replace(output->use, output->name, in_project, error);
}

bpt_status cli_guard(bpt_error *error)
{
    CLI_PUSH(files, stream(CLI_KEEPS, "standard output", STDOUT_FILENO));
    for (size_t i = 0; i < files.count; i++)
        if (files.items[i].use >= CLI_UPDATES)
            BPT_TRY(check(&files.items[i], error));
    return BPT_OK;
}

bpt_status cli_guard_output(CliUse use, const char *role, const char *path, bpt_error *error)
{
    File output = describe(use, role, path);
    bpt_status status = check(&output, error);
    free(output.label);
    free(output.path);
    return status;
}
