/* The built-in logs. */
#ifndef ENGINE_HANYANG_WORKLOADS_H
#define ENGINE_HANYANG_WORKLOADS_H

#include "engine/run.h"

typedef struct Author Author;

typedef struct {
    const char *name, *purpose;
    void (*write)(Author *author);
    uint32_t needs; /* the abilities without which it is pointless */
} Workload;

typedef struct {
    CliList names; /* none means all */
    uint64_t seed;
} Choice;

extern const Workload workloads[];
extern const size_t workload_count;

/* NULL if there is none. */
const Workload *workload_named(const char *name);
/* Whether it is wanted, and has a point for an engine with these abilities. */
bool is_chosen(const Choice *choice, const Workload *workload, uint32_t abilities);
/* Fails if a workload that was named cannot be run: testing nothing must not look like passing. */
bpt_status check_choice(const Choice *choice, uint32_t abilities, const char *who,
                        bpt_error *error);
Log make_workload(const Workload *workload, uint64_t seed, const bpt_format *format);
/* Finds, inserts and deletes for a table that holds these records. */
Log make_follow_up(const bpt_model *records, uint64_t seed);
/* Size 0 is any that every format takes. */
Op sample_insert(int64_t key, uint64_t seed, uint8_t size);

#endif
