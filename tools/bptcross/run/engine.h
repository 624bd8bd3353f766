/* An engine: how it is run and spoken to, and what is known of its habits. */
#ifndef BPTCROSS_ENGINE_H
#define BPTCROSS_ENGINE_H

#include "bptcross/run/log.h"

#define USUAL_FILE "table.db"
#define KEY_MARK "\001"
#define VALUE_MARK "\002"

/* How a student's own program is driven. All zeros is the plain engine of bptcross(1). */
typedef struct {
    const char *quit; /* its last lines of input */
    const char *open; /* the word before the file's name on its first line, or NULL */
    bool no_argument, long_verbs;
    bpt_word found, absent; /* its answers, with KEY_MARK and VALUE_MARK in them */
} Dialect;

typedef struct {
    const char *name;
    const char *typed; /* as the user gave it */
    char *command;     /* NULL for libdb itself, and for a table that stands in for a writer */
    const char *table;
    char *failure; /* why it cannot be run at all, or NULL */

    bpt_word file;  /* the table's name in the folder where it runs */
    Strings needed; /* local files that its arguments may name; they are linked into that folder */
    Dialect dialect;
    uint32_t abilities;
    bool is_sanitized; /* so it reserves more address space than any limit allows */
    bool must_sync;
    const char *closing; /* which calls the adapter ends with, or NULL for its own choice */

    bool has_format;
    bpt_format format;
    bool has_own_layout;  /* it can read its file, and we cannot */
    bool flags_deletes;   /* deleted records stay in its leaves */
    uint64_t spare_pages; /* that even its new file has outside the tree and the free list */
} Engine;

/* The name of the engine's first or second table. */
bpt_word engine_file(const Engine *engine, uint8_t table);
/* What the engine reads in one run. */
void spell_session(const Engine *engine, Ops ops, Text *input);
/* Rewrites a program's answers as KEY<TAB>VALUE lines, and drops its other output. */
void translate_answers(const Dialect *dialect, Ops ops, Text *output);
/* Without the prompts that pile up before an answer. */
bpt_bytes after_prompts(bpt_bytes line);

#endif
