/* An output replaces only a file that is of its own kind, by its name or by its content. */
#include "common/guard.h"

#include "detect/detect.h"
#include "load/loader.h"
#include "text/words.h"

#include <sys/stat.h>

static const struct {
    const char *noun, *endings[4], *starts[5];
} kinds[] = {
    [CLI_WRITES_TABLE] = {"a table", {".db", ".idx"}},
    [CLI_WRITES_LOG] = {"a log", {".log"}, {"i ", "d ", "f ", "# table "}},
    [CLI_WRITES_MARKUP] = {"a report", {".xml", ".html", ".htm"}, {"<"}},
    [CLI_WRITES_CSV] = {"a report", {".csv"}, {"name,verdict,", "\xef\xbb\xbfname,verdict,"}},
    [CLI_WRITES_JSON] = {"a report", {".json"}, {"{"}},
};

static bool is_of_kind(CliUse use, const char *path, bpt_bytes start)
{
    const char *ending = strrchr(path, '.');
    for (const char *const *each = kinds[use].endings; ending && *each; each++)
        if (bpt_is_spelled(bpt_bytes_of(ending), *each))
            return true;
    for (const char *const *each = kinds[use].starts; *each; each++)
        if (start.size >= strlen(*each) && memcmp(start.data, *each, strlen(*each)) == 0)
            return true;
    return false;
}

/* A table may be damaged past recognition, so only what is clearly something else is spared. */
static bpt_status require_table(bpt_file *file, bpt_error *error)
{
    bpt_image image = {0};
    if ((bpt_may_be_table(file->path) && !bpt_known_signature(file)) ||
        bpt_image_detect(&image, file, &(bpt_image_options){0}, NULL) != BPT_NOT_A_TABLE)
        return BPT_OK;
    return bpt_fail(error, BPT_NOT_A_TABLE,
                    "%s exists and is not a table, so it is not replaced, even with --force",
                    file->path);
}

static bpt_status judge(CliUse use, bpt_file *file, bool in_project, bpt_error *error)
{
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_bytes start = {bytes, bpt_min(file->size, sizeof bytes)};
    bpt_file_read(file, 0, bytes, start.size);
    /* A table that is too damaged to be recognised still has NULs, and a report has none. */
    if (use != CLI_WRITES_TABLE && memchr(bytes, 0, start.size))
        return bpt_fail(error, BPT_INVALID,
                        "%s is a table or another binary file; it is not overwritten", file->path);
    /* A log needs --force to replace anything, and logs have all sorts of names and first lines. */
    if (is_of_kind(use, file->path, start) || (use == CLI_WRITES_LOG && !in_project))
        return BPT_OK;
    if (use == CLI_WRITES_TABLE)
        return require_table(file, error);
    return bpt_fail(error, BPT_INVALID,
                    "%s %s and is not %s, so it is not overwritten; choose another name",
                    file->path, in_project ? "is part of the project" : "exists", kinds[use].noun);
}

bpt_status cli_may_replace(CliUse use, const char *path, bool in_project, bpt_error *error)
{
    bpt_file file;
    struct stat info;
    if (stat(path, &info) != 0 || !S_ISREG(info.st_mode) || info.st_size == 0 ||
        bpt_file_open(&file, path, BPT_INSPECT, NULL) != BPT_OK)
        return BPT_OK; /* nothing can be lost, or writing will say what is wrong */
    bpt_status status = judge(use, &file, in_project, error);
    bpt_file_close(&file);
    return status;
}
