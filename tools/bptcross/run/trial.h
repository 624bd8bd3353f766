/* One engine runs one log; then its answers and its file are judged. */
#ifndef BPTCROSS_TRIAL_H
#define BPTCROSS_TRIAL_H

#include "bptcross/run/reference.h"
#include "bptcross/run/session.h"

/* Under a wrapper, an engine can write only where it runs. */
#define GATHERED "bptcross."

/* All the files that an engine left after the first `count` operations of a log. */
typedef struct {
    CliText folder;
    size_t count;
} Snapshot;

typedef struct {
    const Engine *engine;
    Ops ops;
    const Start *start;  /* or NULL */
    const char *keep;    /* where to move the resulting file, or NULL */
    bpt_report *report;  /* optional: gets the check of that file, and must be freed */
    const char *exports; /* as in a Session */
    Run *run;            /* optional: gets what the engine printed, and must be freed */
    const char *gather;  /* optional: a folder that gets the files named GATHERED* that it wrote */
    uint8_t table;       /* which one to keep, unless the other is at fault */
    const Snapshot *resume; /* optional: where to go on from, with the engine started again */
    Snapshot *save;         /* optional, and not with `keep`: replaced if the trial passes */
} Trial;

Outcome run_trial(const Bench *bench, const Trial *trial);
/* The format to expect of the engine. */
const bpt_format *likely_format(const Bench *bench, const Engine *engine);

#endif
