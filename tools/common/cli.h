/* What every tool shares: options, messages, exit statuses, signals. */
#ifndef COMMON_CLI_H
#define COMMON_CLI_H

#include "bpt/format.h"
#include "bpt/io.h"
#include "bpt/text.h"
#include "bpt/vec.h"
#include "common/guard.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    EXIT_FINE = 0,
    EXIT_REPAIRED = 1,
    EXIT_FAULTS = 4,
    EXIT_FAILED = 8,
    EXIT_USAGE = 16
};

typedef enum {
    CLI_HEADING, /* not an option: `help` is a heading in --help */
    CLI_FLAG,    /* bool */
    CLI_TEXT,    /* const char * */
    CLI_LIST,    /* CliList; the option may be repeated */
    CLI_NUMBER,  /* uint64_t, from `min` to `max` */
    CLI_SIZE,    /* uint64_t, with K, M or G after it; plain numbers are MiB */
    CLI_CHOICE,  /* uint32_t: `min` + the place in `argument`, whose words are joined by | */
    CLI_FORMAT,  /* CliFormat */
} CliKind;

typedef BPT_VEC(const char *) CliList;

typedef struct {
    bool given;
    bpt_format format;
} CliFormat;

typedef struct {
    CliKind kind;
    const char *name, *argument;
    void *target;
    const char *help;
    char letter;
    uint64_t min, max;
    CliUse use; /* for the guard, if a CLI_TEXT or CLI_LIST names a file */
} CliOption;

typedef struct {
    const char *name, *usage, *summary, *examples;
    const CliOption *options;
    size_t option_count;
} CliTool;

typedef struct {
    char **items;
    size_t count;
} CliOperands;

/* Sets the process up and parses its options. Exits on --help, --version and bad usage. */
CliOperands cli_start(const CliTool *tool, int argc, char **argv);
/* Whether the option of that name was given. */
bool cli_given(const char *name);
/* Exits with a usage error if `name` was given together with any of `others`, or without all. */
void cli_forbid(const char *name, const char *others);
void cli_require(const char *name, const char *others);
const bpt_format *cli_format(const CliFormat *option);

/* A checksum of the source, and the version. It differs between builds of different source. */
const char *cli_build(void);

void cli_set_up(const char *tool_name);
_Noreturn void cli_usage_error(const char *format, ...) BPT_PRINTF(1, 2);
void cli_message(const char *format, ...) BPT_PRINTF(1, 2);
/* Prints the error and returns EXIT_FAILED. */
int32_t cli_fail(const bpt_error *error);
/* Flushes standard output. Returns `status`, with EXIT_FAILED added if any of it was lost. */
int cli_finish(int32_t status);
/* From now on Ctrl-C and termination set the flag instead of ending the process. */
bpt_cancel cli_catch_signals(void);

/* Like the result of malloc, but memory that runs out ends the tool. */
void *cli_need(void *memory);
#define CLI_PUSH(vec, item) ((void)cli_need(BPT_PUSH(vec, item) ? (vec).items : NULL))

/*
 * A path or a command, returned by value so that nothing has to be freed. A bpt_word is too short
 * for those, and its size is fixed by the installed headers. What has no limit goes in a Text.
 */
typedef struct {
    char text[2048];
} CliText;

/* Text from outside, such as a file name, with its control bytes escaped. */
CliText cli_safe(const char *text);
/* A file's name as one word that a shell, and then a tool, takes for that file. */
CliText cli_quoted(const char *text);
/* `start`, such as "bptdump --tree", with the file and any format given to cli_pass_on_format. */
CliText cli_command(const char *start, const char *path);
void cli_pass_on_format(const CliFormat *option);

/* Whether the user's terminal is set to show UTF-8. */
bool cli_locale_is_utf8(void);
/* How many cells of a terminal the text takes. */
size_t cli_width(const char *text);
/* The number for "%*s" or "%-*s" that pads the text to so many cells. */
int32_t cli_field_width(const char *text, size_t cells);

typedef enum {
    CLI_PLAIN,
    CLI_BOLD,
    CLI_RED,
    CLI_GREEN,
    CLI_YELLOW
} CliColour;
/* The escape sequence, or "" unless standard output is a terminal that wants colour. */
const char *cli_colour(CliColour colour);
/* A line on standard error that the next one replaces; NULL clears it. Only on a terminal. */
void cli_progress(const char *text);
double cli_seconds(void);

/* project_hint.c */
/* After `path`, which may be NULL, was refused as a table. */
void cli_hint_at_blame(const char *path);

/* abbreviation.c */
/* The option that `word`, without dashes, stands for. Empty if no release gave it a meaning. */
bpt_bytes cli_released_option(const char *tool, bpt_bytes word);

#endif
