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

static void note_word(Recipe *recipe, const char *previous, const char *word)
{
    const char *extension = strrchr(word, '.'), *standard = strstr(word, "++");
    if (extension && is_among(extension, ".c .cc .cpp .cxx .o"))
        strings_add(&recipe->files, "%s", base_name(word));
    if (starts_with(word, "-D") && word[2] && !strchr(word, '\\'))
        strings_add(&recipe->defines, "%s", word);
    if (starts_with(word, "-std=") && standard && is_among(standard + 2, "11 14 17 20 2a 23"))
        recipe->cxx_standard = bpt_wordf("%s", standard + 2);
    if (strcmp(previous, "CMAKE_CXX_STANDARD") == 0 && is_among(word, "11 14 17 20 23"))
        recipe->cxx_standard = bpt_wordf("%s", word);
}

static void note_line(Recipe *recipe, char *line)
{
    const char *previous = "";
    char *place = NULL;
    line[strcspn(line, "#")] = '\0';
    if (starts_with(line, "CC") && strchr(" \t:?=", line[2]))
        recipe->compiles_c_as_cxx = strstr(line, "++") != NULL;
    for (const char *word = NULL;
         (word = strtok_r(*previous ? NULL : line, " \t:(){}\"", &place)) != NULL &&
         recipe->files.count + recipe->defines.count < MAX_WORDS;
         previous = word) {
        const char *assigned = *word == '-' ? NULL : strchr(word, '=');
        note_word(recipe, previous, assigned ? assigned + 1 : word);
    }
}

void read_recipe(const char *path, Recipe *recipe)
{
    Text text = {0};
    read_text(path, &text, NULL);
    for (bpt_bytes rest = bytes_of_text(&text), line; take_line(&rest, &line);) {
        char *copy = cli_need(strndup((const char *)line.data, line.size));
        note_line(recipe, copy);
        free(copy);
    }
    free(text.items);
}

bool recipe_lists(const Recipe *recipe, const char *source_name)
{
    int32_t stem = (int32_t)(strrchr(source_name, '.') - source_name);
    return strings_have(&recipe->files, source_name) ||
           strings_have(&recipe->files, bpt_wordf("%.*s.o", stem, source_name).text);
}

void free_recipe(Recipe *recipe)
{
    strings_free(&recipe->files);
    strings_free(&recipe->defines);
}
