/*
 * A word with a slash is a path, and is made absolute. A bare word that matches a local name may
 * be a script or just as well the "fixed" of --format fixed. It stays as typed, and the file is
 * linked into the folder where the engine runs, which is right either way.
 */
#include "engine/connect/parts.h"

static void make_word_absolute(Engine *engine, Text *command, const char *here, const char *word)
{
    bool is_path = strchr(word, '/') || is_among(word, ". ..");
    if (!*word || *word == '/' || !bpt_path_exists(word))
        return;
    if (is_path) {
        text_add_word(command, "", here);
        text_add(command, "/");
    } else if (command->count > 0) { /* a program's bare name is looked up in PATH */
        strings_add(&engine->needed, "%s/%s", here, word);
    }
}

void make_command_absolute(Engine *engine)
{
    Text command = {0};
    char *here = realpath(".", NULL), *whole = realpath(engine->typed, NULL);
    bool is_one_path = whole && strchr(engine->typed, '/'); /* whatever characters it has */
    if (is_one_path) {
        char *path = *engine->typed == '/' || !here ? formatted("%s", engine->typed)
                                                    : formatted("%s/%s", here, engine->typed);
        text_add_word(&command, "", path);
        free(path);
    }
    for (const char *at = is_one_path ? "" : engine->typed; *at;) {
        bool quoted = *at == '\'' || *at == '"';
        size_t length = strcspn(at + quoted, quoted ? (char[]){*at, '\0'} : " ");
        char *word = cli_need(strndup(at + quoted, length));
        if (here)
            make_word_absolute(engine, &command, here, word);
        length = strnlen(at, bpt_max(1, length + 2 * (size_t)quoted));
        text_add_bytes(&command, at, length);
        at += length;
        free(word);
    }
    engine->command = formatted("%s", text_of(&command));
    free(command.items);
    free(whole);
    free(here);
}
