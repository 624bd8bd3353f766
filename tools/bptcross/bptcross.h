#ifndef BPTCROSS_H
#define BPTCROSS_H

#include "bpt/json.h"
#include "bptcross/trial.h"
#include "common/parallel.h"

typedef struct {
    const char *blame, *ops, *encoding, *start, *output, *print_workload;
    const char *junit, *keep, *scratch;
    CliList workloads;
    CliFormat format;
    bool adapter, list, json, force;
    uint64_t seed, jobs, budget, timeout, file_limit, memory_limit, output_limit;
} Settings;

/* Each returns an exit status. */
int32_t print_adapter(CliOperands headers);
int32_t run_matrix(const Settings *settings, Bench *bench, Engine *engines, size_t count);
int32_t run_blame(const Settings *settings, Bench *bench, const Engine *engine);

bool is_selected(const Settings *settings, const Workload *workload);

#endif
