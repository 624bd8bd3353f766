/* Running a student's program once, within limits. This is no sandbox. */
#ifndef BPTCROSS_PROCESS_H
#define BPTCROSS_PROCESS_H

#include "bptcross/run/texts.h"

typedef struct {
    double seconds;                     /* without progress */
    uint64_t file_size, memory, output; /* memory 0 is no limit */
    bpt_cancel cancel;
    double step_seconds; /* instead of `seconds`, where progress shows after every operation */
    const _Atomic double *needed_until; /* optional; in awake_seconds, and 0 while it is needed */
    const char *wrapper;                /* a shell command to put before every process, or NULL */
    double total_seconds;               /* even with progress; 0 is no limit */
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
bpt_word last_words(const Run *run);
/* Whether the user, or whoever wanted the result, has stopped waiting for it. */
bool is_abandoned(const Limits *limits);
/* Whether this line of its messages is only the shell's word on its death. */
bool is_from_shell(const Run *run, bpt_bytes line);
/* Like cli_seconds, but stands still while this process is suspended. */
double awake_seconds(void);

static inline bpt_bytes bytes_of_text(const Text *text)
{
    return (bpt_bytes){(const uint8_t *)text_of(text), text->count};
}

#endif
