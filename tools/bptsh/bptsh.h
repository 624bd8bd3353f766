/* The shell's state and its commands. */
#ifndef BPTSH_H
#define BPTSH_H

#include "bpt/load.h"
#include "common/show.h"
#include "text/command.h"

typedef struct {
    bpt_table_options options;
    const char *relation; /* the file from which a new index is built */
    bool grader;          /* answer as the fixed years' graders expect */
    bool chatty;          /* also remark on what changes nothing */
    bpt_table *table;
    bpt_format format;     /* what reorganize has to remember, since the new file may not show it */
    bool finished, failed; /* the commands have ended, and not by quit */
    int32_t status;
} Shell;

bpt_status shell_open(Shell *shell, const char *path, bpt_error *error);
bpt_status shell_execute(Shell *shell, const bpt_command *command, bpt_error *error);

#endif
