/* Naming sources, archives and parts of a project that were given as an engine. */
#include "engine/connect.h"

#include "io/files.h"
#include "text/words.h"

enum {
    MAX_LEVELS = 3 /* from a source up to its project, as in project/db/src/bpt.c */
};

static bool is_top_of_project(const char *folder)
{
    Strings names = list_folder(folder);
    bool is_top = strings_have(&names, "include") || strings_have(&names, "src");
    for (size_t i = 0; i < names.count; i++)
        is_top |= is_build_file(names.items[i]);
    strings_free(&names);
    return is_top;
}

static char *parent_of(const char *path)
{
    char *plain = cli_need(bpt_folder_of(path));
    if (!is_among(base_name(path), ". ..") && !ends_with(path, "./"))
        return plain;
    free(plain);
    return formatted("%s%s", strcmp(path, ".") ? path : "", strcmp(path, ".") ? "/.." : "..");
}

/* The nearest folder above `path` that looks like a whole project. To be freed; NULL for none. */
static char *project_above(const char *path, uint32_t levels)
{
    char *folder = parent_of(path);
    while (folder && !is_top_of_project(folder)) {
        char *parent = --levels > 0 ? parent_of(folder) : NULL;
        free(folder);
        folder = parent;
    }
    return folder;
}

static char *name_the_project(const char *path, const char *what)
{
    char *project = project_above(path, MAX_LEVELS), *beside = parent_of(path);
    char *reason = formatted("it is %s, not a program; give the project's folder: %s", what,
                             cli_quoted(project ? project : beside).text);
    free(project);
    free(beside);
    return reason;
}

/* Files that come from Windows may all be executable, so the mode is no guide. */
char *why_no_engine(const char *typed)
{
    Text text = {0};
    if (read_text(typed, &text, NULL) != BPT_OK)
        return NULL;
    const char *packed = bpt_packed_kind((bpt_bytes){(const uint8_t *)text_of(&text), text.count});
    bool is_script = starts_with(text_of(&text), "#!");
    free(text.items);
    if (packed)
        return formatted("it is %.*s; %sgive the project's folder", (int32_t)strcspn(packed, ";"),
                         packed, strstr(packed, "unpack") ? "unpack it, and " : "");
    if (is_script ||
        !(is_source_file(typed) || is_header_file(typed) || is_build_file(base_name(typed))))
        return NULL;
    return name_the_project(typed,
                            is_build_file(base_name(typed)) ? "a build file" : "a source file");
}

static char *advice_for_folder(const char *typed)
{
    char *real = realpath(typed, NULL), *advice = NULL;
    bool is_part = real && is_among(base_name(real), "src source sources include lib db build");
    char *project = is_part ? project_above(typed, 1) : NULL;
    if (project)
        advice = formatted("this is only a part of the project, so give its whole folder: %s",
                           cli_quoted(project).text);
    free(project);
    free(real);
    return advice;
}

static char *advice_for_file(const char *typed)
{
    if (access(typed, X_OK) != 0)
        return formatted("the file is not executable; if it is a program or a script, run chmod +x "
                         "on it, and otherwise give the project's folder");
    return strchr(typed, '/')
               ? NULL
               : formatted("for the program in this folder, write ./%s", cli_quoted(typed).text);
}

void advise_on_failure(const char *typed, char **failure)
{
    char *advice = is_folder(typed)         ? advice_for_folder(typed)
                   : bpt_path_exists(typed) ? advice_for_file(typed)
                                            : NULL;
    if (!advice)
        return;
    char *both = formatted("%s; %s", *failure, advice);
    free(*failure);
    free(advice);
    *failure = both;
}
