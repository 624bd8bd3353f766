/* Naming the tree's functions that no test ran. */
#include "engine/trace.h"

enum {
    MOST_NAMES = 12
};

/* The addresses of the program's functions whose names are about the tree. */
static void want_tree_functions(const Runner *runner, const Build *build, Symbols *symbols)
{
    Text script = {0};
    Run run = {0};
    text_add(&script, "nm");
    text_add_word(&script, "", build->program);
    run_process(&(Launch){script.items, runner->programs, .limits = runner->limits}, &run);
    for (bpt_bytes rest = bytes_of_text(&run.output), next; take_line(&rest, &next);) {
        char *line = cli_need(strndup((const char *)next.data, next.size)), *kind;
        int64_t address = (int64_t)(strtoull(line, &kind, 16) & INT64_MAX);
        if (strlen(kind) > 3 && strchr("TtW", kind[1]) && name_has(kind + 3, TREE_WORDS))
            want_symbol(symbols, address + 1); /* as the tracer counts it */
        free(line);
    }
    free_run(&run);
    free(script.items);
}

/*
 * Whether some function ran that has this one's name, as a template has several, or else its file.
 * A file in which none did was not traced.
 */
static bool has_run(const Connection *connection, const Symbols *symbols,
                    const SourceLocation *place, bool by_file)
{
    for (size_t i = 0; i < symbols->addresses.count; i++)
        if ((by_file ? strcmp(symbols->places[i].file, place->file) == 0
                     : is_same_function(&symbols->places[i], place)) &&
            strings_have(&connection->functions_run,
                         bpt_word_number((uint64_t)symbols->addresses.items[i]).text))
            return true;
    return false;
}

void note_unused_functions(const Runner *runner, Connection *connection)
{
    const Build *build = &connection->sanitized;
    Symbols symbols = {0};
    Strings names = {0};
    if (connection->functions_run.count == 0)
        return;
    want_tree_functions(runner, build, &symbols);
    bool has_places = look_up_symbols(runner, build, &symbols, NULL) == BPT_OK;
    for (size_t i = 0; has_places && i < symbols.addresses.count; i++) {
        const SourceLocation *place = &symbols.places[i];
        if (*place->file && name_has(place->function.text, TREE_WORDS) &&
            !has_run(connection, &symbols, place, false) &&
            (!connection->engine.course->driver_has_skeleton ||
             has_run(connection, &symbols, place, true)))
            strings_add(&names, "%s", location_text(place).text);
    }
    strings_sort(&names);
    if (names.count > 0)
        strings_add(&connection->notes, "these functions never ran, so they are not tested: %s",
                    some_names(&names, MOST_NAMES).text);
    strings_free(&names);
    free_symbols(&symbols);
}
