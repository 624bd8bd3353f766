/*
 * The one guard against a command that destroys its own input. A tool notes every file that it
 * will use, and asks the guard once, before it starts its work. cli_start notes the files of
 * options.
 */
#ifndef COMMON_GUARD_H
#define COMMON_GUARD_H

#include "bpt/error.h"

typedef enum {
    CLI_NO_FILE,
    CLI_READS,        /* a file, a project's folder, or "-" for standard input */
    CLI_READS_FORMAT, /* only to learn its format, so it may be the table that is updated */
    CLI_UPDATES,      /* the table that the tool works on */
    CLI_KEEPS,        /* a folder of results, or a file that the tool names in there */
    CLI_WRITES_TABLE,
    CLI_WRITES_LOG,
    CLI_WRITES_MARKUP, /* XML or HTML */
    CLI_WRITES_CSV,
    CLI_WRITES_JSON,
} CliUse;

/* `role`, such as "--ops" or "the table", comes before the path in messages. `path` may be NULL. */
void cli_note_file(CliUse use, const char *role, const char *path);
/*
 * Fails if a noted output, or standard output, is also another noted file under any name. Fails
 * too if an output would replace a file of another kind, which is what exchanged arguments do; for
 * a table the status is then BPT_NOT_A_TABLE.
 */
bpt_status cli_guard(bpt_error *error);
/* After cli_guard, the same for an output whose name the tool learns later. It is not noted. */
bpt_status cli_guard_output(CliUse use, const char *role, const char *path, bpt_error *error);

/* replacing.c */
/* `in_project`: the file lies in a folder that is read. */
bpt_status cli_may_replace(CliUse use, const char *path, bool in_project, bpt_error *error);

#endif
