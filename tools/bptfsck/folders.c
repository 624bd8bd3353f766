/* Finding the tables under a folder, for classes that hand in files. */
#include "bptfsck/bptfsck.h"

#include "bpt/image.h"

#include <dirent.h>
#include <errno.h>
#include <strings.h>
#include <sys/stat.h>

enum {
    MAX_DEPTH = 32
};

typedef struct {
    char *path;
    uint32_t depth;
} PendingFolder;

typedef struct {
    FileList *files;
    BPT_VEC(PendingFolder) folders;
    size_t others;
    int32_t status;
} FolderSearch;

/* A file with a table's name counts whatever is in it: one that is past recognition is a result. */
static bool is_table(const char *path, const char *name)
{
    const char *extension = strrchr(name, '.');
    bpt_image image = {0};
    if (extension && (strcasecmp(extension, ".db") == 0 || strcasecmp(extension, ".idx") == 0))
        return true;
    bpt_status status = bpt_image_open(&image, path, NULL, NULL);
    bpt_image_close(&image);
    return status != BPT_NOT_A_TABLE;
}

static void take_entry(FolderSearch *search, PendingFolder folder, const char *name)
{
    struct stat info;
    size_t length = strlen(folder.path);
    char *prefix = cli_need(bpt_path_with(folder.path, folder.path[length - 1] == '/' ? "" : "/"));
    char *path = cli_need(bpt_path_with(prefix, name));
    free(prefix);
    if (lstat(path, &info) == 0 && S_ISDIR(info.st_mode)) {
        CLI_PUSH(search->folders, ((PendingFolder){path, folder.depth + 1}));
    } else if (stat(path, &info) == 0 && S_ISREG(info.st_mode) && is_table(path, name)) {
        CLI_PUSH(*search->files, path);
    } else {
        search->others++;
        free(path);
    }
}

static void read_folder(FolderSearch *search, PendingFolder folder)
{
    DIR *listing = folder.depth <= MAX_DEPTH ? opendir(folder.path) : NULL;
    if (!listing) {
        cli_message("cannot look into %s: %s", folder.path,
                    folder.depth <= MAX_DEPTH ? strerror(errno) : "it lies too deep");
        search->status = EXIT_FAILED;
        return;
    }
    for (const struct dirent *entry = NULL; (entry = readdir(listing)) != NULL;)
        if (entry->d_name[0] != '.')
            take_entry(search, folder, entry->d_name);
    closedir(listing);
}

static int compare_paths(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static int32_t add_tables_under(FileList *files, const char *root)
{
    FolderSearch search = {files, {0}, 0, EXIT_FINE};
    size_t first = files->count;
    CLI_PUSH(search.folders, ((PendingFolder){cli_need(strdup(root)), 0}));
    while (search.folders.count > 0) {
        PendingFolder folder = search.folders.items[--search.folders.count];
        read_folder(&search, folder);
        free(folder.path);
    }
    free(search.folders.items);
    if (files->count == first) {
        cli_message("there is no table under %s", root);
        cli_hint_at_blame(root);
        return EXIT_FAILED;
    }
    qsort(files->items + first, files->count - first, sizeof *files->items, compare_paths);
    if (search.others > 0)
        cli_message(
            "passed over %s under %s",
            bpt_word_plural(search.others, "file that is no table", "files that are no tables")
                .text,
            root);
    return search.status;
}

int32_t expand_folders(CliOperands operands, FileList *files)
{
    int32_t status = EXIT_FINE;
    struct stat info;
    for (size_t i = 0; i < operands.count; i++) {
        if (stat(operands.items[i], &info) == 0 && S_ISDIR(info.st_mode))
            status |= add_tables_under(files, operands.items[i]);
        else
            CLI_PUSH(*files, cli_need(strdup(operands.items[i])));
    }
    return status;
}

void free_files(FileList *files)
{
    for (size_t i = 0; i < files->count; i++)
        free(files->items[i]);
    free(files->items);
}
