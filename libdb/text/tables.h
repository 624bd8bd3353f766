/* Which table an operation of a log is for: by the open before it, or by a table id on its line. */
#ifndef TEXT_TABLES_H
#define TEXT_TABLES_H

#include "text/command.h"
#include "text/notes.h"

/* The courses allow so many open tables. A student's own ids may run somewhat higher. */
#define BPT_COURSE_TABLES 20
#define BPT_ID_USES 64

typedef struct {
    uint64_t line; /* 0 for none */
    int64_t id, key;
} bpt_id_use;

/* All zeros at the start of a log. */
typedef struct {
    bpt_word current, used; /* the table that is open, and the one that got operations */
    uint64_t open_line;     /* 0 before the first open */
    uint64_t unnamed_line;  /* of the first operation before any open, until one names its table */
    bool moved;             /* an open has come since the last operation */
    bool is_other;          /* the open table is not the chosen one */
    bool has_operations, met_chosen;

    /* The evidence for table ids in a log that is read without them. */
    bool ids_disproved;
    int64_t largest_id;
    bpt_id_use first, repeat, uses[BPT_ID_USES];
    uint64_t forgotten; /* the uses up to this line were in another table */
} bpt_tables;

void bpt_tables_open(bpt_tables *tables, const bpt_notes *notes, bpt_bytes name);
/*
 * Takes a table id off the operation's arguments, and makes an operation for another table
 * BPT_COMMAND_NOTHING. On failure *line is set if an earlier line is at fault.
 */
bpt_status bpt_tables_route(bpt_tables *tables, bpt_notes *notes, bpt_command *command,
                            uint64_t *line, bpt_error *error);
/* To be told of each operation of a table with integer keys, before its key is taken. */
void bpt_tables_weigh_ids(bpt_tables *tables, const bpt_notes *notes, const bpt_command *command);
/* "If the first number is a table id, ...", and what to do then. */
bpt_word bpt_table_id_advice(const bpt_text_options *options);
/* What only the whole log shows. The message names its place. */
bpt_status bpt_tables_finish(const bpt_tables *tables, bpt_notes *notes, bpt_error *error);

#endif
