/* Walking a folder to find the one project in it. */
#include "engine/source.h"

#include "engine/process.h"

#include <strings.h>
#include <sys/stat.h>

enum {
    MAX_DEPTH = 10,
    MAX_FILES = 5000,
    MAX_ENTRIES = 200000
};

#define NOT_THE_ENGINE                                                                             \
    "test tests unittest unittests unit_test gtest googletest googlemock benchmark third_party "   \
    "thirdparty 3rdparty vendor external extern _deps CMakeFiles node_modules __MACOSX"

typedef struct {
    Strings sources, headers, build_files;
    Strings bases; /* the folders of projects: one for each open_table */
    size_t entries;
    const char *api_names, *open_names;
} FolderListing;

bool is_source_file(const char *name)
{
    const char *extension = strrchr(name, '.');
    return extension && is_among(extension, ".c .cc .cpp .cxx");
}

bool is_header_file(const char *name)
{
    const char *extension = strrchr(name, '.');
    return extension && is_among(extension, ".h .hh .hpp .hxx");
}

static void list_entry(FolderListing *listing, char *path, const char *name, Strings *folders)
{
    struct stat info;
    Strings *list = NULL;
    if (lstat(path, &info) == 0 && S_ISDIR(info.st_mode))
        list = is_among(name, NOT_THE_ENGINE) ? NULL : folders;
    else if (is_build_file(name))
        list = &listing->build_files;
    else if (is_source_file(name))
        list = &listing->sources;
    else if (is_header_file(name))
        list = &listing->headers;
    if (list)
        CLI_PUSH(*list, path);
    else
        free(path);
}

/* False if the folder is far too large to be a project, such as a whole home folder. */
static bool list_tree(const char *root, FolderListing *listing)
{
    Strings level = {0};
    bool fits = true;
    strings_add(&level, "%s", root);
    for (uint32_t depth = 0; depth < MAX_DEPTH; depth++) {
        Strings next = {0};
        for (size_t i = 0; i < level.count && fits; i++) {
            Strings names = list_folder(level.items[i]);
            for (size_t at = 0; at < names.count; at++)
                list_entry(listing, formatted("%s/%s", level.items[i], names.items[at]),
                           names.items[at], &next);
            listing->entries += names.count;
            fits = listing->entries < MAX_ENTRIES &&
                   listing->sources.count + listing->headers.count < MAX_FILES;
            strings_free(&names);
        }
        strings_free(&level);
        level = next;
    }
    strings_free(&level);
    return fits;
}

static bool lies_in(const char *folder, const char *path)
{
    return path_within(folder, path) != path || strcmp(folder, path) == 0;
}

static char *folder_of(const char *path)
{
    return cli_need(strndup(path, (size_t)(base_name(path) - path) - 1));
}

/* The nearest folder with a build file, or without any, the one that has the source or its src. */
static char *base_of(const FolderListing *listing, const char *root, const char *source)
{
    char *base = NULL;
    for (size_t i = 0; i < listing->build_files.count; i++) { /* the deepest come last */
        char *folder = folder_of(listing->build_files.items[i]);
        bool is_nearer = lies_in(folder, source);
        free(is_nearer ? base : folder);
        base = is_nearer ? folder : base;
    }
    base = base ? base : folder_of(source);
    if (strcmp(base, root) != 0 && strcasecmp(base_name(base), "src") == 0)
        *strrchr(base, '/') = '\0';
    return base;
}

static void add_source(Project *project, FolderListing *listing, const char *path)
{
    Source source = {formatted("%s", path), .has_api = false};
    Functions functions = {0};
    Text text = {0};
    read_text(path, &text, NULL);
    char *names = formatted("%s main", listing->api_names);
    find_functions(text_of(&text), names, 0, &functions);
    free(names);
    for (size_t i = 0; i < functions.count; i++) {
        const char *name = functions.items[i].is_defined ? functions.items[i].name.text : "";
        source.has_main |= is_among(name, "main");
        source.has_api |= is_among(name, listing->api_names);
        if (is_among(name, listing->open_names)) {
            char *base = base_of(listing, project->root, path);
            strings_add(&listing->bases, "%s", base);
            free(base);
        }
    }
    CLI_PUSH(project->sources, source);
    free(functions.items);
    free(text.items);
}

/* A project inside another is a copy or an experiment, unless the user names its folder. */
static bool is_nested(const FolderListing *listing, const char *base)
{
    for (size_t i = 0; i < listing->bases.count; i++)
        if (path_within(listing->bases.items[i], base) != base)
            return true;
    return false;
}

static bool is_of_nested_project(const FolderListing *listing, const char *path)
{
    for (size_t i = 0; i < listing->bases.count; i++)
        if (is_nested(listing, listing->bases.items[i]) && lies_in(listing->bases.items[i], path))
            return true;
    return false;
}

