#include "bptcross/bptcross.h"

#include <sys/stat.h>
#include <unistd.h>

static Settings settings = {.seed = 1,
                            .budget = 20,
                            .timeout = 20,
                            .file_limit = 256 << 20,
                            .memory_limit = (uint64_t)2 << 30,
                            .output_limit = 256 << 20};

static const CliOption options[] = {
    {CLI_HEADING, .help = "The matrix"},
    {CLI_TEXT, "junit", "FILE", &settings.junit, "also write the results as JUnit XML"},
    {CLI_TEXT, "keep", "FOLDER", &settings.keep, "for failing files (default bptcross-failures)"},
    {CLI_HEADING, .help = "Blame"},
    {CLI_TEXT, "blame", "COMMAND", &settings.blame, "find the operation that goes wrong"},
    {CLI_TEXT, "ops", "LOG", &settings.ops, "use this log instead of the workloads"},
    {CLI_TEXT, "encoding", "NAME", &settings.encoding, "LOG's encoding, such as CP949, or bytes"},
    {CLI_TEXT, "start", "TABLE", &settings.start, "start from a copy of this table"},
    {CLI_NUMBER, "budget", "SECONDS", &settings.budget,
     "stop shrinking after this long (default 20)", .max = 86400},
    {CLI_TEXT, "output", "SHORT_LOG", &settings.output, "save the shrunk log", 'o'},
    {CLI_FLAG, "force", NULL, &settings.force, "let -o replace a file"},
    {CLI_HEADING, .help = "Workloads"},
    {CLI_LIST, "workload", "NAME", &settings.workloads, "run only this one; may be repeated"},
    {CLI_NUMBER, "seed", "N", &settings.seed, "their seed (default 1)"},
    {CLI_FLAG, "list", NULL, &settings.list, "list them"},
    {CLI_TEXT, "print-workload", "NAME", &settings.print_workload, "write one out as a log"},
    {CLI_HEADING, .help = "Limits on each run of an engine (this is no sandbox)"},
    {CLI_NUMBER, "timeout", "SECONDS", &settings.timeout, "default 20", .min = 1, .max = 86400},
    {CLI_SIZE, "file-limit", "SIZE", &settings.file_limit, "default 256M", .min = 1 << 20},
    {CLI_SIZE, "memory-limit", "SIZE", &settings.memory_limit,
     "default 2G; 0 for none, as sanitizers need"},
    {CLI_SIZE, "output-limit", "SIZE", &settings.output_limit, "default 256M", .min = 1 << 20},
    {CLI_HEADING, .help = "General"},
    {CLI_FLAG, "adapter", NULL, &settings.adapter,
     "print the source that makes a library an engine"},
    {CLI_FORMAT, "format", "F", &settings.format, "the format that the engines should write"},
    {CLI_NUMBER, "jobs", "N", &settings.jobs, "engines at once (default: one per processor)", 'j',
     1, 64},
    {CLI_TEXT, "scratch", "FOLDER", &settings.scratch, "where engines run (default: in memory)"},
    {CLI_FLAG, "json", NULL, &settings.json, "print one JSON object"},
};

static const CliTool tool = {
    "bptcross",
    "bptcross [OPTION]... NAME=COMMAND... [TABLE]...\n"
    "       bptcross --blame COMMAND [--ops LOG] [-o SHORT_LOG]\n"
    "       bptcross --adapter [HEADER]...",
    "Test engines on each other's files, or find the operation that breaks one.\n"
    "An engine runs as COMMAND FILE, with an operation log on standard input.",
    "  bptcross --adapter db.h > adapter.c      connect a library...\n"
    "  c++ adapter.c libdb.a -o engine          ...in one compile\n"
    "  bptcross alice=./a bob=./b old.db        who can read whose files?\n"
    "  bptcross --blame ./engine -o short.log   which operation goes wrong?\n",
    options,
    BPT_COUNT(options),
};

static const Workload *workload_named(const char *name)
{
    for (size_t i = 0; i < workload_count; i++)
        if (strcmp(workloads[i].name, name) == 0)
            return &workloads[i];
    cli_usage_error("there is no workload \"%s\"; --list names them", name);
}

bool is_selected(const Settings *chosen, const Workload *workload)
{
    for (size_t i = 0; i < chosen->workloads.count; i++)
        if (workload_named(chosen->workloads.items[i]) == workload)
            return true;
    return chosen->workloads.count == 0;
}

