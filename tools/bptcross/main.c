/* bptcross's options, and which job they ask for. */
#include "bptcross/blame/blame.h"
#include "bptcross/grade/grade.h"
#include "bptcross/matrix/matrix.h"
#include "common/text_input.h"
#include "format/has.h"

#include <sys/stat.h>
#include <unistd.h>

static CrossSettings settings = {.keep = "bptcross-failures",
                                 .course = &hanyang_course,
                                 .workloads.seed = 1,
                                 .budget = 20,
                                 .timeout = 20,
                                 .file_limit = 256 << 20,
                                 .memory_limit = (uint64_t)2 << 30,
                                 .output_limit = 256 << 20};

static const char *encoding, *table_name;

static const CliOption options[] = {
    {CLI_HEADING, .help = "Blame"},
    {CLI_TEXT, "blame", "ENGINE", &settings.blame, "find what goes wrong (default: this folder)"},
    {CLI_TEXT, "ops", "LOG", &settings.ops, "use this log instead of the workloads",
     .use = CLI_READS},
    {CLI_TEXT, "encoding", "NAME", &encoding, "LOG's encoding, such as CP949, or bytes"},
    CLI_TABLE_OPTION(&table_name),
    CLI_TABLE_ID_OPTION(&settings.table_id),
    {CLI_TEXT, "start", "TABLE", &settings.start, "start from a copy of this table",
     .use = CLI_READS},
    {CLI_NUMBER, "budget", "SECONDS", &settings.budget,
     "for shrinking the log (default 2; 20 with -o)", .max = 86400},
    {CLI_TEXT, "output", "SHORT_LOG", &settings.output, "save the shrunk log", 'o',
     .use = CLI_WRITES_LOG},
    {CLI_TEXT, "html", "FILE", &settings.html, "also write the report as a page, with drawings",
     .use = CLI_WRITES_MARKUP},
    {CLI_FLAG, "force", NULL, &settings.force, "let -o replace a file"},
    {CLI_HEADING, .help = "A class"},
    {CLI_FLAG, "grade", NULL, &settings.grade, "a row for each ENGINE, instead of every pair"},
    {CLI_TEXT, "skeleton", "FOLDER", &settings.skeleton,
     "add the files that a project lacks from here", .use = CLI_READS},
    {CLI_TEXT, "points", "FILE", &settings.points, "weights for the score, and logs as more cases",
     .use = CLI_READS},
    {CLI_TEXT, "gradescope", "FILE", &settings.gradescope,
     "also write one submission's results.json", .use = CLI_WRITES_JSON},
    {CLI_TEXT, "csv", "FILE", &settings.csv, "also write the rows as CSV", .use = CLI_WRITES_CSV},
    {CLI_TEXT, "junit", "FILE", &settings.junit, "also write rows or pairs as JUnit XML",
     .use = CLI_WRITES_MARKUP},
    {CLI_HEADING, .help = "Workloads"},
    {CLI_LIST, "workload", "NAME", &settings.workloads.names,
     "run only this one, or \"cases\"; may be repeated"},
    {CLI_TEXT, "case", "NAME", &settings.workloads.only_case,
     "blame only this case of the checklist"},
    {CLI_NUMBER, "seed", "N", &settings.workloads.seed, "their seed (default 1)"},
    {CLI_FLAG, "list", NULL, &settings.list, "list them"},
    {CLI_TEXT, "print-workload", "NAME", &settings.print_workload, "write one out as a log"},
    {CLI_HEADING, .help = "Limits on each run of an engine (this is no sandbox)"},
    {CLI_NUMBER, "timeout", "SECONDS", &settings.timeout,
     "without progress; default 20, and 5 for a folder", .min = 1, .max = 86400},
    {CLI_SIZE, "file-limit", "SIZE", &settings.file_limit, "default 256M", .min = 1 << 20},
    {CLI_SIZE, "memory-limit", "SIZE", &settings.memory_limit, "default 2G; 0 for none"},
    {CLI_SIZE, "output-limit", "SIZE", &settings.output_limit, "default 256M", .min = 1 << 20},
    {CLI_TEXT, "wrapper", "COMMAND", &settings.wrapper, "put it before every build and run"},
    {CLI_HEADING, .help = "General"},
    {CLI_FLAG, "adapter", NULL, &settings.adapter,
     "print the source that makes a library an engine"},
    {CLI_FORMAT, "format", "F", &settings.format, "the format that the engines should write"},
    {CLI_NUMBER, "jobs", "N", &settings.jobs, "engines at once (default: one per processor)", 'j',
     1, 64},
    {CLI_TEXT, "scratch", "FOLDER", &settings.scratch, "where engines run (default: in memory)"},
    {CLI_TEXT, "keep", "FOLDER", &settings.keep, "default bptcross-failures, or bptcross-grades",
     .use = CLI_KEEPS},
    {CLI_FLAG, "no-sanitizer", NULL, &settings.no_sanitizer, "do not look for memory errors"},
    {CLI_FLAG, "verbose", NULL, &settings.verbose, "show the commands that build a folder", 'v'},
    {CLI_FLAG, "json", NULL, &settings.json, "print one JSON object"},
};

