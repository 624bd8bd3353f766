/* One engine runs one log; then its answers and its file are judged. */
#ifndef BPTCROSS_TRIAL_H
#define BPTCROSS_TRIAL_H

#include "bpt/check.h"
#include "bpt/table.h"
#include "bptcross/log.h"
#include "bptcross/process.h"
#include "common/show.h"

typedef struct {
    const char *name;
    const char *typed; /* the command as the user gave it */
    char *command;     /* NULL for libdb itself, and for a table that stands in for a writer */
    const char *table;
} Engine;

typedef struct {
    char *scratch;
    Limits limits;
    bpt_format reference;     /* what libdb writes */
    const bpt_format *forced; /* how files are read, if they should not be detected */
} Bench;

/* A table to start from. */
typedef struct {
    CliText path;
    bpt_format format;
    bpt_model records; /* with signed keys */
} Start;

typedef enum {
    PASSED,
    BROKEN_BENCH, /* no result: bptcross itself could not go on */
    NOT_STARTED,
    CRASHED,
    TIMED_OUT,
    OVER_LIMIT,
    UNREADABLE,
    DAMAGED,
    WRONG_RECORDS,
    WRONG_ANSWER,
} Verdict;

typedef struct {
    Verdict verdict;
    bpt_code code; /* of the first error in the file */
    char reason[640];
    bool has_format;
    bpt_format format;
    double seconds;
} Outcome;

typedef struct {
    const Engine *engine;
    Ops ops;
    const Start *start; /* or NULL */
    const char *keep;   /* where to move the resulting file, or NULL */
    bpt_report *report; /* optional: gets the check of that file, and must be freed */
} Trial;

Outcome run_trial(const Bench *bench, const Trial *trial);
/* A few inserts, to see whether the engine starts and what it writes. */
Outcome probe(const Bench *bench, const Engine *engine);
const char *verdict_name(Verdict verdict);
/* Fails with BPT_DAMAGED if the table has errors. The records must be freed in any case. */
bpt_status load_start(const Bench *bench, const char *path, Start *start, bpt_error *error);
/* Runs the operations through libdb, and appends the answers to `run` as an engine would. */
bpt_status run_reference(const char *path, const bpt_table_options *options, Ops ops, Run *run,
                         bpt_error *error);
/* Plays the log into `model`. Returns whether every answer in `output` was right. */
bool judge_answers(Ops ops, bpt_bytes output, bpt_model *model, Outcome *outcome);

#endif
