/* Parsing options, and --help, from one table. */
#include "bpt/image.h"
#include "common/cli.h"
#include "detect/deletions.h"
#include "text/words.h"

#include <ctype.h>
#include <getopt.h>

enum {
    MAX_OPTIONS = 48,
    FIRST_ID = 256,
    HELP_ID = 'h',
    VERSION_ID = FIRST_ID - 1,
    HELP_COLUMN = 27
};

typedef BPT_VEC(struct option) LongOptions;
typedef BPT_VEC(char *) OptionAliases;

static const CliOption *known;
static size_t known_count;
static bool given[MAX_OPTIONS];

static void print_option(const CliOption *option)
{
    if (option->kind == CLI_HEADING) {
        printf("\n%s:\n", option->help);
        return;
    }
    bpt_word left =
        bpt_wordf("  %s--%s %s", option->letter ? bpt_wordf("-%c, ", option->letter).text : "",
                  option->name, option->argument ? option->argument : "");
    if (strlen(left.text) >= HELP_COLUMN)
        printf("%s\n%*s%s\n", left.text, HELP_COLUMN, "", option->help);
    else
        printf("%-*s%s\n", HELP_COLUMN, left.text, option->help);
}

static _Noreturn void show_help(const CliTool *tool)
{
    printf("Usage: %s\n\n%s\n", tool->usage, tool->summary);
    for (size_t i = 0; i < tool->option_count; i++)
        print_option(&tool->options[i]);
    print_option(&(CliOption){CLI_FLAG, "help", .help = "show this help", .letter = 'h'});
    print_option(&(CliOption){CLI_FLAG, "version", .help = "show the version"});
    printf("\nExamples:\n%s\nExit status: 0 fine, 1 repaired, 4 faults or differences, 8 could not "
           "do the job,\n16 usage. See %s(1).\n",
           tool->examples, tool->name);
    exit(cli_finish(EXIT_FINE));
}

static uint32_t parse_choice(const CliOption *option, const char *text)
{
    uint32_t index = 0;
    for (const char *word = option->argument; *word; index++) {
        size_t length = strcspn(word, "|");
        if (length == strlen(text) && strncmp(word, text, length) == 0)
            return (uint32_t)option->min + index;
        word += length + (word[length] == '|');
    }
    cli_usage_error("--%s takes %s, not \"%s\"", option->name, option->argument, text);
}

static uint64_t parse_size(const CliOption *option, const char *text)
{
    static const char units[] = "KMG";
    size_t digits = strspn(text, "0123456789");
    const char *suffix = text + digits,
               *unit = strchr(units, *suffix ? toupper((uint8_t)*suffix) : 'M');
    uint32_t shift = unit ? 10 * (uint32_t)(unit - units + 1) : 0;
    uint64_t number = 0;
    bool ends_well =
        !*suffix || !suffix[1] || strcmp(suffix + 1, "iB") == 0 || strcmp(suffix + 1, "B") == 0;
    if (!unit || !ends_well ||
        !bpt_parse_u64(bpt_wordf("%.*s", (int32_t)digits, text).text, &number) ||
        number > UINT32_MAX || number << shift < option->min)
        cli_usage_error("--%s takes a size such as 64M or 2G, at least %" PRIu64 "M, not \"%s\"",
                        option->name, option->min >> 20, text);
    return number << shift;
}

static uint64_t parse_number(const CliOption *option, const char *text)
{
    uint64_t number = 0, max = option->max ? option->max : UINT64_MAX;
    if (!bpt_parse_u64(text, &number) || number < option->min || number > max)
        cli_usage_error("--%s takes a number from %" PRIu64 "%s, not \"%s\"", option->name,
                        option->min, option->max ? bpt_wordf(" to %" PRIu64, max).text : " up",
                        text);
    return number;
}

/* "Like this one": what that file does not show stays undecided. */
static void take_format_of(const CliOption *option, const char *path, bpt_format *format)
{
    bpt_image image;
    bpt_error error;
    if (bpt_image_open(&image, path, NULL, &error) != BPT_OK) {
        cli_message("--%s: %s", option->name, error.message);
        exit(cli_finish(EXIT_FAILED));
    }
    bpt_weigh_deletions(&image);
    *format = image.format;
    bpt_image_close(&image);
}

