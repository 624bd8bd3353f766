/* Looking through folders and archives until each holds one project. */
#include "engine/submission.h"

#include "engine/course.h"
#include "io/files.h"

enum {
    LEAST_CLASS = 3, /* entries with work in them */
    MOST_LEVELS = 12,
    LEVELS_ABOVE_SOURCE = 3 /* as in project/db/src/bpt.c */
};

typedef struct {
    const Runner *runner;
    Submissions *found;
    Allowance left;
    bool may_be_class;
    bool is_unpacked; /* so its folders are not the user's own */
    uint32_t level;
} Search;

static void add_project(const Search *search, const char *name, const char *folder)
{
    CLI_PUSH(*search->found,
             ((Submission){formatted("%s", name), formatted("%s", folder), .failure = NULL}));
}

static void add_failure(const Search *search, const char *name, const bpt_error *error)
{
    CLI_PUSH(*search->found,
             ((Submission){formatted("%s", name), NULL, formatted("%s", error->message),
                           error->status == BPT_IO}));
}

static bool is_top_of_project(const char *folder)
{
    Strings names = list_folder(folder);
    bool is_top = strings_have(&names, "include") || strings_have(&names, "src");
    for (size_t i = 0; i < names.count; i++)
        is_top |= is_build_file(names.items[i]);
    strings_free(&names);
    return is_top;
}

/* The nearest folder above `path` that looks like a whole project. To be freed; NULL for none. */
static char *project_above(const char *path, uint32_t levels)
{
    char *folder = realpath(path, NULL);
    while (folder && levels-- > 0 && base_name(folder) > folder + 1) {
        *strrchr(folder, '/') = '\0';
        if (is_top_of_project(folder))
            return folder;
    }
    free(folder);
    return NULL;
}

static bool is_part_of_project(const char *path)
{
    char *real = realpath(path, NULL);
    bool is_part =
        real &&
        (is_folder(real)
             ? is_among(base_name(real), "src source sources include lib db build")
             : is_source_file(real) || is_header_file(real) || is_build_file(base_name(real)));
    free(real);
    return is_part;
}

/* Of all courses; 2 stands for any more. */
static size_t count_projects(const Runner *runner, const char *folder)
{
    size_t count = 0;
    for (size_t i = 0; runner->courses[i]; i++) {
        Project project;
        bpt_status status = runner->courses[i]->find_project(folder, &project, NULL);
        count += status == BPT_OK ? 1 : status == BPT_NOT_FOUND ? 0 : 2;
        free_project(&project);
    }
    return count;
}

/* NOLINTNEXTLINE(misc-no-recursion): `levels` bounds it */
static bool has_archive(const char *path, uint32_t levels)
{
    Strings names = levels > 0 && !is_regular_file(path) ? list_folder(path) : (Strings){0};
    bool has = is_archive(path);
    for (size_t i = 0; !has && i < names.count; i++)
        has = has_archive(join_path(path, names.items[i]).text, levels - 1);
    strings_free(&names);
    return has;
}

static void add_lone_source(const Search *search, const char *name, const char *path)
{
    CliText folder = join_path(search->runner->programs, "lone.XXXXXX");
    bpt_error error;
    bpt_status status =
        mkdtemp(folder.text)
            ? copy_file(path, join_path(folder.text, base_name(path)).text, &error)
            : bpt_fail_errno(&error, "cannot make a folder in %s", search->runner->programs);
    if (status == BPT_OK)
        add_project(search, name, folder.text);
    else
        add_failure(search, name, &error);
}

/* With a skeleton, a folder with one source may be all that a student sends. */
static bool may_have_project(const Search *search, const char *folder)
{
    Strings files = search->may_be_class && search->runner->skeleton ? list_project_files(folder)
                                                                     : (Strings){0};
    bool has_files = files.count > 0 && !is_part_of_project(folder);
    strings_free(&files);
    return has_files || count_projects(search->runner, folder) > 0 || has_archive(folder, 3);
}

/* The entries of a folder that have a project, or may have one. */
static Strings entries_with_work(const Search *search, const char *folder)
{
    Strings names = list_folder(folder), kept = {0};
    for (size_t i = 0; i < names.count; i++) {
        CliText path = join_path(folder, names.items[i]);
        bool is_inner = is_folder(path.text) && strcmp(names.items[i], "__MACOSX") != 0;
        if (is_archive(path.text) || (is_inner && may_have_project(search, path.text)) ||
            (search->may_be_class && !is_inner && is_source_file(path.text)))
            CLI_PUSH(kept, formatted("%s", names.items[i]));
    }
    strings_free(&names);
    return kept;
}

/* Sources beside their headers are one project, and no class. */
static bool is_class(const Search *search, const char *folder, const Strings *work)
{
    Strings names = list_folder(folder);
    bool has_header = false;
    for (size_t i = 0; i < names.count; i++)
        has_header |= is_header_file(names.items[i]);
    strings_free(&names);
    return search->may_be_class && work->count >= LEAST_CLASS && !has_header &&
           !is_top_of_project(folder);
}

static void search_entry(Search *search, const char *name, const char *path);

