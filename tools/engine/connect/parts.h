/* The steps of connecting that only this folder uses. */
#ifndef ENGINE_CONNECT_PARTS_H
#define ENGINE_CONNECT_PARTS_H

#include "engine/connect.h"
#include "engine/source.h"

/* compiler.c: running the user's compiler and its tools. */
typedef struct {
    const Runner *runner;
    const Project *project;
    const char *folder;     /* where the tools run and write */
    const char *flags;      /* for every compile and link */
    const char *tracing[2]; /* more flags for the project's own sources, in C and in C++ */
    Strings *warnings;      /* optional: gets those that can explain a fault */
} Compiler;

/* Starts a command with the user's compiler and the flags for all steps. */
void start_command(Text *command, const Compiler *compiler, bool is_cxx);
/* What it takes to compile one of the project's sources. */
void add_source_flags(Text *command, const Compiler *compiler, bool is_cxx);
/* The flags that make the code report to the tracer, or "" if the compiler has none. */
const char *tracing_flags(const Compiler *compiler, bool is_cxx, Tracing tracing);
/* Frees the command. BPT_BAD_INPUT has the first error that the tool printed; BPT_IO is a missing
 * tool. */
bpt_status run_tool(const Compiler *compiler, Text *command, bpt_error *error);

/* runtime.c */
void write_runtime(Text *out, Tracing tracing);

/* old_code.c */
/*
 * Today's C++ compilers refuse `pointer > 0`. If `error` says that of this source, it writes a copy
 * that means the same and that they take. `from` may be an earlier copy. Returns whether it did.
 */
bool modernize_source(const char *source, const char *from, const char *to, const bpt_error *error);

/* make_flags.c */
/* Replaces the flags read from the project's Makefile with those that `make` would really use. */
void ask_make_for_flags(const Runner *runner, Project *project);

/* command.c */
/* Sets the engine's command, and the local files that it needs, from what was typed. */
void make_command_absolute(Engine *engine);

/* dialect.c */
/* Sets the dialect, the file's name and the abilities. If no try works, it is a plain engine. */
void learn_dialect(const Runner *runner, Engine *engine, Strings *notes);

#endif
