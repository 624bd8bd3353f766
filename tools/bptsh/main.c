/* bptsh's options, and the loop that reads commands. */
#include "bptsh/bptsh.h"
#include "common/text_input.h"
#include "text/log.h"

#include <unistd.h>

static Shell shell = {.options = {.create = true}};
static struct {
    CliFormat format;
    CliList scripts;
    const char *encoding, *table_id;
    bpt_text_options text;
    bool trace;
    uint32_t merge_policy;
    uint64_t leaf_order, internal_order, key_offset;
} settings;

static const CliOption options[] = {
    {CLI_HEADING, .help = "Commands and answers"},
    {CLI_LIST, "script", "COMMANDS", &settings.scripts, "run this file first, then standard input",
     .use = CLI_READS},
    {CLI_TEXT, "encoding", "NAME", &settings.encoding,
     "the commands' encoding, such as CP949, or bytes"},
    CLI_TABLE_ID_OPTION(&settings.table_id),
    {CLI_FLAG, "grader", NULL, &shell.grader, "answer \"Key: 5, Value: John\" or \"Not Exists\""},
    {CLI_FLAG, "trace", NULL, &settings.trace, "print each split, merge and redistribution"},
    {CLI_HEADING, .help = "The engine"},
    {CLI_FORMAT, "format", "F", &settings.format, "the format of a new file (default slotted)"},
    {CLI_CHOICE, "merge-policy", "eager|delayed", &settings.merge_policy,
     "the default is delayed in fixed tables, else eager", .min = BPT_MERGE_EAGER},
    {CLI_NUMBER, "leaf-order", "N", &settings.leaf_order, "at most N records in a leaf", .min = 2,
     .max = BPT_MAX_ENTRIES},
    {CLI_NUMBER, "internal-order", "N", &settings.internal_order,
     "at most N keys in an internal page", .min = 2, .max = BPT_MAX_ENTRIES},
    {CLI_TEXT, "relation", "FILE", &shell.relation,
     "the relation to index; a new index is built from it", .use = CLI_READS},
    {CLI_NUMBER, "key-offset", "N", &settings.key_offset,
     "where the key is in the relation's records", .max = BPT_MAX_PAGE - 1},
    {CLI_FLAG, "sync", NULL, &shell.options.sync, "make each update survive power loss"},
    {CLI_FLAG, "read-only", NULL, &shell.options.read_only, "refuse updates"},
};

static const CliTool tool = {
    "bptsh",
    "bptsh [OPTION]... [FILE]",
    "The course's interactive program, and the reference engine. The commands are open,\n"
    "insert, find, delete, scan, tree, check, reorganize, help and quit, or their first letters.",
    "  bptsh t.db                              work on a table\n"
    "  bptsh t.db < test.log                   run an operation log\n"
    "  bptsh --trace --leaf-order 3 demo.db    watch a small tree split and merge\n"
    "  bptsh --format fixed --grader t.db      answer as a grader expects\n",
    options,
    BPT_COUNT(options),
};

static void print_event(void *context, const bpt_event *event)
{
    (void)context;
    printf("# %s\n", bpt_event_word(bpt_table_format(shell.table), event).text);
}

/* After a slip the next command can still run; in a script, after a failing disk it should not. */
static bool can_go_on(bpt_status status, bool interactive)
{
    return interactive || status == BPT_BAD_INPUT ||
           (shell.table && (status == BPT_INVALID || status == BPT_DAMAGED));
}

static void report_bad_line(const bpt_log *log, const bpt_error *error)
{
    cli_fail(error);
    shell.status |= log->typed ? EXIT_FINE : EXIT_FAILED;
}

static bpt_status run_command(bpt_log *log, bpt_bytes line, bpt_error *error)
{
    const bpt_format *format = shell.table ? bpt_table_format(shell.table) : NULL;
    bpt_command command;
    if (bpt_log_begin(log, format, line, &command, error) != BPT_OK)
        report_bad_line(log, error);
    BPT_TRY(bpt_log_take(log, format, &command, error));
    bpt_status status = shell_execute(&shell, &command, error);
    return status == BPT_OK || log->typed ? status
                                          : bpt_lines_blame(log->notes.lines, 0, status, error);
}

