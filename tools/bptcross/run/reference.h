/* libdb as an engine, and a table as the starting point of a trial. */
#ifndef BPTCROSS_REFERENCE_H
#define BPTCROSS_REFERENCE_H

#include "bpt/table.h"
#include "bptcross/run/bench.h"
#include "bptcross/run/log.h"

typedef struct {
    CliText path;
    bpt_format format;
    bpt_model records; /* with signed keys */
    uint64_t lost_pages;
} Start;

/* Fails with BPT_DAMAGED if the table has errors. The records must be freed in any case. */
bpt_status load_start(const Bench *bench, const char *path, const bpt_format *likely, Start *start,
                      bpt_error *error);
/* Runs the operations through libdb, and appends the answers to `output` as an engine would. */
bpt_status run_reference(const char *path, const bpt_table_options *options, Ops ops, Text *output,
                         bpt_error *error);

/* A detected format as libdb should write it: what the file left open is decided the usual way. */
bpt_format writable_format(const bpt_format *detected);

#endif
