/* Asking addr2line. */
#include "engine/trace.h"

#include <ctype.h>

enum {
    MAX_ADDRESSES = 16000
};

/* Where the address is, or belongs. */
static size_t rank_of(const Numbers *addresses, int64_t address)
{
    size_t low = 0;
    for (size_t high = addresses->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (addresses->items[middle] < address)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void want_symbol(Symbols *symbols, int64_t address)
{
    Numbers *all = &symbols->addresses;
    size_t at = rank_of(all, address);
    if (address <= 0 || all->count == MAX_ADDRESSES ||
        (at < all->count && all->items[at] == address))
        return;
    CLI_PUSH(*all, address);
    memmove(all->items + at + 1, all->items + at, (all->count - 1 - at) * sizeof address);
    all->items[at] = address;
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
    SourceLocation place = {bare_name(name), "", .line = 0};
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

bpt_status look_up_symbols(const Runner *runner, const Build *build, Symbols *symbols,
                           bpt_error *error)
{
    char *input = formatted("%s.addresses", build->program);
    Text list = {0};
    Run run = {0};
    /* A return address is that of the instruction after the call, which may be on the next line. */
    for (size_t i = 0; i < symbols->addresses.count; i++)
        text_add(&list, "0x%" PRIx64 "\n", (uint64_t)symbols->addresses.items[i] - 1);
    symbols->places = cli_need(calloc(symbols->addresses.count + 1, sizeof(SourceLocation)));
    bpt_status status = write_text(input, &list, error);
    if (status == BPT_OK && !run_symbolizer(runner, build, input, &run))
        status = bpt_fail(error, BPT_NOT_FOUND,
                          "functions cannot be named without addr2line, which is part of binutils");
    bpt_bytes rest = bytes_of_text(&run.output), name, position;
    for (size_t i = 0; status == BPT_OK && i < symbols->addresses.count &&
                       take_line(&rest, &name) && take_line(&rest, &position);
         i++)
        symbols->places[i] = read_place(build->root, name, position);
    free_run(&run);
    free(list.items);
    free(input);
    return status;
}

const SourceLocation *place_of(const Symbols *symbols, int64_t address)
{
    size_t at = rank_of(&symbols->addresses, address);
    bool is_known = at < symbols->addresses.count && symbols->addresses.items[at] == address;
    return is_known && symbols->places && *symbols->places[at].file ? &symbols->places[at] : NULL;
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

bool is_same_function(const SourceLocation *a, const SourceLocation *b)
{
    return a && b && strcmp(a->function.text, b->function.text) == 0;
}

bool is_same_line(const SourceLocation *a, const SourceLocation *b)
{
    return a && b && a->line == b->line && strcmp(a->file, b->file) == 0;
}

bool name_has(const char *name, const char *parts)
{
    char lower[sizeof(bpt_word)] = "";
    for (size_t i = 0; name[i] && i + 1 < sizeof lower; i++)
        lower[i] = (char)tolower((uint8_t)name[i]);
    for (const char *part = parts; *part; part += strspn(part, " ")) {
        size_t length = strcspn(part, " ");
        if (memmem(lower, strlen(lower), part, length))
            return true;
        part += length;
    }
    return false;
}
