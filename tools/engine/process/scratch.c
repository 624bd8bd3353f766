/* The folders in which engines are built and run, and the files in them. */
#include "engine/process.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_TEXT = 8 << 20,
    MAX_NAMES = 250000
};

CliText join_path(const char *folder, const char *name)
{
    CliText path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_within(const char *folder, const char *path)
{
    size_t length = strlen(folder);
    return starts_with(path, folder) && path[length] == '/' ? path + length + 1 : path;
}

bool is_folder(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 && S_ISDIR(info.st_mode);
}

bool is_regular_file(const char *path)
{
    struct stat info;
    return lstat(path, &info) == 0 && S_ISREG(info.st_mode);
}

static Strings list_names(const char *path, bool with_hidden)
{
    Strings names = {0};
    DIR *folder = opendir(path);
    for (const struct dirent *entry = NULL;
         folder && names.count < MAX_NAMES && (entry = readdir(folder)) != NULL;)
        if (with_hidden ? !is_among(entry->d_name, ". ..") : entry->d_name[0] != '.')
            CLI_PUSH(names, formatted("%s", entry->d_name));
    if (folder)
        closedir(folder);
    strings_sort(&names);
    return names;
}

Strings list_folder(const char *path)
{
    return list_names(path, false);
}

Strings list_all(const char *path)
{
    return list_names(path, true);
}

const char *temporary_folder(void)
{
    const char *chosen = getenv("TMPDIR");
    return chosen && *chosen ? chosen : "/tmp";
}

char *make_scratch(const char *parent, bpt_error *error)
{
    parent = parent ? parent : temporary_folder();
    CliText pattern = join_path(parent, SCRATCH_PREFIX "XXXXXX");
    char *path = mkdtemp(pattern.text) ? realpath(pattern.text, NULL) : NULL;
    if (!path)
        bpt_fail_errno(error, "cannot make a scratch folder in %s", parent);
    return path;
}

char *make_new_folder(const char *name, bpt_error *error)
{
    int32_t length = (int32_t)strlen(name) - (ends_with(name, "/") && name[1]);
    rmdir(name); /* an empty one can be used */
    for (uint32_t number = 1;; number++) {
        char *path =
            formatted("%.*s%s", length, name, number == 1 ? "" : bpt_wordf("-%u", number).text);
        if (mkdir(path, 0777) == 0)
            return path;
        bool is_taken = errno == EEXIST;
        if (!is_taken)
            bpt_fail_errno(error, "cannot keep the failing files in %s", name);
        free(path);
        if (!is_taken)
            return NULL;
    }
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

void copy_to_place(const char *from, const char *folder, const char *place)
{
    CliText path = join_path(folder, place);
    for (char *slash = path.text + strlen(folder); (slash = strchr(slash + 1, '/')) != NULL;) {
        *slash = '\0';
        mkdir(path.text, 0700);
        *slash = '/';
    }
    copy_file(from, path.text, NULL);
}

bpt_status read_text(const char *path, Text *text, bpt_error *error)
{
    bpt_file file;
    BPT_TRY(bpt_file_open(&file, path, BPT_INSPECT, error));
    size_t size = bpt_min(file.size, MAX_TEXT);
    uint8_t *bytes = cli_need(malloc(size + 1));
    bpt_file_read(&file, 0, bytes, size);
    text_add_bytes(text, bytes, size);
    free(bytes);
    bpt_status status = bpt_file_status(&file, error);
    bpt_file_close(&file);
    return status;
}

bpt_status write_text(const char *path, const Text *text, bpt_error *error)
{
    FILE *out = fopen(path, "w");
    if (!out)
        return bpt_fail_errno(error, "cannot create %s", path);
    bool failed = fwrite(text_of(text), 1, text->count, out) != text->count;
    return fclose(out) != 0 || failed ? bpt_fail_errno(error, "cannot write %s", path) : BPT_OK;
}
