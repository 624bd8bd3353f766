/* Finding the files that a shell command names, without running it. */

#include "engine/process.h"
#include "engine/source.h"

static void add_if_file(Strings *files, char *path)
{
    if (bpt_path_exists(path) && !is_folder(path) && strcmp(path, "-") != 0)
        strings_add(files, "%s", path);
    free(path);
}

/* Any word may be a program, as in "timeout 5 engine". */
static void add_word(Strings *files, const char *word, size_t length)
{
    const char *folders = memchr(word, '/', length) ? NULL : getenv("PATH");
    add_if_file(files, formatted("%.*s", (int32_t)length, word));
    for (const char *at = folders; at && *at; at += strspn(at, ":")) {
        int32_t size = (int32_t)strcspn(at, ":");
        add_if_file(files, formatted("%.*s/%.*s", size, at, (int32_t)length, word));
        at += size;
    }
}

Strings list_engine_files(const char *typed)
{
    /* A path may be the whole command, all that is in quotes, or one word. */
    static const char *const separators[] = {"", "'\"", "'\" \t\n=<>|&;()"};
    Strings files = {0};
    if (is_folder(typed))
        return list_project_files(typed);
    for (size_t i = 0; i < BPT_COUNT(separators); i++)
        for (const char *at = typed; *(at += strspn(at, separators[i]));) {
            size_t length = strcspn(at, separators[i]);
            add_word(&files, at, length);
            at += length;
        }
    return files;
}
