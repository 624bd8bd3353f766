/* The meaning of an operation log, line by line. Every tool reads logs through this. */
#ifndef TEXT_LOG_H
#define TEXT_LOG_H

#include "text/tables.h"

/* Set `notes` and the two flags, and leave the rest zero. */
typedef struct {
    bpt_notes notes;
    bool runs;  /* the caller runs the commands as they come, and so follows each open itself */
    bool typed; /* by a person at a terminal, who should hear of a slip at once */

    bpt_tables tables;
    bool has_commands;
    uint64_t quit_line;
    uint64_t stray_line; /* of an unknown word that is harmless if it is the last command */
    bpt_word stray;
} bpt_log;

/*
 * For each line call bpt_log_begin, which fails only over an earlier line, and then bpt_log_take,
 * which leaves one of the kinds up to BPT_COMMAND_QUIT. `format` is NULL while no table is open.
 * Messages name their line unless it was typed. After a failure the next line can still be taken.
 */
bpt_status bpt_log_begin(bpt_log *log, const bpt_format *format, bpt_bytes line,
                         bpt_command *command, bpt_error *error);
bpt_status bpt_log_take(bpt_log *log, const bpt_format *format, bpt_command *command,
                        bpt_error *error);
/* Call this at the end of the text, or after BPT_COMMAND_QUIT. */
bpt_status bpt_log_finish(bpt_log *log, bpt_error *error);

#endif
