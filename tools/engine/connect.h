/* From what the user typed to an engine that can be run. Start at connect_engine. */
#ifndef ENGINE_CONNECT_H
#define ENGINE_CONNECT_H

#include "bpt/json.h"
#include "engine/submission.h"
#include "report/document.h"

/* build.c: building a project's library and the adapter into one program, in scratch space. */
typedef enum {
    TRACE_NOTHING,
    TRACE_CALLS,
    TRACE_MEMORY /* calls, loads and stores */
} Tracing;

typedef struct {
    char *program;
    const char *root; /* of its project */
    uint32_t abilities;
    bool has_two_closings; /* close_table and shutdown_db */
    Tracing tracing;       /* set this to ask for it */
    bool c_as_cxx;         /* how its .c files were compiled; a second build starts with that */
    Strings notes;         /* what was left out or worked around */
    Strings warnings;      /* of the compiler, that can explain a fault; only in a traced build */
} Build;

/* How many runs that reached a piece of code failed, and how many passed. */
typedef struct {
    int64_t code;
    uint64_t failed, passed;
} Tally;

typedef BPT_VEC(Tally) Profile;

/* The builds of one project. */
typedef struct {
    const Project *project;
    Build plain;  /* the one that is judged, which has no tracing to change what it does */
    Build traced; /* see traced_build */
    bool has_tried_tracing;
    CliText driver;      /* its object file, which they share; or empty */
    Profile profiles[2]; /* of the cases in the traced build, with small and with 64-bit keys */
} Builds;

/* Clears `tracing` if the compiler cannot do that. `flags` are added to every step. `error` is
 * required. The build must be freed in any case. */
bpt_status build_project(const Runner *runner, const Course *course, Builds *builds,
                         const char *flags, Build *build, bpt_error *error);
void free_build(Build *build);

enum {
    MOST_VARIANTS = 3
};

/* connect.c: from what the user typed, a folder or a command, to an engine that can be run. */
typedef struct {
    Engine engine;
    Project project;                /* its root is NULL unless the engine is a folder */
    Submissions submissions;        /* in what was typed, unless the engine came with its folder */
    Project copy;                   /* that a course has changed for its variants */
    Builds builds[2];               /* of those two */
    Engine variants[MOST_VARIANTS]; /* those that have a course are in use */
    Build sanitized;
    Strings functions_run; /* their addresses in that build; none if they are not known */
    bool is_untested;      /* engine.failure is this machine's fault, such as a missing compiler */
    Strings notes;         /* what is worth knowing, and no fault */
    Strings warnings;      /* faults that have spoiled no table so far */
} Connection;

/* The engine's name and `typed` must be set. If it cannot be run, engine.failure says why. */
void connect_engine(const Runner *runner, Connection *connection);
void free_connection(Connection *connection);
/* Builds the project a second time, on the first call. NULL if that fails or there is no project.
 */
const Build *traced_build(const Runner *runner, Connection *connection, const Engine *engine);
/* Makes the variant of this name the connection's engine, if there is one. */
void use_variant(Connection *connection, const char *name);
/* The command that runs a program that was built. To be freed. */
char *command_for(const Build *build);

/* advice.c */
/* Adds advice to the reason why an engine could not be built or started, if there is any. */
void advise_on_failure(const char *typed, char **failure);

typedef struct WorkloadChoice WorkloadChoice;
typedef struct Cases Cases;

/* sanitizer.c */
/* Runs the log and adds a warning for each error. Does nothing unless the engine is a folder. */
void check_memory(const Runner *runner, Connection *connection, const Engine *engine,
                  const StartTable *start, Ops ops);
/* The same with the chosen workloads and the cases that passed, but for those that reach no more
 * code than others do. */
void check_memory_in_tests(const Runner *runner, Connection *connection,
                           const WorkloadChoice *choice, const Cases *cases);

/* remarks.c */
/* Why the engine cannot be run, as a message, with the projects to choose from if there are any. */
void print_connect_error(const Connection *connection, const char *name);
/* Its warnings and notes, a line each, after `name` unless that is NULL. */
void add_remarks(Document *document, const Connection *connection, const char *name);
void print_remarks_json(bpt_json *json, const Connection *connection);
void print_strings_json(bpt_json *json, const char *name, const Strings *list);
/* Progress on a terminal, and the commands of builds if `verbose`. */
Listener terminal_listener(bool verbose);

#endif
