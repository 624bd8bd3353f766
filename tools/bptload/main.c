/* bptload: its options, the load and its summary. */
#include "common/show.h"
#include "common/text_input.h"
#include "format/has.h"
#include "load/loader.h"

#include <unistd.h>

static struct {
    CliFormat format, input_format;
    bool append, force, no_sync, no_header, no_escapes, all_bytes, drop_empty, quiet;
    uint32_t duplicates, syntax, quotes, order, key_type;
    uint64_t fill, leaf_order, internal_order, pages, memory, skip, count, seed, key_offset;
    const char *encoding, *delimiter, *key_column, *value_column, *table, *table_id;
    const char *empty_value, *relation, *name;
} settings = {.seed = 1};

static const CliOption options[] = {
    {CLI_HEADING, .help = "The table"},
    {CLI_FORMAT, "format", "F", &settings.format,
     "its format (default: slotted, or an input table's)"},
    {CLI_FLAG, "append", NULL, &settings.append, "add to FILE if it exists"},
    {CLI_FLAG, "force", NULL, &settings.force, "replace FILE if it exists"},
    {CLI_CHOICE, "duplicates", "error|first|last", &settings.duplicates,
     "which record a repeated key keeps (default error)"},
    {CLI_TEXT, "empty-value", "TEXT", &settings.empty_value, "store TEXT for each empty value"},
    {CLI_FLAG, "drop-empty", NULL, &settings.drop_empty, "leave out records with an empty value"},
    {CLI_NUMBER, "fill", "PERCENT", &settings.fill, "how full to make pages (default 100)",
     .min = 10, .max = 100},
    {CLI_NUMBER, "leaf-order", "N", &settings.leaf_order, "at most N records in a leaf", .min = 2,
     .max = BPT_MAX_ENTRIES},
    {CLI_NUMBER, "internal-order", "N", &settings.internal_order,
     "at most N keys in an internal page", .min = 2, .max = BPT_MAX_ENTRIES},
    {CLI_NUMBER, "pages", "N", &settings.pages, "pad to N pages (default 2560 if slotted)",
     .min = 1, .max = BPT_MAX_PAGES},
    {CLI_HEADING, .help = "Text input"},
    {CLI_CHOICE, "input", "tsv|csv|log", &settings.syntax,
     "the syntax, if it should not be detected", .min = BPT_SYNTAX_TSV},
    {CLI_TEXT, "delimiter", "C", &settings.delimiter,
     "the character between key and value, tab or space"},
    {CLI_TEXT, "key-column", "COL", &settings.key_column,
     "the key's column: a number from 1, or its name"},
    {CLI_TEXT, "value-column", "COL", &settings.value_column,
     "the value's column; other columns are left out"},
    {CLI_CHOICE, "quotes", "fields|plain", &settings.quotes,
     "whether quotes enclose fields or are plain text", .min = BPT_QUOTES_FIELDS},
    {CLI_TEXT, "encoding", "NAME", &settings.encoding, "a legacy encoding such as CP949, or bytes"},
    {CLI_NUMBER, "skip", "N", &settings.skip, "drop the first N lines"},
    {CLI_FLAG, "no-header", NULL, &settings.no_header, "never take a line for a header or title"},
    {CLI_FLAG, "no-escapes", NULL, &settings.no_escapes, "a backslash in TSV is just a backslash"},
    CLI_TABLE_OPTION(&settings.table),
    CLI_TABLE_ID_OPTION(&settings.table_id),
    {CLI_HEADING, .help = "Other input"},
    {CLI_FORMAT, "input-format", "F", &settings.input_format, "read an input table as F"},
    {CLI_FLAG, "all-bytes", NULL, &settings.all_bytes, "keep what follows the NUL in fixed values"},
    {CLI_NUMBER, "generate", "N", &settings.count, "make test records with the keys 1 to N",
     .max = UINT32_MAX},
    {CLI_CHOICE, "order", "ascending|descending|random", &settings.order,
     "the order in which they are made"},
    {CLI_NUMBER, "seed", "N", &settings.seed, "the seed of their values and order"},
    {CLI_TEXT, "relation", "FILE", &settings.relation, "index this BadgerDB relation",
     .use = CLI_READS},
    {CLI_NUMBER, "key-offset", "N", &settings.key_offset, "where the key is in its records",
     .max = BPT_MAX_PAGE - 1},
    {CLI_CHOICE, "key-type", "int|double|string", &settings.key_type,
     "an index's type of key (default int)", .min = BPT_KEY_I32},
    {CLI_TEXT, "relation-name", "NAME", &settings.name,
     "the name in the meta page (default: FILE's)"},
    {CLI_HEADING, .help = "General"},
    {CLI_SIZE, "memory", "SIZE", &settings.memory,
     "use the disk when sorting needs more (default 256M)", .min = BPT_MIN_MEMORY},
    {CLI_FLAG, "no-sync", NULL, &settings.no_sync, "do not wait for the disk"},
    {CLI_FLAG, "quiet", NULL, &settings.quiet, "print only warnings and errors", 'q'},
};

