/* Running a student's program once, within limits. This is no sandbox. */
#ifndef BPTCROSS_PROCESS_H
#define BPTCROSS_PROCESS_H

#include "common/cli.h"

#define TABLE_NAME "table.db"

typedef struct {
    double seconds;
    uint64_t file_size, memory, output; /* memory 0 is no limit */
    bpt_cancel cancel;
} Limits;

typedef enum {
    END_EXITED,
    END_SIGNALLED,
    END_TIMED_OUT,
    END_FLOODED,
    END_NOT_STARTED
} Ending;

typedef struct {
    Ending ending;
    int32_t code; /* the exit status or the signal */
    BPT_VEC(uint8_t) output;
    bpt_word last_words; /* the end of its standard error */
} Run;

/* Runs `command` on the folder's table with the file `input` as standard input. Appends to
 * run->output. */
void run_command(const char *command, const char *folder, const char *input, const Limits *limits,
                 Run *run);
/* The command with its relative paths made absolute, to be run from any folder. */
char *anchor_command(const char *command);

/* A fresh private folder, in memory if possible. NULL after a message. */
char *make_scratch(const char *parent);
void remove_tree(const char *path);
bpt_status copy_file(const char *from, const char *to, bpt_error *error);
CliText join_path(const char *folder, const char *name);

#endif