/* In a class everything gets a row, and each student has an allowance of their own. */
/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_LEVELS deep */
static void search_entries(Search *search, const char *name, const char *folder,
                           const Strings *entries, bool is_of_class)
{
    for (size_t i = 0; i < entries->count && !*search->runner->limits.cancel; i++) {
        bool is_wrapper =
            entries->count == 1 &&
            (search->is_unpacked || is_archive(join_path(folder, entries->items[i]).text));
        char *readable = readable_name(entries->items[i]);
        char *inner = is_wrapper
                          ? formatted("%s", name)
                          : formatted("%s%s%s", name, ends_with(name, "/") ? "" : "/", readable);
        Search below = *search;
        below.level++;
        below.may_be_class &= entries->count == 1;
        below.left = is_of_class ? STUDENT_ALLOWANCE : below.left;
        if (strcmp(readable, "__MACOSX") != 0)
            search_entry(&below, inner, join_path(folder, entries->items[i]).text);
        if (!is_of_class)
            search->left = (Allowance){below.left.bytes, below.left.files, search->left.depth};
        free(inner);
        free(readable);
    }
}

/* An archive beside a project is an old copy of it. */
/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_LEVELS deep */
static void search_folder(Search *search, const char *name, const char *folder)
{
    size_t projects = count_projects(search->runner, folder);
    Strings work =
        projects != 1 || search->may_be_class ? entries_with_work(search, folder) : (Strings){0};
    bool is_of_class = is_class(search, folder, &work);
    bool wraps_class = search->may_be_class && work.count == 1 && !is_top_of_project(folder) &&
                       !is_source_file(work.items[0]) && has_archive(folder, 4) &&
                       search->is_unpacked;
    size_t sources = 0;
    for (size_t i = 0; i < work.count; i++)
        sources += is_source_file(work.items[i]);
    Strings all = is_of_class ? list_folder(folder) : (Strings){0};
    if (search->level < MOST_LEVELS &&
        (is_of_class || wraps_class || (projects != 1 && work.count > sources)))
        search_entries(search, name, folder, is_of_class ? &all : &work, is_of_class);
    else
        add_project(search, name, folder);
    strings_free(&all);
    strings_free(&work);
}

/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_LEVELS deep */
static void search_entry(Search *search, const char *name, const char *path)
{
    CliText folder;
    bpt_error error;
    if (is_folder(path)) {
        search_folder(search, name, path);
    } else if (is_source_file(path)) {
        add_lone_source(search, name, path);
    } else if (!is_archive(path)) {
        bpt_fail(&error, BPT_BAD_INPUT, "it is no folder, archive or source file");
        add_failure(search, name, &error);
    } else if (unpack_archive(search->runner, path, &search->left, &folder, &error) != BPT_OK) {
        add_failure(search, name, &error);
    } else {
        search->is_unpacked = true;
        search_folder(search, name, folder.text);
    }
}

/* The start of the name that is on the disk, if the rest leads into an archive. To be freed. */
static char *outer_path(const char *typed)
{
    char *path = formatted("%s", typed);
    while (!bpt_path_exists(path) && strrchr(path, '/'))
        *strrchr(path, '/') = '\0';
    return path;
}

bool is_submission(const char *typed)
{
    char *outer = outer_path(typed);
    bool is_one = is_folder(typed) || is_archive(outer) || is_part_of_project(typed);
    free(outer);
    return is_one;
}

static void keep_only(Submissions *found, size_t first, const char *name)
{
    size_t kept = first;
    for (size_t i = first; i < found->count; i++) {
        Submission one = found->items[i];
        if (strcmp(one.name, name) == 0 || path_within(name, one.name) != one.name) {
            found->items[i] = found->items[kept];
            found->items[kept++] = one;
        }
    }
    for (; found->count > kept; found->count--) {
        free(found->items[found->count - 1].name);
        free(found->items[found->count - 1].folder);
        free(found->items[found->count - 1].failure);
    }
}

void list_submissions(const Runner *runner, const char *typed, bool is_alone, Submissions *found)
{
    char *outer = outer_path(typed),
         *project = is_part_of_project(typed)
                        ? project_above(typed, is_folder(typed) ? 1 : LEVELS_ABOVE_SOURCE)
                        : NULL;
    bool is_inner = strcmp(outer, typed) != 0,
         is_file = !project && !is_folder(outer) && !is_archive(outer);
    Search search = {runner, found, is_alone || is_inner ? CLASS_ALLOWANCE : STUDENT_ALLOWANCE,
                     is_alone || is_inner, .level = 0};
    size_t first = found->count;
    if (project && count_projects(runner, project) != 1) {
        free(project);
        project = NULL;
    }
    if (is_file && is_alone && !runner->skeleton)
        project = cli_need(bpt_folder_of(typed));
    if (project)
        add_project(&search, typed, project);
    else
        search_entry(&search, outer, outer);
    if (is_inner)
        keep_only(found, first, typed);
    bpt_error error;
    if (found->count == first &&
        bpt_fail(&error, BPT_NOT_FOUND, "the archive has no project of that name"))
        add_failure(&search, typed, &error);
    free(project);
    free(outer);
}

void free_submissions(Submissions *submissions)
{
    keep_only(submissions, 0, "\n");
    free(submissions->items);
}