static const CliTool tool = {
    "bptload",
    "bptload [OPTION]... FILE [INPUT]",
    "Build the table FILE from TSV, CSV, an operation log or another table, in any\n"
    "order. Without INPUT, read standard input. If anything fails, FILE is untouched.",
    "  bptload t.db students.csv                 load a spreadsheet's export\n"
    "  bptload --append t.db more.tsv            add records\n"
    "  bptload --format fixed new.db old.db      convert between formats\n"
    "  bptload --generate 100000 test.db         make test data\n"
    "  bptload --relation relA --key-offset 8 --key-type double relA.8\n",
    options,
    BPT_COUNT(options),
};

static void show_progress(void *context, bool writing, uint64_t records)
{
    (void)context;
    cli_progress(bpt_wordf("%s %" PRIu64 " records", writing ? "written" : "read", records).text);
}

static void note_header(void *context, uint64_t line, bpt_bytes text)
{
    (void)context;
    cli_message("took line %" PRIu64 " for a header: \"%s\"", line, bpt_word_bytes(text, 60).text);
}

static void check_usage(CliOperands operands)
{
    cli_forbid("append", "force");
    cli_forbid("generate", "relation");
    cli_forbid("generate relation", "input delimiter encoding skip no-header no-escapes all-bytes");
    cli_forbid("input-format", "generate relation input");
    cli_forbid("generate relation", "key-column value-column quotes table table-id");
    cli_forbid("key-column value-column", "table table-id");
    cli_forbid("empty-value", "drop-empty");
    if (settings.empty_value && !*settings.empty_value)
        cli_usage_error("--empty-value takes a text that is not empty");
    if (settings.syntax == BPT_SYNTAX_LOG && cli_given("key-column value-column"))
        cli_usage_error("a log has no columns to choose from");
    cli_require("order seed", "generate");
    if (operands.count == 0 || operands.count > (cli_given("generate relation") ? 1 : 2))
        cli_usage_error(operands.count ? "too many files" : "name the table to build");
    if (operands.count == 1 && !cli_given("generate relation") && isatty(STDIN_FILENO))
        cli_message("reading KEY<TAB>VALUE lines from the terminal; end with Ctrl-D");
}

static char delimiter(void)
{
    const char *text = settings.delimiter;
    if (!text || strcmp(text, "tab") == 0 || strcmp(text, "\\t") == 0)
        return text ? '\t' : '\0';
    if (strcmp(text, "space") == 0)
        return ' ';
    if (strlen(text) != 1 || strchr("\"\\\n\r0123456789-", text[0]))
        cli_usage_error("--delimiter takes one character that no key has, tab or space");
    return text[0];
}

static bpt_text_options text_options(const char *target)
{
    bpt_text_options text = cli_text_options(&tool, settings.table_id, settings.quiet);
    if (text.table_ids == BPT_IDS_PRESENT)
        cli_forbid("table", "table-id");
    text.syntax = (bpt_syntax)settings.syntax;
    text.delimiter = delimiter();
    text.skip = settings.skip;
    text.no_header = settings.no_header;
    text.no_escapes = settings.no_escapes;
    text.encoding = settings.encoding;
    text.on_header = settings.quiet ? NULL : note_header;
    text.key_column = settings.key_column;
    text.value_column = settings.value_column;
    text.quotes = (bpt_quotes)settings.quotes;
    text.table = settings.table;
    text.table_path = target;
    return text;
}

static bpt_input input_of(CliOperands operands)
{
    bpt_input input = {.path = operands.count > 1 ? operands.items[1] : "-",
                       .text = text_options(operands.items[0]),
                       .empty_value = settings.empty_value,
                       .drop_empty = settings.drop_empty,
                       .format = cli_format(&settings.input_format),
                       .all_bytes = settings.all_bytes,
                       .count = settings.count,
                       .seed = settings.seed,
                       .order = (bpt_key_order)settings.order};
    if (cli_given("generate"))
        input.kind = BPT_INPUT_GENERATED;
    if (settings.relation) {
        input.kind = BPT_INPUT_RELATION;
        input.path = settings.relation;
    }
    return input;
}

/* The options for an index imply the badger format, and --key-type completes it. */
static void complete_index_format(void)
{
    bpt_format *format = &settings.format.format;
    if (!cli_given("relation key-type key-offset relation-name"))
        return;
    if (!settings.format.given)
        bpt_format_parse("badger", format, NULL);
    settings.format.given = true;
    if (!bpt_has_record_ids(format))
        cli_usage_error("relations and key types belong to --format badger");
    if (!settings.key_type ||
        (!(format->open & BPT_OPEN_KEY_TYPE) && format->key_type == settings.key_type))
        return;
    uint32_t open = format->open;
    if (!(open & BPT_OPEN_KEY_TYPE) ||
        !bpt_format_index(format, format->family, (bpt_key_type)settings.key_type))
        cli_usage_error("--key-type does not fit that --format");
    format->open = open & BPT_OPEN_LAYOUT;
}