static int32_t show_workloads(bpt_base base)
{
    for (const Workload *workload = workloads; workload < workloads + workload_count; workload++) {
        if (!settings.list && workload != workload_named(settings.print_workload))
            continue;
        Log log = make_workload(workload, settings.seed, base);
        if (settings.list)
            printf("%-6s %6zu operations: %s\n", workload->name, log.count, workload->purpose);
        else
            print_ops(stdout, ops_of(&log, log.count));
        free(log.items);
    }
    return EXIT_FINE;
}

/* Some engines make their tables executable, so the mode alone does not tell. */
static bool is_table(const char *path)
{
    struct stat info;
    bpt_image image;
    if (stat(path, &info) != 0 || !S_ISREG(info.st_mode))
        return false;
    bool opens = bpt_image_open(&image, path, NULL, NULL) == BPT_OK;
    bpt_image_close(&image);
    return opens || access(path, X_OK) != 0;
}

static Engine parse_engine(char *operand)
{
    char *equals = strchr(operand, '='), *slash = strrchr(operand, '/');
    bool named = equals && !bpt_path_exists(operand);
    Engine engine = {slash && !named ? slash + 1 : operand, named ? equals + 1 : operand, NULL,
                     NULL};
    if (named)
        *equals = '\0';
    if (!*engine.name || !*engine.typed || (named && strpbrk(engine.name, "/ ")))
        cli_usage_error("an engine is NAME=COMMAND, with no slash or space in NAME");
    if (is_table(engine.typed))
        engine.table = engine.typed;
    else
        engine.command = anchor_command(engine.typed);
    return engine;
}

static int32_t run(Bench *bench, CliOperands operands)
{
    Engine *engines = cli_need(calloc(operands.count + 1, sizeof *engines));
    engines[0] = settings.blame
                     ? (Engine){"engine", settings.blame, anchor_command(settings.blame), NULL}
                     : (Engine){"reference", "bptsh", NULL, NULL};
    for (size_t i = 1; i <= operands.count; i++) {
        engines[i] = parse_engine(operands.items[i - 1]);
        for (size_t other = 0; other < i; other++)
            if (strcmp(engines[other].name, engines[i].name) == 0)
                cli_usage_error("the name %s is taken; give each a name of its own, as NAME=%s",
                                engines[i].name, engines[i].typed);
    }
    int32_t status = EXIT_FAILED;
    bench->scratch = make_scratch(settings.scratch);
    if (bench->scratch) {
        status = settings.blame ? run_blame(&settings, bench, engines)
                                : run_matrix(&settings, bench, engines, operands.count + 1);
        remove_tree(bench->scratch);
    }
    for (size_t i = 0; i <= operands.count; i++)
        free(engines[i].command);
    free(engines);
    free(bench->scratch);
    return status;
}

static void check_usage(CliOperands operands)
{
    cli_spare_table("--junit", settings.junit);
    cli_spare_table("-o", settings.output);
    cli_forbid("blame", "adapter list print-workload junit keep");
    cli_forbid("adapter", "list print-workload json");
    cli_forbid("ops", "workload");
    cli_require("ops start budget output", "blame");
    cli_require("encoding", "ops");
    cli_require("force", "output");
    if (settings.format.format.base == BPT_BADGER)
        cli_usage_error("engines work on tables, not on BadgerDB indexes");
    if (!settings.adapter && cli_given("blame list print-workload") != (operands.count == 0))
        cli_usage_error(operands.count
                            ? "unexpected operand; put a command with arguments in quotes"
                            : "name at least one engine, as NAME=COMMAND");
    for (size_t i = 0; i < settings.workloads.count; i++)
        workload_named(settings.workloads.items[i]);
}

int main(int argc, char **argv)
{
    CliOperands operands = cli_start(&tool, argc, argv);
    check_usage(operands);
    Bench bench = {.reference = settings.format.given ? settings.format.format
                                                      : bpt_format_table(BPT_SLOTTED, 0, 0)};
    if (settings.adapter)
        return cli_finish(print_adapter(operands));
    if (settings.list || settings.print_workload)
        return cli_finish(show_workloads(bench.reference.base));
    bench.limits = (Limits){(double)settings.timeout, settings.file_limit, settings.memory_limit,
                            settings.output_limit, cli_catch_signals()};
    return cli_finish(run(&bench, operands));
}