/* A name comes before a file that happens to be called the same; ./NAME is the file. */
static void parse_format(const CliOption *option, const char *text)
{
    CliFormat *format = option->target;
    bpt_error error;
    format->given = true;
    if (bpt_format_parse(text, &format->format, &error) == BPT_OK)
        return;
    if (!bpt_path_exists(text))
        cli_usage_error("--%s: %s%s", option->name, error.message,
                        strchr(text, ',') ? "" : ", or is an existing table file");
    take_format_of(option, text, &format->format);
    cli_note_file(CLI_READS_FORMAT, bpt_wordf("--%s", option->name).text, text);
}

static void store(const CliOption *option, const char *text)
{
    switch (option->kind) {
    case CLI_TEXT:
        *(const char **)option->target = text;
        break;
    case CLI_LIST:
        CLI_PUSH(*(CliList *)option->target, text);
        break;
    case CLI_NUMBER:
        *(uint64_t *)option->target = parse_number(option, text);
        break;
    case CLI_SIZE:
        *(uint64_t *)option->target = parse_size(option, text);
        break;
    case CLI_CHOICE:
        *(uint32_t *)option->target = parse_choice(option, text);
        break;
    case CLI_FORMAT:
        parse_format(option, text);
        break;
    default:
        *(bool *)option->target = true;
    }
}

static void describe_for_getopt(LongOptions *longs, char *shorts, size_t capacity)
{
    CLI_PUSH(*longs, ((struct option){"help", no_argument, NULL, HELP_ID}));
    CLI_PUSH(*longs, ((struct option){"version", no_argument, NULL, VERSION_ID}));
    for (size_t i = 0; i < known_count; i++) {
        int32_t has_value = known[i].argument ? required_argument : no_argument;
        if (known[i].kind != CLI_HEADING)
            CLI_PUSH(*longs, ((struct option){known[i].name, has_value, NULL, FIRST_ID + (int)i}));
        if (known[i].letter)
            bpt_append(shorts, capacity, "%c%s", known[i].letter, known[i].argument ? ":" : "");
    }
}

/*
 * getopt_long prefers a whole name, so a shortened option is given to it as one more name of what
 * it meant when released. If the argument turns out to be a value or a file, that does no harm.
 */
static void add_alias(LongOptions *longs, OptionAliases *aliases, const char *tool,
                      const char *argument)
{
    if (strncmp(argument, "--", 2) != 0)
        return;
    bpt_bytes word = {(const uint8_t *)argument + 2, strcspn(argument + 2, "=")},
              name = cli_released_option(tool, word);
    for (size_t i = 0; name.size > word.size && i < longs->count; i++) {
        struct option alias = longs->items[i];
        if (!bpt_is_spelled(name, alias.name))
            continue;
        CLI_PUSH(*aliases, cli_need(strndup(argument + 2, word.size)));
        alias.name = aliases->items[aliases->count - 1];
        CLI_PUSH(*longs, alias);
        return;
    }
}

