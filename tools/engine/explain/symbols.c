/* Asking addr2line. */
#include "engine/explain.h"

enum {
    MAX_ADDRESSES = 8000
};

void want_symbol(Symbols *symbols, int64_t address)
{
    if (address > 0 && symbols->addresses.count < MAX_ADDRESSES &&
        find_number(&symbols->addresses, address) < 0)
        CLI_PUSH(symbols->addresses, address);
}

/* "int Tree<long>::merge[abi:cxx11](page*) const" gives "Tree::merge". */
static bpt_word bare_name(bpt_bytes name)
{
    bpt_word bare = {""};
    size_t length = 0, nesting = 0;
    while (name.size > 0 && length + 1 < sizeof bare.text) {
        if (take_prefix(&name, "(anonymous namespace)::") || take_prefix(&name, "decltype(auto) "))
            continue;
        char byte = (char)*name.data++;
        name.size--;
        if (byte == '(' && nesting == 0)
            break;
        nesting += byte == '<' || byte == '[';
        if (nesting == 0)
            bare.text[length++] = byte;
        nesting -= nesting > 0 && (byte == '>' || byte == ']');
        length = nesting == 0 && byte == ' ' ? 0 : length;
    }
    bare.text[length] = '\0';
    return bare;
}

static SourceLocation read_place(const char *root, bpt_bytes name, bpt_bytes position)
{
    SourceLocation place = {bare_name(name), "", 0};
    char *text = cli_need(strndup((const char *)position.data, position.size));
    char *colon = strrchr(text, ':');
    if (colon) {
        *colon = '\0';
        place.line = (uint32_t)strtoul(colon + 1, NULL, 10);
    }
    char *path = realpath(text, NULL); /* the compiler keeps any ../ of an #include */
    if (path && place.line > 0 && path_within(root, path) != path)
        snprintf(place.file, sizeof place.file, "%s", path_within(root, path));
    free(path);
    free(text);
    return place;
}

static bool run_symbolizer(const Runner *runner, const Build *build, const char *input, Run *run)
{
    const char *chosen = getenv("ADDR2LINE");
    const char *const tools[] = {chosen ? chosen : "addr2line", chosen ? NULL : "llvm-addr2line"};
    Limits limits = runner->limits;
    limits.seconds = 60;
    limits.memory = 0;
    for (size_t i = 0; i < BPT_COUNT(tools) && tools[i]; i++) {
        Text script = {0};
        text_add(&script, "%s -f -C -e", tools[i]);
        text_add_word(&script, "", build->program);
        free_run(run);
        run_process(&(Launch){script.items, runner->programs, input, .limits = limits}, run);
        free(script.items);
        if (run->ending == END_EXITED && run->code == 0)
            return true;
    }
    return false;
}

bpt_status look_up_symbols(const Runner *runner, const Project *project, const Build *build,
                           Symbols *symbols, bpt_error *error)
{
    char *input = formatted("%s.addresses", build->program);
    Text list = {0};
    Run run = {0};
    for (size_t i = 0; i < symbols->addresses.count; i++)
        text_add(&list, "0x%" PRIx64 "\n", (uint64_t)symbols->addresses.items[i]);
    symbols->places = cli_need(calloc(symbols->addresses.count + 1, sizeof(SourceLocation)));
    bpt_status status = write_text(input, &list, error);
    if (status == BPT_OK && !run_symbolizer(runner, build, input, &run))
        status = bpt_fail(error, BPT_NOT_FOUND,
                          "functions cannot be named without addr2line, which is part of binutils");
    bpt_bytes rest = bytes_of_text(&run.output), name, position;
    for (size_t i = 0; status == BPT_OK && i < symbols->addresses.count &&
                       take_line(&rest, &name) && take_line(&rest, &position);
         i++)
        symbols->places[i] = read_place(project->root, name, position);
    free_run(&run);
    free(list.items);
    free(input);
    return status;
}

const SourceLocation *place_of(const Symbols *symbols, int64_t address)
{
    int64_t at = find_number(&symbols->addresses, address);
    return at >= 0 && symbols->places && *symbols->places[at].file ? &symbols->places[at] : NULL;
}

void free_symbols(Symbols *symbols)
{
    free(symbols->addresses.items);
    free(symbols->places);
}

CliText location_text(const SourceLocation *place)
{
    CliText text;
    snprintf(text.text, sizeof text.text, "%s (%s:%u)", place->function.text, place->file,
             place->line);
    return text;
}
