/*
 * All that differs from one course to another, as one table of operations. No file outside the
 * course's own folder knows its API, its adapter, its workloads or its rules.
 */
#ifndef ENGINE_COURSE_H
#define ENGINE_COURSE_H

#include "engine/connect.h"

/* Each course defines these for itself. */
typedef struct Api Api;
typedef struct Generator Generator;
typedef struct Policy Policy; /* how an engine splits and merges; one block of memory */

typedef struct {
    const char *name, *purpose;
    void (*write)(Generator *generator);
    uint32_t needs;          /* the abilities without which it is pointless */
    bool adds_no_code;       /* others reach the same code, so the slow sanitizer skips it */
    bool has_failing_ops;    /* so it shows whether the engine returns the right values */
    const char *replaced_by; /* a kind of case; if that ran, this is run only when it is named */
    bool waits_for_cases; /* it is so slow that it runs only if no case fails, or if it is named */
} Workload;

typedef enum {
    CASE_SKIPPED,
    CASE_PASSED,
    CASE_FAILED,
    CASE_RESULTS
} CaseResult;

/* A grader's log, as one more case. */
typedef struct {
    char *name;
    const char *group;
    Log log;
    bpt_word variant;
} OwnCase;

typedef BPT_VEC(OwnCase) OwnCases;

/* A short test of one thing that a tree does. */
typedef struct {
    const Engine *engine;
    const char *kind, *topic; /* several kinds share a topic, and usually the code for it */
    const char *group;        /* of points */
    const OwnCase *own;       /* or NULL for one of the course's */
    bpt_word place;           /* "new key in the middle", or empty */
    OpKind op;
    size_t row; /* of its kind, in the course's table */
    uint32_t position;
    bool has_wide_keys;
    bool ignores_rules; /* of the buffer manager, since one mistake there would fail every case */
    bool is_long;       /* it has hundreds of operations */

    const char *why_skipped; /* or NULL */
    bool did_as_named; /* a delete may merge, for example, where the case is about borrowing */
    _Atomic double needed_until; /* 0 unless an earlier case hangs */
    CaseResult result;
    Outcome outcome;
} Case;

struct Cases {
    Policy *policy;
    uint64_t seed;
    BPT_VEC(Case) list;
    size_t counts[CASE_RESULTS];
    bool have_run;
};

typedef struct {
    StartTable start; /* its path is empty if the case starts with no file */
    Log log;
    int64_t tree_pages; /* afterwards, if the engine does what the case is about; or 0 */
} CaseInput;

struct Course {
    /* BPT_NOT_FOUND if the folder has none of this course. The project must be freed in any case.
     */
    bpt_status (*find_project)(const char *folder, Project *project, bpt_error *error);
    const char *api_names; /* the functions that find_api is given, with spaces between them */
    /* Picks the API among the project's functions, and fills in what `build` knows of it. The API
     * points into `functions`, and must be freed in any case. */
    bpt_status (*find_api)(const Project *project, const Functions *functions, Api **api,
                           Build *build, bpt_error *error);
    void (*free_api)(Api *api);
    /* Whether this source defines a part of the API. */
    bool (*is_api_source)(const Api *api, size_t source);
    /* The calls of that part, to be compiled at the source's end. */
    void (*write_glue)(Text *out, const Api *api, size_t source);
    /* The program that reads a log and makes those calls. */
    void (*write_driver)(Text *out, const Api *api);
    bool driver_has_skeleton; /* so it is C++, and is compiled as the project is */
    const char *link_flags;
    /* Both as one file that includes these headers; without headers, macros describe the API. */
    bpt_status (*write_adapter)(Text *out, char *const *headers, size_t count, bpt_error *error);

    /* Runs the engine to learn its format, and the habits that must not be held against it. */
    void (*learn_habits)(const Runner *runner, Connection *connection);
    /* Adds a note for each way in which it departs from the assignment. None is a failure. */
    void (*compare_with_rules)(const Runner *runner, Connection *connection);

    /* Runs the engine to learn its policy, and lists the cases, with a reason for each to skip. */
    void (*list_cases)(const Runner *runner, const Connection *connection, uint64_t seed,
                       Cases *cases);
    /* The input must be freed in any case. */
    bpt_status (*set_up_case)(const Runner *runner, const Cases *cases, const Case *one,
                              CaseInput *input, bpt_error *error);

    /* A workload without a name ends them. The first is small, and uses every plain operation. */
    const Workload *workloads;
    size_t workload_count;
    Log (*make_workload)(const Workload *workload, uint64_t seed, const bpt_format *format);
    /* Finds, inserts and deletes for a table that holds these records. */
    Log (*make_follow_up)(const bpt_model *records, uint64_t seed);
};

extern const Course hanyang_course, badger_course;
/* As a Runner wants them. */
#define ALL_COURSES                                                                                \
    {                                                                                              \
        &badger_course, &hanyang_course, NULL                                                      \
    }

/* connect/workload_choice.c */
struct WorkloadChoice {
    CliList names; /* none means all */
    uint64_t seed;
    const char *only_case; /* the name of a case or of its kind, or NULL */
    const OwnCases *own_cases;
};

#define CASES "cases" /* chooses the cases as if they were a workload */

bool wants_cases(const WorkloadChoice *choice);
/* NULL if there is none. */
const Workload *workload_named(const Course *course, const char *name);
/* Whether it is wanted, and has a point for an engine with these abilities. */
bool is_chosen(const WorkloadChoice *choice, const Workload *workload, uint32_t abilities);
/* Fails if a workload that was named cannot be run: testing nothing must not look like passing. */
bpt_status check_choice(const Course *course, const WorkloadChoice *choice, uint32_t abilities,
                        const char *who, bpt_error *error);

/* connect/cases.c */
/* Lists and runs them. They must be freed. */
void run_cases(const Runner *runner, const Connection *connection, const WorkloadChoice *choice,
               Cases *cases);
void free_cases(Cases *cases);
/* The input must be freed in any case. */
bpt_status make_case_input(const Runner *runner, const Cases *cases, const Case *one,
                           CaseInput *input, bpt_error *error);
/* Runs the case as this trial, which needs no operations and no start. */
Outcome try_case(const Runner *runner, const Cases *cases, const Case *one, Trial trial,
                 int64_t *tree_pages);
/* Whether these cases have made the workload needless. */
bool is_replaced(const Workload *workload, const WorkloadChoice *choice, const Cases *cases);
/* "internal split, new key in the middle". */
bpt_word case_name(const Case *one);
/* The group of points for the cases of a topic. */
const char *group_of(const char *topic, OpKind op);
/* NULL if it has none. */
const StartTable *start_of_case(const CaseInput *input);
void free_case_input(CaseInput *input);

#endif
