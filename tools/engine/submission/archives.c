/*
 * Unpacking with the system's unzip and tar, which keep each path inside the folder. What an
 * archive says of its size may be a lie, so its contents are first counted without being stored.
 */
#include "engine/submission.h"

#include <ftw.h>
#include <sys/stat.h>

enum {
    SECONDS = 300,
    MOST_DEPTH = 40
};

typedef struct {
    const char *name;
    const char *list, *print, *unpack; /* commands for the file $a */
} Unpacker;

static const Unpacker unzip = {"unzip", "unzip -UU -Z1 \"$a\"", "unzip -UU -P '' -p \"$a\"",
                               "unzip -UU -P '' -qq -o \"$a\""},
                      tar = {"tar", "tar -tf \"$a\"", "tar -xOf \"$a\"", "tar -xomf \"$a\""};

bool is_archive(const char *path)
{
    const char *ending = strrchr(base_name(path), '.');
    bpt_word lower = bpt_wordf("%s", ending ? ending : "");
    for (char *at = lower.text; *at; at++)
        *at = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
    return ending && is_among(lower.text, ".zip .tar .tgz .gz .bz2 .xz .7z .rar .egg .alz") &&
           bpt_path_exists(path) && !is_folder(path);
}

static bpt_status choose_unpacker(const char *path, const Unpacker **unpacker, bpt_error *error)
{
    uint8_t start[512] = {0};
    bpt_file file;
    if (bpt_file_open(&file, path, BPT_INSPECT, NULL) != BPT_OK)
        return bpt_fail(error, BPT_BAD_INPUT, "the archive cannot be read");
    bpt_file_read(&file, 0, start, sizeof start);
    bpt_file_close(&file);
    *unpacker = memcmp(start, "PK", 2) == 0 ? &unzip : &tar;
    bool is_foreign = memcmp(start, "7z", 2) == 0 || memcmp(start, "Rar!", 4) == 0 ||
                      memcmp(start, "EGGA", 4) == 0 || memcmp(start, "ALZ\1", 4) == 0;
    return is_foreign
               ? bpt_fail(error, BPT_BAD_INPUT,
                          "only zip and tar archives can be unpacked; unpack this one yourself")
               : BPT_OK;
}

/* In the folder that holds the file `archive` and the folder `files`. */
static bpt_status run_unpacker(const Runner *runner, const char *folder, const Unpacker *unpacker,
                               const char *command, int64_t *number, bpt_error *error)
{
    Limits limits = {SECONDS,
                     CLASS_ALLOWANCE.bytes,
                     (uint64_t)2 << 30,
                     1 << 20,
                     runner->limits.cancel,
                     .wrapper = runner->limits.wrapper,
                     .total_seconds = SECONDS};
    char *script = formatted(
        "export LC_ALL=C; unset UNZIP ZIPINFO TAR_OPTIONS; a=../archive; cd files || exit 127\n"
        "command -v %s >/dev/null || exit 127; %s",
        unpacker->name, command);
    Run run = {0};
    run_process(&(Launch){script, folder, .limits = limits}, &run);
    bpt_bytes output = bytes_of_text(&run.output);
    while (take_prefix(&output, " "))
        continue;
    take_number(&output, number);
    bool is_done =
        run.ending == END_EXITED && run.code <= (unpacker == &unzip); /* 1 is a warning */
    bpt_status status =
        run.ending == END_NOT_STARTED
            ? bpt_fail(error, BPT_IO, "unpacking it needs %s, which is not installed",
                       unpacker->name)
        : is_done ? BPT_OK
                  : bpt_fail(error, BPT_BAD_INPUT,
                             "the archive is damaged, or has a path that leads out of it; %s %s",
                             unpacker->name,
                             run.ending == END_EXITED ? "cannot unpack it" : "did not finish");
    free_run(&run);
    free(script);
    return status;
}

