/* One engine runs one log; then its answers and its file are judged. */
#ifndef BPTCROSS_TRIAL_H
#define BPTCROSS_TRIAL_H

#include "bptcross/run/reference.h"
#include "bptcross/run/session.h"

typedef struct {
    const Engine *engine;
    Ops ops;
    const Start *start;  /* or NULL */
    const char *keep;    /* where to move the resulting file, or NULL */
    bpt_report *report;  /* optional: gets the check of that file, and must be freed */
    const char *exports; /* as in a Session */
    Run *run;            /* optional: gets what the engine printed, and must be freed */
} Trial;

Outcome run_trial(const Bench *bench, const Trial *trial);
/* The format to expect of the engine. */
const bpt_format *likely_format(const Bench *bench, const Engine *engine);

#endif