/* How many letters must be added, dropped, changed or exchanged with their neighbour. */
static size_t edit_distance(const char *a, const char *b)
{
    enum {
        ROOM = 32
    };
    size_t costs[ROOM][ROOM] = {{0}}, rows = strnlen(a, ROOM - 1), columns = strnlen(b, ROOM - 1);
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            costs[i][j] = i == 0 || j == 0 ? i + j
                                           : bpt_min(bpt_min(costs[i - 1][j], costs[i][j - 1]) + 1,
                                                     costs[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                costs[i][j] = bpt_min(costs[i][j], costs[i - 2][j - 2] + 1);
        }
    return costs[rows][columns];
}

/* NULL unless one is near enough to be a slip. */
static const char *nearest_option(const LongOptions *longs, const char *word)
{
    word += strspn(word, "-");
    bpt_word name = bpt_wordf("%.*s", (int32_t)strcspn(word, "="), word);
    const char *nearest = NULL;
    size_t least = 2 + strlen(name.text) / 5;
    for (const struct option *each = longs->items; each->name && strlen(name.text) > 2; each++)
        if (edit_distance(name.text, each->name) < least) {
            least = edit_distance(name.text, each->name);
            nearest = each->name;
        }
    return nearest;
}

static _Noreturn void refuse_option(const LongOptions *longs, bool lacks_value, const char *word)
{
    bool is_long = strncmp(word, "--", 2) == 0;
    for (const struct option *each = longs->items; is_long && each->name; each++)
        if (each->val == optopt)
            cli_usage_error("--%s %s value", each->name, lacks_value ? "needs a" : "takes no");
    if (lacks_value)
        cli_usage_error("%s needs a value", word);
    if (is_long && nearest_option(longs, word))
        cli_usage_error("unknown or ambiguous option %s; did you mean --%s?", word,
                        nearest_option(longs, word));
    cli_usage_error("unknown or ambiguous option %s",
                    optopt ? bpt_wordf("-%c", optopt).text : word);
}

static void take_option(const CliTool *tool, int32_t id)
{
    if (id == HELP_ID)
        show_help(tool);
    if (id == VERSION_ID) {
        /* Scripts read the first line, or the version at the very end. */
        printf("%s (bpt-tools) %s\nbuild %s\n", tool->name, BPT_VERSION, cli_build());
        exit(cli_finish(EXIT_FINE));
    }
    for (size_t i = 0; i < known_count; i++)
        if (id == FIRST_ID + (int32_t)i || id == known[i].letter) {
            given[i] = true;
            store(&known[i], optarg);
        }
}

/* Of an option that is given twice only the last value counts, so this waits for the end. */
static void note_files(const CliOption *option)
{
    const CliList *list = option->kind == CLI_LIST ? option->target : NULL;
    const char *const *paths = list ? list->items : option->target;
    for (size_t i = 0; paths && option->use != CLI_NO_FILE && i < (list ? list->count : 1); i++)
        cli_note_file(option->use, bpt_wordf("--%s", option->name).text, paths[i]);
}

CliOperands cli_start(const CliTool *tool, int argc, char **argv)
{
    LongOptions longs = {0};
    OptionAliases aliases = {0};
    char shorts[2 * MAX_OPTIONS] = ":h";
    cli_set_up(tool->name);
    known = tool->options;
    known_count = bpt_min(tool->option_count, MAX_OPTIONS);
    describe_for_getopt(&longs, shorts, sizeof shorts);
    for (int32_t i = 1; i < argc; i++)
        add_alias(&longs, &aliases, tool->name, argv[i]);
    CLI_PUSH(longs, ((struct option){0}));
    for (int32_t id = 0; (id = getopt_long(argc, argv, shorts, longs.items, NULL)) != -1;) {
        if (id == '?' || id == ':')
            refuse_option(&longs, id == ':', argv[optind - 1]);
        take_option(tool, id);
    }
    for (size_t i = 0; i < known_count; i++)
        note_files(&known[i]);
    while (aliases.count > 0)
        free(aliases.items[--aliases.count]);
    free(aliases.items);
    free(longs.items);
    return (CliOperands){argv + optind, (size_t)(argc - optind)};
}

/* The first of these space-separated names that was given, or NULL. */
static const char *first_given(const char *names)
{
    bpt_word padded = bpt_wordf(" %s ", names);
    for (size_t i = 0; i < known_count; i++)
        if (given[i] && strstr(padded.text, bpt_wordf(" %s ", known[i].name).text))
            return known[i].name;
    return NULL;
}

bool cli_given(const char *name)
{
    return first_given(name) != NULL;
}

void cli_forbid(const char *name, const char *others)
{
    if (cli_given(name) && cli_given(others))
        cli_usage_error("--%s does not go with --%s", first_given(name), first_given(others));
}

void cli_require(const char *name, const char *others)
{
    if (cli_given(name) && !cli_given(others))
        cli_usage_error("--%s goes with --%.*s", first_given(name), (int32_t)strcspn(others, " "),
                        others);
}

const bpt_format *cli_format(const CliFormat *option)
{
    return option->given ? &option->format : NULL;
}
