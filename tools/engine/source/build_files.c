/* Picking the few words that matter out of a build file. */
#include "engine/source.h"

#include "engine/process.h"

enum {
    MAX_WORDS = 2000
};

bool is_build_file(const char *name)
{
    return is_among(name, "Makefile makefile GNUmakefile CMakeLists.txt");
}

bool changes_meaning(const char *flag)
{
    return ((starts_with(flag, "-D") || starts_with(flag, "-U")) && flag[2]) ||
           starts_with(flag, "-fpack-struct") ||
           is_among(flag, "-funsigned-char -fsigned-char -fshort-enums");
}

static void note_word(BuildSettings *settings, const char *previous, const char *word)
{
    const char *extension = strrchr(word, '.'), *standard = strstr(word, "++");
    if (extension && is_among(extension, ".c .cc .cpp .cxx .o"))
        strings_add(&settings->files, "%s", base_name(word));
    settings->names_flags |= changes_meaning(word);
    /* Only make can expand a variable. NDEBUG is nearly always for a release build alone. */
    if (changes_meaning(word) && !strpbrk(word, "\\$") && strcmp(word, "-DNDEBUG") != 0)
        strings_add(&settings->defines, "%s", word);
    if (starts_with(word, "-std=") && standard && is_among(standard + 2, "11 14 17 20 2a 23"))
        settings->cxx_standard = bpt_wordf("%s", standard + 2);
    if (strcmp(previous, "CMAKE_CXX_STANDARD") == 0 && is_among(word, "11 14 17 20 23"))
        settings->cxx_standard = bpt_wordf("%s", word);
}

static void note_line(BuildSettings *settings, char *line)
{
    const char *previous = "";
    char *place = NULL;
    line[strcspn(line, "#")] = '\0';
    if (starts_with(line, "CC") && strchr(" \t:?=", line[2]))
        settings->compiles_c_as_cxx = strstr(line, "++") != NULL;
    for (const char *word = NULL;
         (word = strtok_r(*previous ? NULL : line, " \t:(){}\"", &place)) != NULL &&
         settings->files.count + settings->defines.count < MAX_WORDS;
         previous = word) {
        const char *assigned = *word == '-' ? NULL : strchr(word, '=');
        note_word(settings, previous, assigned ? assigned + 1 : word);
    }
}

void read_build_file(const char *path, BuildSettings *settings)
{
    Text text = {0};
    read_text(path, &text, NULL);
    if (!*settings->make_folder.text && !ends_with(path, "CMakeLists.txt"))
        snprintf(settings->make_folder.text, sizeof settings->make_folder.text, "%.*s",
                 (int32_t)(base_name(path) - path), path);
    for (bpt_bytes rest = bytes_of_text(&text), line; take_line(&rest, &line);) {
        char *copy = cli_need(strndup((const char *)line.data, line.size));
        note_line(settings, copy);
        free(copy);
    }
    free(text.items);
}

bool build_files_name(const BuildSettings *settings, const char *source_name)
{
    int32_t stem = (int32_t)(strrchr(source_name, '.') - source_name);
    return strings_have(&settings->files, source_name) ||
           strings_have(&settings->files, bpt_wordf("%.*s.o", stem, source_name).text);
}

void free_build_settings(BuildSettings *settings)
{
    strings_free(&settings->files);
    strings_free(&settings->defines);
}
