/* Running the user's compiler and its tools. */
#ifndef BPTCROSS_COMPILER_H
#define BPTCROSS_COMPILER_H

#include "bptcross/connect/project.h"
#include "bptcross/run/bench.h"

typedef struct {
    const Bench *bench;
    const Project *project;
    const char *folder;  /* where the tools run and write */
    const char *flags;   /* for every compile and link */
    const char *tracing; /* more flags for the project's own sources */
} Compiler;

/* Starts a command with the user's compiler and the flags for all steps. */
void start_command(Text *command, const Compiler *compiler, bool is_cxx);
/* What it takes to compile one of the project's sources. */
void add_source_flags(Text *command, const Compiler *compiler, bool is_cxx);
/* The flags that make each function report to the tracer, or "" if the compiler has none. */
const char *tracing_flags(const Compiler *compiler);
/* Frees the command. BPT_BAD_INPUT has the first error that the tool printed; BPT_IO is a missing
 * tool. */
bpt_status run_tool(const Compiler *compiler, Text *command, bpt_error *error);

#endif
