/* Asking make which commands it would run, in a copy of the project. */
#include "engine/connect/parts.h"

#include <sys/stat.h>

enum {
    SECONDS = 10
};

/* Takes the next word off a shell command, without its quotes. False at the end. */
static bool take_shell_word(bpt_bytes *line, Text *word)
{
    char quote = '\0';
    word->count = 0;
    text_add(word, "%s", "");
    while (take_prefix(line, " ") || take_prefix(line, "\t"))
        continue;
    bool has_word = line->size > 0;
    for (; line->size > 0 && (quote || !strchr(" \t", *line->data)); line->data++, line->size--) {
        char byte = (char)*line->data;
        if (byte == '\\' && quote != '\'' && line->size > 1)
            text_add_bytes(word, (line->size--, ++line->data), 1);
        else if (quote ? byte == quote : byte == '"' || byte == '\'')
            quote = (char)(quote ? '\0' : byte);
        else
            text_add_bytes(word, &byte, 1);
    }
    return has_word;
}

/* Returns whether the command compiles a source. */
static bool take_flags(bpt_bytes line, Strings *flags)
{
    Strings found = {0};
    Text word = {0};
    bool compiles = false;
    while (take_shell_word(&line, &word)) {
        compiles |= is_source_file(word.items);
        if (changes_meaning(word.items))
            strings_add(&found, "%s", word.items);
    }
    for (size_t i = 0; compiles && i < found.count; i++)
        strings_add(flags, "%s", found.items[i]);
    strings_free(&found);
    free(word.items);
    return compiles;
}

void ask_make_for_flags(const Runner *runner, Project *project)
{
    BuildSettings *settings = &project->settings;
    CliText folder = join_path(runner->programs, "make.XXXXXX");
    if (!*settings->make_folder.text || !settings->names_flags || !mkdtemp(folder.text))
        return;
    Limits limits = runner->limits;
    Text script = {0};
    Strings flags = {0};
    Run run = {0};
    bool compiles = false;
    limits.seconds = limits.total_seconds = SECONDS;
    /* Even `make -n` runs $(shell ...) and remakes included files, so it must not see the original.
     */
    copy_project(project->root, folder.text);
    text_add(&script, "unset MAKEFLAGS MAKELEVEL CFLAGS CXXFLAGS CPPFLAGS; make -n -k -B -C");
    text_add_word(&script, ".", settings->make_folder.text + strlen(project->root));
    if (runner->listener.on_command)
        runner->listener.on_command(script.items);
    run_process(&(Launch){script.items, folder.text, .limits = limits}, &run);
    for (bpt_bytes rest = bytes_of_text(&run.output), line; take_line(&rest, &line);)
        compiles |= take_flags(line, &flags);
    if (compiles) {
        strings_free(&settings->defines);
        settings->defines = flags;
    }
    remove_tree(folder.text);
    free_run(&run);
    free(script.items);
}
