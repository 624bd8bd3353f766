/* --blame: finding the operation at which an engine goes wrong. */
#ifndef BPTCROSS_BLAME_BLAME_H
#define BPTCROSS_BLAME_BLAME_H

#include "bptcross/settings.h"
#include "engine/explain.h"

/* Returns an exit status. */
int32_t run_blame(const CrossSettings *settings, Runner *runner);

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

#define START_FILE "start.db" /* the table that a case starts from */

/* Asks the guard about the files that would go into a new folder of this name. */
bpt_status guard_reproduction(const char *folder, bpt_error *error);
/* Fills `folder`, which exists. `shown` is its name in the command. */
bpt_status keep_reproduction(const Failure *failure, const Analysis *analysis, const char *folder,
                             const char *shown, Reproduction *kept, bpt_error *error);
void free_reproduction(Reproduction *kept);

/* faults.c: from the cases and workloads that fail to the distinct faults behind them. */
typedef struct {
    Runner runner;   /* its own, since narrowing a failure shortens the limits */
    CaseInput input; /* if it was found in a case */
    Failure failure;
    Analysis analysis;
    Reproduction kept;
} Fault;

typedef struct {
    Log log;
    size_t length; /* at which the outcome was seen */
    Outcome outcome;
    bool has_run;
    _Atomic double needed_until; /* 0 unless an earlier workload hangs */
} WorkloadResult;

enum {
    MOST_FAULTS = 8
};

/* The first three members must be set. The tests run when the search gets to them. */
typedef struct {
    const Runner *runner;
    Connection *connection;
    const WorkloadChoice *choice;
    bool starts_with_workloads; /* whose logs need no start table */

    Cases cases;
    WorkloadResult *workloads; /* one for each of the course's, or NULL until they have run */
    Fault *faults[MOST_FAULTS];
    size_t fault_count;
    bpt_error error; /* of this machine, so that there is no verdict */

    uint32_t stage;
    size_t next;
    Strings symptoms;
} FaultSearch;

/* With no log yet. The caller frees it, or adds it to the search's faults. */
Fault *new_fault(const FaultSearch *search);
/* The same for the next test that fails in a new way, with its whole log. NULL at the end. */
Fault *next_failure(FaultSearch *search);
/* Analyses such failures until one differs from the search's faults, and adds it. NULL at the end.
 */
Fault *next_distinct_fault(FaultSearch *search);
void free_fault(Fault *fault);
void free_search(FaultSearch *search);

/* workloads.c */
void run_workloads(FaultSearch *search);
/* Whether the failure's own log fails. If so, it is cut to a length at which it does. */
bool log_fails(Failure *failure);
/* Moves the log into the failure, cut to `length`. A flaw counts if there is nothing worse. */
void take_failure(Failure *failure, Log *log, size_t length, const Outcome *outcome);
void note_warning(Connection *connection, const Outcome *outcome);
/* "wide (order-keys), misses (crash)": the workloads that fail in another way. To be freed. */
Text other_failures(const FaultSearch *search, const Failure *failure);

/* checklist.c */
void write_cases(Document *document, const Cases *cases);
void write_workloads(Document *document, const FaultSearch *search);
CaseResult result_of_workload(const WorkloadResult *workload);
/* There is none unless all cases ran. */
Score score_of(const FaultSearch *search, const Weights *weights);
void put_cases(bpt_json *json, const Cases *cases);

/* repeat_command.c */
/* Blame with this log or else this workload, under the limits and the wrapper that were given. */
CliText blame_command(const CrossSettings *settings, const Engine *engine, const char *log,
                      const char *start, const char *workload);

/* report.c */
/* What failed, and at which operation of the log as it was at the outset. */
void write_opening(Document *document, const Failure *failure);
void write_findings(Document *document, const Fault *fault);
/* Both, for a fault after the first. `number` counts from 1. */
void write_further_fault(Document *document, const Fault *fault, size_t number);
/* What follows the faults: the workloads, the verdict and the remarks. */
void write_closing(Document *document, const FaultSearch *search, bool has_own_log);
/* The tree before, after and as it should be, in HTML. Nothing if there are no such files. */
void add_drawings(Text *page, const Failure *failure, Analysis *analysis);

/* json.c */
/* The members of the first fault and the list of all, into an object that is open. */
void put_faults(bpt_json *json, const FaultSearch *search);

#endif
