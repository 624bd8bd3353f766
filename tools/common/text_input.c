/* The options and messages of every tool that reads records or logs. */
#include "common/text_input.h"

static const CliTool *reading_tool;

static bool has_option(const char *name)
{
    for (size_t i = 0; i < reading_tool->option_count; i++)
        if (reading_tool->options[i].name && strcmp(reading_tool->options[i].name, name) == 0)
            return true;
    return false;
}

static void print_note(void *context, bool is_warning, const char *message)
{
    (void)context;
    cli_message("%s%s", is_warning ? "warning: " : "", message);
}

static void print_warning(void *context, bool is_warning, const char *message)
{
    if (is_warning)
        print_note(context, is_warning, message);
}

bpt_text_options cli_text_options(const CliTool *tool, const char *table_id, bool quiet)
{
    bpt_text_options options = {.on_note = quiet ? print_warning : print_note,
                                .has_option = has_option};
    uint64_t id = 0;
    reading_tool = tool;
    if (!table_id)
        return options;
    options.table_ids = strcmp(table_id, "none") == 0 ? BPT_IDS_NONE : BPT_IDS_PRESENT;
    if (options.table_ids == BPT_IDS_PRESENT && (!bpt_parse_u64(table_id, &id) || id > INT64_MAX))
        cli_usage_error("--table-id takes a number or none, not \"%s\"", table_id);
    options.table_id = (int64_t)id;
    return options;
}