/* A copy such as "bpt copy.c" or "bpt_old.c" has the longer name. */
static int compare_sources(const void *left, const void *right)
{
    const Source *a = left, *b = right;
    int32_t rank = 8 * (a->is_outside - b->is_outside) + 4 * (b->is_listed - a->is_listed) +
                   2 * (a->has_main - b->has_main) + (b->is_in_src - a->is_in_src);
    size_t lengths[] = {strlen(a->path), strlen(b->path)};
    return rank                       ? rank
           : lengths[0] != lengths[1] ? (lengths[0] > lengths[1]) - (lengths[0] < lengths[1])
                                      : strcmp(a->path, b->path);
}

static void add_header_folders(Project *project, const char *header)
{
    char *folder = folder_of(header),
         *include = strstr(folder + strlen(project->root), "/include/");
    if (include)
        strings_add(&project->header_folders, "%.*s/include", (int32_t)(include - folder), folder);
    strings_add(&project->header_folders, "%s", folder);
    free(folder);
}

static void settle(Project *project, const FolderListing *listing, const char *base)
{
    for (size_t i = 0; i < listing->build_files.count; i++) {
        char *folder = folder_of(listing->build_files.items[i]);
        if ((lies_in(folder, base) || lies_in(base, folder)) &&
            !is_of_nested_project(listing, folder))
            read_build_file(listing->build_files.items[i], &project->settings);
        free(folder);
    }
    for (uint32_t own = 2; own-- > 0;) /* its own first */
        for (size_t i = 0; i < listing->headers.count; i++) {
            const char *header = listing->headers.items[i];
            if (lies_in(base, header) == own && !is_of_nested_project(listing, header))
                add_header_folders(project, header);
        }
    size_t kept = 0;
    for (size_t i = 0; i < project->sources.count; i++) {
        Source source = project->sources.items[i];
        source.is_outside = !lies_in(base, source.path);
        source.is_in_src = strncasecmp(path_within(base, source.path), "src/", strlen("src/")) == 0;
        source.is_listed = build_files_name(&project->settings, base_name(source.path));
        if (is_of_nested_project(listing, source.path))
            free(source.path);
        else
            project->sources.items[kept++] = source;
    }
    project->sources.count = kept;
    BPT_SORT(project->sources, compare_sources);
}

static bpt_status choose_project(Project *project, FolderListing *listing, bpt_error *error)
{
    const char *base = NULL;
    for (size_t i = 0; i < listing->sources.count; i++)
        add_source(project, listing, listing->sources.items[i]);
    strings_sort(&listing->bases);
    size_t count = 0;
    for (size_t i = 0; i < listing->bases.count; i++)
        if (!is_nested(listing, listing->bases.items[i]) && ++count)
            base = listing->bases.items[i];
    if (count > 1)
        return bpt_fail(error, BPT_INVALID, "it holds %zu projects", count);
    if (!base)
        return bpt_fail(error, BPT_NOT_FOUND, "%s",
                        listing->sources.count ? "none of its sources defines open_table or open_db"
                                               : "it has no C or C++ sources");
    for (size_t i = 0; i < listing->bases.count; i++)
        if (is_nested(listing, listing->bases.items[i]))
            strings_add(&project->notes, "%s has another copy of the project, which is not tested",
                        path_within(project->root, listing->bases.items[i]));
    settle(project, listing, base);
    return BPT_OK;
}

bpt_status find_project(const char *folder, const char *api_names, const char *open_names,
                        Project *project, bpt_error *error)
{
    FolderListing listing = {.api_names = api_names, .open_names = open_names};
    *project = (Project){realpath(folder, NULL), .header_folders = {0}};
    if (!project->root)
        return bpt_fail_errno(error, "cannot read it");
    bpt_status status = list_tree(project->root, &listing)
                            ? choose_project(project, &listing, error)
                            : bpt_fail(error, BPT_LIMIT,
                                       "it has too many files for a project; name a folder in it");
    strings_free(&listing.sources);
    strings_free(&listing.headers);
    strings_free(&listing.build_files);
    strings_free(&listing.bases);
    return status;
}

Strings list_project_files(const char *folder)
{
    FolderListing listing = {0};
    list_tree(folder, &listing);
    for (size_t i = 0; i < listing.headers.count; i++)
        CLI_PUSH(listing.sources, listing.headers.items[i]);
    for (size_t i = 0; i < listing.build_files.count; i++)
        CLI_PUSH(listing.sources, listing.build_files.items[i]);
    free(listing.headers.items);
    free(listing.build_files.items);
    return listing.sources;
}

void copy_project(const char *root, const char *folder)
{
    Strings files = list_project_files(root);
    for (size_t i = 0; i < files.count; i++)
        copy_to_place(files.items[i], folder, path_within(root, files.items[i]));
    strings_free(&files);
}

void free_project(Project *project)
{
    for (size_t i = 0; i < project->sources.count; i++)
        free(project->sources.items[i].path);
    free(project->sources.items);
    free(project->root);
    strings_free(&project->header_folders);
    strings_free(&project->notes);
    free_build_settings(&project->settings);
    *project = (Project){.root = NULL};
}