static const CliTool tool = {
    "bptcross",
    "bptcross --blame ENGINE [--ops LOG] [-o SHORT_LOG]\n"
    "       bptcross --grade [--html FILE] [--csv FILE] [NAME=]ENGINE...\n"
    "       bptcross [OPTION]... [NAME=]ENGINE... [TABLE]...\n"
    "       bptcross --adapter [HEADER]...",
    "Find the operation that breaks an engine, or test engines on each other's files.\n"
    "An engine is a project's folder or archive, its own program, or any command that\n"
    "runs as COMMAND FILE with an operation log on standard input.",
    "  bptcross --blame path/to/project         which operation goes wrong?\n"
    "  bptcross --blame ./main -o short.log     the same for your own program\n"
    "  bptcross --grade class.zip               how does each student do?\n"
    "  bptcross alice/ bob/ old.db              who can read whose files?\n",
    options,
    BPT_COUNT(options),
};

static const Workload *need_workload(const char *name)
{
    const Workload *workload = workload_named(settings.course, name);
    if (!workload)
        cli_usage_error("there is no workload \"%s\"; --list names them", name);
    return workload;
}

static int32_t show_workloads(const bpt_format *format)
{
    for (const Workload *workload = settings.course->workloads; workload->name; workload++) {
        if (!settings.list && workload != need_workload(settings.print_workload))
            continue;
        Log log = settings.course->make_workload(workload, settings.workloads.seed, format);
        Text text = {0};
        if (settings.list)
            text_add(&text, "%-6s %6zu operations: %s\n", workload->name, log.count,
                     workload->purpose);
        else
            format_ops(&text, ops_of(&log, log.count));
        fputs(text_of(&text), stdout);
        free(text.items);
        free(log.items);
    }
    return EXIT_FINE;
}

