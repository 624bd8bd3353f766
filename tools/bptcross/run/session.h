/* One run of an engine, from opening the table to closing it. */
#ifndef BPTCROSS_SESSION_H
#define BPTCROSS_SESSION_H

#include "bptcross/run/bench.h"
#include "bptcross/run/engine.h"
#include "bptcross/run/outcome.h"

typedef struct {
    const Engine *engine;
    const char *folder;
    const char *exports; /* NAME=VALUE words for its environment, or NULL */
} Session;

/* An empty folder for the engine to run in, but for links to what its arguments name. */
bpt_status make_run_folder(const Bench *bench, const Engine *engine, CliText *folder,
                           bpt_error *error);
bpt_status link_needed_files(const Engine *engine, const char *folder, bpt_error *error);
/* `ops` has no reopening in it. Appends to run->output, and gives a verdict on a bad ending. */
void run_session(const Bench *bench, const Session *session, Ops ops, Run *run, Outcome *outcome);

#endif
