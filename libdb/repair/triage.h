/* Deciding the fate of every salvaged record: kept, a mere copy, or set aside. */
#ifndef REPAIR_TRIAGE_H
#define REPAIR_TRIAGE_H

#include "repair/lost_found.h"
#include "repair/salvage.h"
#include "tree/builder.h"

#define BPT_MAX_VERSIONS 16

typedef struct {
    bpt_rank rank;
    size_t size;
    uint8_t bytes[BPT_TABLE_PAGE];
} bpt_version;

typedef struct {
    bpt_salvage *salvage;
    bpt_file *output; /* where the kept records are built into a tree, or NULL */
    bpt_blueprint blueprint;
    bpt_builder *builder;
    bpt_lost_found first_versions, more_versions;

    bpt_key key;
    size_t version_count;
    bpt_version versions[BPT_MAX_VERSIONS];
} bpt_triage;

/* Fills in the report's counts and lost ranges. The lost-and-found files are left unpublished. */
bpt_status bpt_triage_run(bpt_triage *triage, bpt_error *error);
void bpt_triage_release(bpt_triage *triage);

#endif