static bpt_load_options load_options(void)
{
    const char *slash = settings.relation ? strrchr(settings.relation, '/') : NULL;
    const char *name = settings.name ? settings.name : slash ? slash + 1 : settings.relation;
    return (bpt_load_options){
        .format = cli_format(&settings.format),
        .existing = settings.append  ? BPT_EXISTING_APPEND
                    : settings.force ? BPT_EXISTING_REPLACE
                                     : BPT_EXISTING_REFUSE,
        .duplicates = (bpt_duplicates)settings.duplicates,
        .fill = (uint32_t)settings.fill,
        .orders = {(uint32_t)settings.leaf_order, (uint32_t)settings.internal_order},
        .min_pages = settings.pages,
        .index = {name || !cli_given("key-offset") ? name : "relation",
                  (uint32_t)settings.key_offset},
        .memory = settings.memory,
        .no_sync = settings.no_sync,
        .cancel = cli_catch_signals(),
        .progress = settings.quiet ? NULL : show_progress,
    };
}

static void print_counts(const char *path, const bpt_load_result *result)
{
    const struct {
        uint64_t count;
        const char *one, *many;
    } extras[] = {
        {result->existing, "was there already", "were there already"},
        {result->duplicates, "repeated key dropped", "repeated keys dropped"},
        {result->deleted, "deleted by the log", "deleted by the log"},
        {result->spilled_runs, "run spilled to disk", "runs spilled to disk"},
    };
    printf("%s: %s, %s, height %u, %s", cli_safe(path).text, bpt_format_name(&result->format).text,
           bpt_word_plural(result->pages, "page", "pages").text, result->height,
           bpt_records_word(&result->format, result->records).text);
    for (size_t i = 0; i < BPT_COUNT(extras); i++)
        if (extras[i].count)
            printf("; %s", bpt_word_plural(extras[i].count, extras[i].one, extras[i].many).text);
    putchar('\n');
}

/* A table that is converted in place keeps its records, so there the input may be the output. */
static bpt_status guard(const char *path, const bpt_input *input, bpt_error *error)
{
    bool in_place = input->text.syntax == BPT_SYNTAX_AUTO && bpt_may_be_table(input->path) &&
                    bpt_same_file(path, input->path);
    cli_note_file(CLI_UPDATES, "the table", path);
    if (input->kind == BPT_INPUT_FILE && !in_place)
        cli_note_file(CLI_READS, "the input", input->path);
    BPT_TRY(cli_guard(error));
    return settings.append ? BPT_OK : cli_may_replace(CLI_WRITES_TABLE, path, false, error);
}

/* An input is empty when the command that should have made it has failed. /dev/null is a choice. */
static bpt_status load(const char *path, const bpt_input *input, bpt_load_result *result,
                       bpt_error *error)
{
    bpt_load_options building = load_options();
    bool is_null = strcmp(input->path, "/dev/null") == 0;
    BPT_TRY(guard(path, input, error));
    if (input->kind != BPT_INPUT_GENERATED && !is_null)
        return bpt_load_unless_emptying(path, input, &building, result, error);
    if (is_null && settings.force && bpt_path_exists(path))
        cli_message("warning: the input is empty, so %s will have no records", path);
    return bpt_load(path, input, &building, result, error);
}

static int32_t fail(CliOperands operands, const bpt_error *error)
{
    const char *path = operands.items[0], *input = operands.count > 1 ? operands.items[1] : "-";
    if (error->status == BPT_EXISTS)
        cli_message("%s; --append adds to it and --force replaces it", error->message);
    else
        cli_fail(error);
    if (error->status != BPT_NOT_A_TABLE || !bpt_path_exists(path) || bpt_may_be_table(path))
        return EXIT_FAILED;
    bool names_table =
        strcmp(input, "-") != 0 && (bpt_may_be_table(input) || !bpt_path_exists(input));
    cli_message("the table comes first and its input second: bptload %s %s",
                cli_quoted(names_table ? input : "TABLE").text, cli_quoted(path).text);
    return EXIT_FAILED;
}

int main(int argc, char **argv)
{
    CliOperands operands = cli_start(&tool, argc, argv);
    check_usage(operands);
    complete_index_format();
    bpt_input input = input_of(operands);
    bpt_load_result result;
    bpt_error error;
    if (load(operands.items[0], &input, &result, &error) != BPT_OK)
        return cli_finish(fail(operands, &error));
    cli_progress(NULL);
    if (result.odd_sizes)
        cli_message(
            "warning: %s outside the assignment's 50-112 bytes, which other engines may rely on",
            bpt_word_plural(result.odd_sizes, "value is", "values are").text);
    if (result.dropped_tails)
        cli_message(
            "warning: %s bytes after the first NUL, which were left out; --all-bytes keeps them",
            bpt_word_plural(result.dropped_tails, "value has", "values have").text);
    if (result.empty_values)
        cli_message(settings.drop_empty ? "warning: left out %s with an empty value"
                                        : "warning: filled in the empty value of %s",
                    bpt_word_plural(result.empty_values, "record", "records").text);
    warn_if_needs_format(operands.items[0], &result.format);
    if (!settings.quiet)
        print_counts(operands.items[0], &result);
    return cli_finish(EXIT_FINE);
}