/* Fails only if no more lines should be read. */
static bpt_status run_line(bpt_log *log, bpt_error *error)
{
    bpt_bytes line;
    bpt_status status = bpt_lines_next(log->notes.lines, &line, error);
    if (status != BPT_OK && status != BPT_BAD_INPUT)
        return status;
    if (status == BPT_OK)
        status = run_command(log, line, error);
    if (status == BPT_OK || !can_go_on(status, log->typed))
        return status;
    report_bad_line(log, error);
    return BPT_OK;
}

static void run_commands(const char *path, bpt_cancel cancel)
{
    bool interactive = strcmp(path, "-") == 0 && isatty(STDIN_FILENO);
    bool prompts = interactive && isatty(STDOUT_FILENO);
    bpt_lines *lines = NULL;
    bpt_error error;
    bpt_status status = bpt_lines_open(&lines, path, settings.encoding, cancel, &error);
    bpt_log log = {{lines, &settings.text}, .runs = true, .typed = interactive};
    shell.chatty = interactive || settings.trace;
    while (status == BPT_OK && !shell.finished && !ferror(stdout)) {
        if (prompts)
            fputs("> ", stdout);
        fflush(stdout); /* whoever feeds the commands may be waiting for the answer */
        status = *cancel ? BPT_CANCELLED : run_line(&log, &error);
    }
    if (prompts && (status == BPT_END || status == BPT_CANCELLED))
        putchar('\n');
    if (status == BPT_OK || status == BPT_END)
        status = bpt_log_finish(&log, &error);
    if (status == BPT_CANCELLED)
        bpt_fail(&error, status, "interrupted; every finished command is in the table");
    if (status != BPT_OK) {
        shell.status |= cli_fail(&error);
        shell.finished = shell.failed = true;
    }
    bpt_lines_close(lines);
}

static void configure(void)
{
    bpt_table_options *table = &shell.options;
    const char *slash = shell.relation ? strrchr(shell.relation, '/') : NULL;
    settings.text = cli_text_options(&tool, settings.table_id, false);
    cli_require("key-offset", "relation");
    if (shell.relation && !settings.format.given)
        settings.format.given = bpt_format_parse("badger", &settings.format.format, NULL) == BPT_OK;
    table->format = cli_format(&settings.format);
    table->merge = (bpt_merge_policy)settings.merge_policy;
    table->orders = (bpt_orders){(uint32_t)settings.leaf_order, (uint32_t)settings.internal_order};
    table->index =
        (bpt_index_source){slash ? slash + 1 : shell.relation, (uint32_t)settings.key_offset};
    table->trace = settings.trace ? print_event : NULL;
}

int main(int argc, char **argv)
{
    CliOperands files = cli_start(&tool, argc, argv);
    bpt_cancel cancel = cli_catch_signals();
    bpt_error error;
    if (files.count > 1)
        cli_usage_error("name at most one table");
    configure();
    if (files.count == 0 && settings.text.table_ids == BPT_IDS_PRESENT)
        cli_usage_error("with --table-id, name the file that the table's operations go to");
    cli_note_file(CLI_READS, NULL, "-");
    if (cli_guard(&error) != BPT_OK ||
        (files.count == 1 && shell_open(&shell, files.items[0], &error) != BPT_OK))
        return cli_finish(cli_fail(&error));
    for (size_t i = 0; i < settings.scripts.count && !shell.failed; i++) {
        shell.finished = false; /* quit ends its own script, as it does a log of bptfsck --ops */
        run_commands(settings.scripts.items[i], cancel);
    }
    run_commands("-", cancel);
    if (bpt_table_close(shell.table, &error) != BPT_OK)
        shell.status |= cli_fail(&error);
    return cli_finish(shell.status);
}
