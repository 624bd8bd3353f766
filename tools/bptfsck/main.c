/* bptfsck's options, and choosing the mode. */
#include "bpt/load.h"
#include "bptfsck/bptfsck.h"
#include "common/text_input.h"

static FsckSettings settings;

static const CliOption options[] = {
    {CLI_HEADING, .help = "Checking"},
    {CLI_FLAG, "all", NULL, &settings.all, "list every finding, even if many are alike"},
    {CLI_FLAG, "strict", NULL, &settings.strict, "exit 4 on warnings too"},
    {CLI_FORMAT, "expect", "F", &settings.expect, "report what would stop an engine of format F"},
    {CLI_LIST, "ops", "LOG", &settings.ops, "compare with the result of LOG; may be repeated",
     .use = CLI_READS},
    {CLI_LIST, "start", "TABLE", &settings.start, "a copy of the table from before the first LOG",
     .use = CLI_READS},
    CLI_TABLE_OPTION(&settings.table),
    CLI_TABLE_ID_OPTION(&settings.table_id),
    {CLI_TEXT, "encoding", "NAME", &settings.encoding, "LOG's encoding, such as CP949, or bytes"},
    {CLI_TEXT, "relation", "FILE", &settings.relation, "compare a BadgerDB index with its relation",
     .use = CLI_READS},
    {CLI_CHOICE, "merge-policy", "eager|delayed", &settings.merge_policy,
     "under eager, report underfull pages", .min = BPT_MERGE_EAGER},
    {CLI_TEXT, "junit", "FILE", &settings.junit, "also write the verdicts as JUnit XML",
     .use = CLI_WRITES_MARKUP},
    {CLI_FLAG, "verbose", NULL, &settings.verbose, "show the evidence for the format", 'v'},
    {CLI_TEXT, "explain", "CODE", &settings.explain, "say more about a finding, a family, or all"},
    {CLI_HEADING, .help = "Changing"},
    {CLI_FLAG, "repair", NULL, &settings.repair, "fix or rebuild FILE, keeping an undo file"},
    {CLI_FLAG, "salvage", NULL, &settings.salvage,
     "also keep unreachable leaves, even if they are old"},
    {CLI_SIZE, "memory", "SIZE", &settings.memory, "memory for sorting (default 256M)",
     .min = BPT_MIN_MEMORY},
    {CLI_LIST, "set", "PAGE.FIELD=VALUE", &settings.edits,
     "set a field, named as bptdump --page names it"},
    {CLI_CHOICE, "as", "leaf|internal|free", &settings.edit_kind, "how --set reads the page",
     .min = BPT_PAGE_LEAF},
    {CLI_FLAG, "dry-run", NULL, &settings.dry_run, "print the report and write nothing", 'n'},
    {CLI_TEXT, "output", "OUT", &settings.output, "write OUT and leave FILE alone", 'o',
     .use = CLI_WRITES_TABLE},
    {CLI_FLAG, "force", NULL, &settings.force, "let -o replace a file"},
    {CLI_FLAG, "undo", NULL, &settings.undo, "undo the last --repair or --set"},
    {CLI_HEADING, .help = "General"},
    {CLI_FORMAT, "format", "F", &settings.format, "read FILE as F instead of detecting it"},
    {CLI_FLAG, "json", NULL, &settings.json, "print one JSON object for each file"},
};

static const CliTool tool = {
    "bptfsck",
    "bptfsck [OPTION]... FILE|FOLDER...\n"
    "       bptfsck --repair [--dry-run] [--salvage] [-o OUT] FILE\n"
    "       bptfsck --undo FILE\n"
    "       bptfsck --explain CODE",
    "Check B+ tree table files: what is wrong, on which page, and which bug did it.",
    "  bptfsck team3.db                       diagnose a file of any year\n"
    "  bptfsck --expect slotted class/        grade a class against one format\n"
    "  bptfsck --ops test.log team3.db        find lost and wrong records\n"
    "  bptfsck --repair -o fixed.db team3.db  get the records back\n"
    "  bptfsck --set 17.sibling=none t.db     make or fix one fault\n",
    options,
    BPT_COUNT(options),
};

static void check_usage(CliOperands files)
{
    cli_forbid("repair", "set undo explain");
    cli_forbid("set", "undo explain");
    cli_forbid("undo", "explain");
    cli_forbid("repair set undo explain", "expect ops relation merge-policy strict all junit");
    cli_forbid("ops", "relation");
    cli_require("salvage memory", "repair");
    cli_require("dry-run output", "repair set");
    cli_require("force", "output");
    cli_require("as", "set");
    cli_require("encoding start table table-id", "ops");
    if (settings.explain ? files.count > 0 : files.count == 0)
        cli_usage_error(settings.explain ? "--explain takes no file" : "name a file to check");
    if (files.count > 1 && cli_given("repair set undo"))
        cli_usage_error("files are changed one at a time");
}

static void prepare_logs(CliOperands files)
{
    size_t pipes = 0;
    for (size_t i = 0; i < settings.ops.count; i++)
        pipes += strcmp(settings.ops.items[i], "-") == 0;
    if (pipes > 1)
        cli_usage_error("only one --ops can be standard input");
    if (settings.start.count > 1)
        cli_usage_error("name one table with --start");
    if (settings.start.count && files.count == 1 &&
        bpt_same_file(settings.start.items[0], files.items[0]))
        cli_usage_error("--start takes a copy from before the log ran, not the table to check");
    settings.text = cli_text_options(&tool, settings.table_id, false);
    if (settings.text.table_ids == BPT_IDS_PRESENT)
        cli_forbid("table", "table-id");
    settings.text.encoding = settings.encoding;
    settings.text.table = settings.table;
    settings.text.table_path = files.count == 1 ? files.items[0] : NULL;
}

static bpt_status guard(CliOperands files, bpt_error *error)
{
    for (size_t i = 0; i < files.count; i++)
        cli_note_file(CLI_READS, "the table", files.items[i]);
    return cli_guard(error);
}

static int32_t check_operands(CliOperands operands)
{
    FileList found = {0};
    bpt_error error;
    int32_t status = expand_folders(operands, &found);
    CliOperands files = {found.items, found.count};
    if (files.count > 0) {
        prepare_logs(files);
        status |= guard(files, &error) == BPT_OK ? check_files(&settings, files) : cli_fail(&error);
    }
    free_files(&found);
    return status;
}

static int32_t change_file(CliOperands files)
{
    const char *path = files.items[0];
    bpt_error error;
    if (guard(files, &error) != BPT_OK) {
        if (settings.output && bpt_same_file(path, settings.output))
            bpt_fail(&error, BPT_INVALID,
                     "the output is the input itself; leave out -o to change it in place");
        return fail_to_change(&settings, path, &error);
    }
    return (settings.repair ? repair_file : settings.undo ? undo_file : edit_file)(&settings, path);
}

int main(int argc, char **argv)
{
    CliOperands files = cli_start(&tool, argc, argv);
    check_usage(files);
    cli_pass_on_format(&settings.format);
    if (settings.explain)
        return cli_finish(explain(settings.explain, settings.json));
    return cli_finish(cli_given("repair set undo") ? change_file(files) : check_operands(files));
}
