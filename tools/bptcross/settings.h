/* What the user asked bptcross for. */
#ifndef BPTCROSS_SETTINGS_H
#define BPTCROSS_SETTINGS_H

#include "bptcross/score/score.h"
#include "engine/course.h"

typedef struct {
    const char *blame, *ops, *table_id, *start, *output, *print_workload;
    const char *junit, *html, *csv, *wrapper, *keep, *scratch;
    const char *skeleton, *points, *gradescope;
    Weights weights;
    bpt_text_options text; /* how the log of --ops is read */
    const Course *course;
    WorkloadChoice workloads;
    CliFormat format;
    bool grade, adapter, list, json, force, verbose, no_sanitizer;
    bool has_budget, has_keep, has_timeout; /* whether they were given */
    uint64_t jobs, budget, timeout, file_limit, memory_limit, output_limit;
} CrossSettings;

#endif
