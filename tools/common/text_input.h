/* What the tools that read logs or records as text have in common. */
#ifndef COMMON_TEXT_INPUT_H
#define COMMON_TEXT_INPUT_H

#include "common/cli.h"

#define CLI_TABLE_OPTION(target)                                                                   \
    {                                                                                              \
        CLI_TEXT, "table", "NAME", target, "of a log that opens several tables, read this one"     \
    }
#define CLI_TABLE_ID_OPTION(target)                                                                \
    {                                                                                              \
        CLI_TEXT, "table-id", "N", target, "read \"i TABLE KEY VALUE\" for table N; or none"       \
    }

/*
 * Options under which notes are printed, or if `quiet` only warnings, and advice names just the
 * options of `tool`. `table_id` is the argument of --table-id, or NULL.
 */
bpt_text_options cli_text_options(const CliTool *tool, const char *table_id, bool quiet);

#endif