static bpt_status measure(const Runner *runner, const char *folder, const Unpacker *unpacker,
                          Allowance *left, bpt_error *error)
{
    int64_t files = 0, bytes = 0;
    BPT_TRY(run_unpacker(
        runner, folder, unpacker,
        bpt_wordf("%s 2>/dev/null | head -n %" PRIu64 " | wc -l", unpacker->list, left->files + 1)
            .text,
        &files, error));
    if ((uint64_t)files > left->files)
        return bpt_fail(error, BPT_LIMIT, "the archive has more than %" PRIu64 " files",
                        left->files);
    BPT_TRY(run_unpacker(
        runner, folder, unpacker,
        bpt_wordf("%s 2>/dev/null | head -c %" PRIu64 " | wc -c", unpacker->print, left->bytes + 1)
            .text,
        &bytes, error));
    if ((uint64_t)bytes > left->bytes)
        return bpt_fail(error, BPT_LIMIT, "the archive unpacks to more than %" PRIu64 " MiB",
                        left->bytes >> 20);
    *left =
        (Allowance){left->bytes - (uint64_t)bytes, left->files - (uint64_t)files, left->depth - 1};
    return BPT_OK;
}

/* Leaves only plain files and folders, which we may read, with names that we can print. */
/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_DEPTH deep */
static void tidy(const char *folder, uint32_t depth)
{
    chmod(folder, 0700);
    Strings names = list_all(folder);
    for (size_t i = 0; i < names.count; i++) {
        char *name = readable_name(names.items[i]);
        CliText old = join_path(folder, names.items[i]), path = join_path(folder, name);
        struct stat info;
        if (bpt_path_exists(path.text) || rename(old.text, path.text) != 0)
            path = old;
        bool is_inner = lstat(path.text, &info) == 0 && S_ISDIR(info.st_mode);
        if (is_inner && depth < MOST_DEPTH)
            tidy(path.text, depth + 1);
        if (is_regular_file(path.text))
            chmod(path.text, 0600);
        else if (!is_inner || depth == MOST_DEPTH || strcmp(name, "__MACOSX") == 0)
            remove_tree(path.text);
        free(name);
    }
    strings_free(&names);
}

static bpt_status unpack_in(const Runner *runner, const char *path, const char *folder,
                            Allowance *left, bpt_error *error)
{
    const Unpacker *unpacker = &tar;
    CliText copy = join_path(folder, "archive");
    struct stat info;
    if (left->depth == 0)
        return bpt_fail(error, BPT_LIMIT, "it has too many archives, one inside the other");
    if (stat(path, &info) == 0 && (uint64_t)info.st_size > left->bytes)
        return bpt_fail(error, BPT_LIMIT, "the archive is larger than %" PRIu64 " MiB",
                        left->bytes >> 20);
    BPT_TRY(choose_unpacker(path, &unpacker, error));
    BPT_TRY(copy_file(path, copy.text, error));
    if (unpacker == &unzip)
        BPT_TRY(make_zip_plain(copy.text, error));
    BPT_TRY(measure(runner, folder, unpacker, left, error));
    return run_unpacker(runner, folder, unpacker, unpacker->unpack, &(int64_t){0}, error);
}

bpt_status unpack_archive(const Runner *runner, const char *path, Allowance *left, CliText *folder,
                          bpt_error *error)
{
    CliText outer = join_path(runner->programs, "archive.XXXXXX");
    if (!mkdtemp(outer.text) || mkdir((*folder = join_path(outer.text, "files")).text, 0700) != 0)
        return bpt_fail_errno(error, "cannot make a folder in %s", runner->programs);
    report_progress(runner, "unpacking %s", base_name(path));
    bpt_status status = unpack_in(runner, path, outer.text, left, error);
    if (status == BPT_BAD_INPUT && check_machine(runner, false, error) != BPT_OK)
        status = BPT_IO;
    tidy(folder->text, 0);
    remove_tree(status == BPT_OK ? join_path(outer.text, "archive").text : outer.text);
    return status;
}
