/* bptdump's options, and running the views that they ask for. */
#include "bptdump/bptdump.h"
#include "diagram/diagram.h"
#include "io/watch.h"

static DumpSettings settings = {.levels = UINT64_MAX};

static const CliOption options[] = {
    {CLI_HEADING, .help = "Views (without one, a summary)"},
    {CLI_FLAG, "header", NULL, &settings.header, "the header's fields"},
    {CLI_TEXT, "page", "LIST", &settings.pages, "pages decoded: 7, 3-9, root, or 1,4-6,root", 'p'},
    {CLI_FLAG, "free-list", NULL, &settings.free_list, "the free list, in its order"},
    {CLI_FLAG, "map", NULL, &settings.map, "what each page is"},
    {CLI_FLAG, "tree", NULL, &settings.tree, "a line for each node"},
    {CLI_FLAG, "draw", NULL, &settings.draw, "the tree as boxes and arrows"},
    {CLI_FLAG, "dot", NULL, &settings.dot, "the tree as a Graphviz graph"},
    {CLI_TEXT, "path", "KEY", &settings.key, "the search for KEY, step by step"},
    {CLI_FLAG, "records", NULL, &settings.records, "the records, as KEY<TAB>VALUE"},
    {CLI_TEXT, "diff", "OTHER", &settings.other, "what changes from FILE to OTHER",
     .use = CLI_READS},
    {CLI_HEADING, .help = "Details"},
    {CLI_FLAG, "hex", NULL, &settings.hex, "pages as bytes, labelled by field"},
    {CLI_CHOICE, "as", "leaf|internal|free", &settings.forced_kind, "read the pages as this kind",
     .min = BPT_PAGE_LEAF},
    {CLI_NUMBER, "depth", "N", &settings.levels, "only N levels of --tree, --draw or --dot",
     .min = 1},
    {CLI_NUMBER, "around", "PAGE", &settings.around, "draw a large tree around this page",
     .min = 1},
    {CLI_NUMBER, "width", "N", &settings.width, "draw in N columns", .min = DIAGRAM_MIN_WIDTH,
     .max = DIAGRAM_MAX_WIDTH},
    {CLI_TEXT, "from", "KEY", &settings.from, "only records with keys >= KEY"},
    {CLI_TEXT, "after", "KEY", &settings.after, "only records with keys > KEY"},
    {CLI_TEXT, "to", "KEY", &settings.to, "only records with keys <= KEY"},
    {CLI_TEXT, "before", "KEY", &settings.before, "only records with keys < KEY"},
    {CLI_FLAG, "csv", NULL, &settings.csv, "records as CSV"},
    {CLI_FLAG, "bom", NULL, &settings.bom, "start CSV with the byte order mark that Excel needs"},
    {CLI_FLAG, "all-bytes", NULL, &settings.all_bytes, "all 120 bytes of fixed values"},
    {CLI_FLAG, "columns", NULL, &settings.as_columns, "fixed values as integer columns"},
    {CLI_FLAG, "all", NULL, &settings.all, "every difference, not only the first few"},
    {CLI_HEADING, .help = "General"},
    {CLI_FORMAT, "format", "F", &settings.format, "read FILE as F instead of detecting it"},
    {CLI_FLAG, "json", NULL, &settings.json, "print one JSON object"},
};

static const CliTool tool = {
    "bptdump",
    "bptdump [VIEW]... [OPTION]... FILE",
    "Show what is in a B+ tree table file, however damaged. It never writes.",
    "  bptdump t.db                         format, levels, fill and free list\n"
    "  bptdump --draw t.db                  the tree as boxes and arrows\n"
    "  bptdump --page root,17 t.db          two pages, field by field\n"
    "  bptdump --path 42 t.db               where a search for 42 goes\n"
    "  bptdump --records --from 100 t.db    records from key 100 on\n"
    "  bptdump --diff after.db before.db    what one operation changed\n",
    options,
    BPT_COUNT(options),
};

static void check_usage(CliOperands files)
{
    cli_forbid("dot", "json header page free-list map tree draw path records diff");
    cli_forbid("draw", "json");
    cli_forbid("csv", "json");
    cli_forbid("from", "after");
    cli_forbid("to", "before");
    cli_forbid("all-bytes", "columns");
    cli_require("hex", "page header");
    cli_require("as", "page");
    cli_require("depth", "tree draw dot");
    cli_require("around width", "draw");
    cli_require("from after to before csv all-bytes columns", "records");
    cli_require("all", "diff");
    cli_require("bom", "csv");
    cli_forbid("bom", "header page free-list map tree draw path");
    if (files.count != 1)
        cli_usage_error("name one file");
}

static int32_t show_views(Dump *dump)
{
    const struct {
        bool wanted;
        int32_t (*show)(Dump *);
    } views[] = {
        {settings.header, dump_header},       {settings.pages != NULL, dump_pages},
        {settings.free_list, dump_free_list}, {settings.map, dump_map},
        {settings.tree, dump_tree},           {settings.draw, dump_drawing},
        {settings.dot, dump_graph},           {settings.key != NULL, dump_path},
        {settings.records, dump_records},     {settings.other != NULL, dump_difference},
    };
    int32_t status = EXIT_FINE;
    size_t shown = 0;
    for (size_t i = 0; i < BPT_COUNT(views); i++) {
        if (views[i].wanted && shown++ > 0 && !dump->json)
            putchar('\n');
        status |= views[i].wanted ? views[i].show(dump) : EXIT_FINE;
    }
    return shown ? status : dump_summary(dump);
}

static int32_t dump_file(Dump *dump, const char *path)
{
    bpt_json json = {.out = stdout};
    bpt_error error;
    dump->is_checked =
        cli_given("header page free-list map draw") || !cli_given("tree dot path records diff");
    dump->notes.for_drawing = settings.draw;
    cli_note_file(CLI_READS, "the table", path);
    if (cli_guard(&error) != BPT_OK ||
        bpt_image_open(&dump->image, path,
                       &(bpt_image_options){.format = cli_format(&settings.format)},
                       &error) != BPT_OK ||
        (dump->is_checked && check_and_take_notes(&dump->image, settings.pages, &dump->notes,
                                                  &dump->report, &error) != BPT_OK))
        return cli_fail(&error);
    if (settings.json) {
        dump->json = &json;
        bpt_json_object(&json, NULL);
        bpt_json_string(&json, "file", path);
        bpt_json_string(&json, "format", bpt_format_name(&dump->image.format).text);
    }
    int32_t status = show_views(dump);
    if (settings.json)
        bpt_json_end(&json);
    dump->json = NULL;
    if (bpt_file_confirm(&dump->image.file, &error) != BPT_OK)
        return cli_fail(&error);
    return status < EXIT_FAILED && bpt_file_status(&dump->image.file, &error) != BPT_OK
               ? cli_fail(&error)
               : status;
}

int main(int argc, char **argv)
{
    CliOperands files = cli_start(&tool, argc, argv);
    Dump dump = {.settings = &settings};
    check_usage(files);
    int32_t status = dump_file(&dump, files.items[0]);
    page_notes_free(&dump.notes);
    bpt_report_free(&dump.report);
    bpt_image_close(&dump.image);
    return cli_finish(status);
}
