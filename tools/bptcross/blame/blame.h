/* --blame: finding the operation at which an engine goes wrong. */
#ifndef BPTCROSS_BLAME_BLAME_H
#define BPTCROSS_BLAME_BLAME_H

#include "bptcross/settings.h"
#include "engine/explain.h"

/* Returns an exit status. */
int32_t run_blame(const CrossSettings *settings, Runner *runner);

/* first_failure.c: finding a log on which the engine fails. */
#define EVERY_WORKLOAD 1e9 /* as the seconds for others */

/* Whether the failure's own log fails. If so, it is cut to a length at which it does. */
bool log_fails(Failure *failure);
/* Gives the failure the first workload that fails, or if none does, the first with a flaw.
 * `outcomes` is optional, and gets each workload's, with NOT_RUN for one that was not run. */
bool find_failing_workload(Failure *failure, const WorkloadChoice *choice,
                           double seconds_for_others, Outcome *outcomes);

/* search.c */
/* Cuts the log behind an operation before which all is well. */
void bisect_log(Failure *failure);
/* Runs the log again, and notes whether it always fails, and always alike. */
void test_repeatability(Failure *failure);

/* shrink.c */
/* Removes operations for as long as the same failure remains and there is time. */
void shrink(Failure *failure);

/* narrow.c: from a log that fails to its first bad operation, and then to a short log. */
enum {
    SHORT_BUDGET = 2,      /* in seconds, for a log that nobody asked to keep */
    WORTH_SHRINKING = 2000 /* operations; a longer log reaches internal pages, and stays long */
};

/* Cuts the log behind the first bad operation, also for an engine that is not repeatable. */
void find_first_bad_op(Failure *failure);
/* Shrinks it for at most so many seconds. */
void shrink_failure(Failure *failure, double budget);

/* reproduce.c: leaving what it takes to step through the failure in a debugger. */
typedef struct {
    char *folder;   /* NULL if nothing was kept */
    bool is_one_op; /* the table just before and the one operation fail by themselves */
    char *command;  /* runs it under gdb */
    char *viewer;   /* opens the failure in bptview */
} Reproduction;

/* Asks the guard about the files that would go into a new folder of this name. */
bpt_status guard_reproduction(const char *folder, bpt_error *error);
/* Fills `folder`, which exists. `shown` is its name in the command. */
bpt_status keep_reproduction(const Failure *failure, const Analysis *analysis, const char *folder,
                             const char *shown, Reproduction *kept, bpt_error *error);
void free_reproduction(Reproduction *kept);

/* repeat_command.c */
/* Blame with this log or else this workload, under the limits and the wrapper that were given. */
CliText blame_command(const CrossSettings *settings, const Engine *engine, const char *log,
                      const char *start, const char *workload);

/* report.c */
/* What failed, and at which operation of the log as it was at the outset. */
void write_opening(Document *document, const Failure *failure);
void write_findings(Document *document, const Failure *failure, const Analysis *analysis,
                    const Reproduction *kept);
/* `scope` is as in "in any workload". */
void write_no_failure(Document *document, const Failure *failure, const char *scope);
/* The tree before, after and as it should be, in HTML. Nothing if there are no such files. */
void add_drawings(Text *page, const Failure *failure, Analysis *analysis);

/* json.c */
/* The members that tell of a failure, into an object that is open. */
void put_failure(bpt_json *json, const Failure *failure, const Analysis *analysis,
                 const Reproduction *kept);

#endif