static int32_t print_adapter(CliOperands headers)
{
    Text text = {0};
    bpt_error error;
    for (size_t i = 0; i < headers.count; i++)
        cli_note_file(CLI_READS, "the header", headers.items[i]);
    bpt_status status = cli_guard(&error);
    if (status == BPT_OK)
        status = settings.course->write_adapter(&text, headers.items, headers.count, &error);
    if (status == BPT_OK)
        fputs(text_of(&text), stdout);
    free(text.items);
    return status == BPT_OK ? EXIT_FINE : cli_fail(&error);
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

/* Folders are told apart by their whole path, since many are called "project2". */
static Engine parse_engine(char *operand)
{
    char *equals = strchr(operand, '=');
    bool named = equals && !bpt_path_exists(operand);
    Engine engine = {named || settings.grade || is_submission(operand) ? operand
                                                                       : base_name(operand),
                     named ? equals + 1 : operand, .command = NULL};
    if (named)
        *equals = '\0';
    if (!*engine.name || !*engine.typed || (named && strpbrk(engine.name, "/ ")))
        cli_usage_error("an engine is NAME=COMMAND, with no slash or space in NAME");
    engine.table = !is_submission(engine.typed) && is_table(engine.typed) ? engine.typed : NULL;
    return engine;
}

static Connection *parse_engines(CliOperands operands)
{
    Connection *all = cli_need(calloc(operands.count + 1, sizeof *all));
    all[0].engine = (Engine){"reference", "bptsh", .abilities = PLAIN_ABILITIES};
    for (size_t i = 1; i <= operands.count; i++) {
        const Engine *engine = &all[i].engine;
        all[i].engine = parse_engine(operands.items[i - 1]);
        for (size_t other = settings.grade; other < i; other++)
            if (strcmp(all[other].engine.name, engine->name) == 0)
                cli_usage_error("the name %s is taken; give each a name of its own, as NAME=%s",
                                engine->name, engine->typed);
    }
    return all;
}

static void note_engine(const char *typed)
{
    Strings files = list_engine_files(typed);
    for (size_t i = 0; i < files.count; i++)
        cli_note_file(CLI_READS, "the engine's file", files.items[i]);
    if (is_folder(typed))
        cli_note_file(CLI_READS, "the project", typed);
    strings_free(&files);
}

static bpt_status guard(const Connection *engines, size_t count, bpt_error *error)
{
    const char *commands[] = {settings.blame, settings.wrapper};
    for (size_t i = 0; i < BPT_COUNT(commands); i++)
        if (commands[i])
            note_engine(commands[i]);
    for (size_t i = 0; i < count; i++)
        if (engines[i].engine.table)
            cli_note_file(CLI_READS, "the file", engines[i].engine.table);
        else
            note_engine(engines[i].engine.typed);
    return cli_guard(error);
}

static int32_t run(Runner *runner, CliOperands operands)
{
    Connection *engines = parse_engines(operands);
    bpt_error error;
    settings.workloads.own_cases = &settings.weights.own_cases;
    bool is_ready =
        load_weights(settings.points, settings.text, &settings.weights, &error) == BPT_OK &&
        guard(engines + 1, operands.count, &error) == BPT_OK &&
        open_runner(runner, settings.scratch, &error) == BPT_OK;
    int32_t status = !is_ready        ? cli_fail(&error)
                     : settings.grade ? run_grade(&settings, runner, engines + 1, operands.count)
                     : settings.blame ? run_blame(&settings, runner)
                                      : run_matrix(&settings, runner, engines, operands.count + 1);
    close_runner(runner);
    for (size_t i = 0; i <= operands.count; i++)
        free_connection(&engines[i]);
    free(engines);
    free_weights(&settings.weights);
    return status;
}

static void check_usage(CliOperands operands)
{
    cli_forbid("blame", "adapter list print-workload junit");
    cli_forbid("adapter", "list print-workload json");
    cli_forbid("ops", "workload");
    cli_require("ops start budget output", "blame");
    cli_require("html", "blame grade");
    cli_require("csv gradescope", "grade");
    cli_require("points", "blame grade");
    cli_require("case", "blame");
    cli_forbid("case", "ops start workload");
    if (settings.gradescope && operands.count > 1)
        cli_usage_error("--gradescope is for one submission");
    if (settings.skeleton && !is_folder(settings.skeleton))
        cli_usage_error("--skeleton takes a folder");
    cli_forbid("grade", "blame adapter list print-workload");
    cli_require("encoding table table-id", "ops");
    cli_require("force", "output");
    if (bpt_has_record_ids(&settings.format.format))
        cli_usage_error("engines work on tables, not on BadgerDB indexes");
    if (!settings.adapter && cli_given("blame list print-workload") != (operands.count == 0))
        cli_usage_error(operands.count
                            ? "unexpected operand; put a command with arguments in quotes"
                            : "name at least one engine, as a folder or as NAME=COMMAND");
    for (size_t i = 0; i < settings.workloads.names.count; i++)
        if (strcmp(settings.workloads.names.items[i], CASES) != 0)
            need_workload(settings.workloads.names.items[i]);
        else if (!cli_given("blame grade"))
            cli_usage_error("the cases run only with --blame or --grade");
}

/* --blame without an engine means this folder, unless an operand names one further on. */
static CliOperands parse_options(int32_t argc, char **argv)
{
    static char here[] = "--blame=.";
    bool lacks_engine = false;
    for (int32_t i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (strcmp(argv[i], "--blame") == 0 && (i + 1 == argc || *argv[i + 1] == '-')) {
            argv[i] = here;
            lacks_engine = true;
        }
    CliOperands operands = cli_start(&tool, argc, argv);
    if (lacks_engine && operands.count == 1)
        settings.blame = operands.items[--operands.count];
    check_usage(operands);
    if (settings.workloads.only_case)
        CLI_PUSH(settings.workloads.names, CASES);
    return operands;
}

int main(int argc, char **argv)
{
    CliOperands operands = parse_options(argc, argv);
    static const Course *const courses[] = ALL_COURSES;
    Runner runner = {courses, .reference = settings.format.given
                                               ? settings.format.format
                                               : bpt_format_table(BPT_SLOTTED, 0, 0)};
    if (settings.adapter)
        return cli_finish(print_adapter(operands));
    if (settings.list || settings.print_workload)
        return cli_finish(show_workloads(&runner.reference));
    runner.limits = (Limits){(double)settings.timeout,
                             settings.file_limit,
                             settings.memory_limit,
                             settings.output_limit,
                             cli_catch_signals(),
                             .step_seconds = cli_given("timeout") ? (double)settings.timeout : 5};
    settings.text = cli_text_options(&tool, settings.table_id, false);
    settings.text.encoding = encoding;
    settings.text.table = table_name;
    settings.has_budget = cli_given("budget");
    settings.has_keep = cli_given("keep");
    settings.has_timeout = cli_given("timeout");
    settings.keep = settings.grade && !settings.has_keep ? "bptcross-grades" : settings.keep;
    runner.limits.wrapper = settings.wrapper;
    runner.skips_sanitizer = settings.no_sanitizer;
    runner.skeleton = settings.skeleton;
    runner.jobs = settings.jobs;
    runner.listener = terminal_listener(settings.verbose);
    return cli_finish(run(&runner, operands));
}
