/* Running a student's program within limits, in a scratch folder. */
#ifndef ENGINE_PROCESS_H
#define ENGINE_PROCESS_H

#include "common/texts.h"

#include <stdio.h>
#include <unistd.h> /* where macOS declares mkdtemp */

/* scratch.c: the folders in which engines are built and run, and the files in them. */
#define SCRATCH_PREFIX "bptcross."

/* $TMPDIR, or /tmp. */
const char *temporary_folder(void);
/* A fresh private folder, in the temporary one if `parent` is NULL. NULL on failure. */
char *make_scratch(const char *parent, bpt_error *error);
/* `name`, or with a number after it if that has something in it. To be freed; NULL on failure. */
char *make_new_folder(const char *name, bpt_error *error);
void remove_tree(const char *path);

CliText join_path(const char *folder, const char *name);
const char *base_name(const char *path);
/* The path from `folder` on, if it lies in there, and otherwise all of it. */
const char *path_within(const char *folder, const char *path);
bool is_folder(const char *path);
/* And not a link to one. */
bool is_regular_file(const char *path);
/* The names in a folder, sorted, without the hidden ones. */
Strings list_folder(const char *path);

Strings list_all(const char *path);
/* To a path within a folder that exists. The folders between are made. */
void copy_to_place(const char *from, const char *folder, const char *place);
bpt_status copy_file(const char *from, const char *to, bpt_error *error);
/* Appends the start of a regular file, as much as any source file needs. */
bpt_status read_text(const char *path, Text *text, bpt_error *error);
bpt_status write_text(const char *path, const Text *text, bpt_error *error);

/* claim.c */
/* Marks a scratch folder as in use until the result is closed or the program ends. May be NULL. */
FILE *claim_scratch(const char *scratch);
/* Removes this user's scratch folders in `parent` whose claim has ended, and nothing else. */
void remove_unclaimed_scratch(const char *parent);
/* Clears `parent` in that way, then makes a scratch folder there and claims it. NULL on failure. */
char *make_claimed_scratch(const char *parent, FILE **claim, bpt_error *error);
/* Removes that folder, frees its name and ends the claim. Either may be NULL. */
void drop_claimed_scratch(char *scratch, FILE *claim);

/* process.c: running a student's program once, within limits. This is no sandbox. */
typedef struct {
    double seconds;                     /* without progress */
    uint64_t file_size, memory, output; /* memory 0 is no limit */
    bpt_cancel cancel;
    double step_seconds; /* instead of `seconds`, where progress shows after every operation */
    const _Atomic double *needed_until; /* optional; in awake_seconds, and 0 while it is needed */
    const char *wrapper;                /* a shell command to put before every process, or NULL */
    double total_seconds;               /* even with progress; 0 is no limit */
    bool randomizes;                    /* its addresses, as the system usually does */
} Limits;

/* Progress is to read more input, to print one of the lines expected, or to grow the table. */
typedef struct {
    const char *script, *folder;
    const char *input; /* a file, or NULL */
    const char *table; /* or NULL */
    uint64_t lines;
    bool skips_syncing;
    Limits limits;
    void (*on_wait)(uint64_t percent); /* optional: told now and then how much input is read */
} Launch;

typedef enum {
    END_EXITED,
    END_SIGNALLED,
    END_TIMED_OUT,
    END_FLOODED,
    END_NOT_STARTED
} Ending;

typedef struct {
    Ending ending;
    int32_t code;  /* the exit status or the signal */
    Text output;   /* run_process appends to this */
    Text messages; /* the end of its standard error */
    uint64_t peak_memory;
    double processor_seconds;
} Run;

void run_process(const Launch *launch, Run *run);
void free_run(Run *run);
/* Its last message, or a sanitizer's summary; not what the shell said of its death. */
bpt_word last_message(const Run *run);
/* Whether the user, or whoever wanted the result, has stopped waiting for it. */
bool is_abandoned(const Limits *limits);
/* Whether this line of its messages is only the shell's word on its death. */
bool is_from_shell(const Run *run, bpt_bytes line);
/* Like cli_seconds, but stands still while this process is suspended. */
double awake_seconds(void);

/* confine.c: what a child does to itself between fork and exec, where only system calls are safe.
 */
/* Its own process group, ordinary signals, and the limits other than memory. */
void confine(const Limits *limits);
/* Makes sync and fsync succeed at once, on systems that can. */
void skip_syncing(void);
/*
 * Runs the script within `memory`, or without a limit if that is 0, and returns only on failure.
 * Where address space cannot be limited, a process is killed when it has that much resident.
 */
void exec_shell(const char *script, uint64_t memory, const char *memory_in_kib);

#endif
