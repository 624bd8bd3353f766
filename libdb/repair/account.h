/*
 * The one account of a damaged file, whether it is then mended, rebuilt or only checked. Every
 * record in a leaf-shaped page is kept, a mere copy, set aside, stale or unreadable, and where keys
 * may be missing there is a lost range.
 */
#ifndef REPAIR_ACCOUNT_H
#define REPAIR_ACCOUNT_H

#include "repair/lost_found.h"
#include "repair/salvage.h"
#include "tree/builder.h"

#define BPT_MAX_VERSIONS 16

typedef struct {
    bpt_rank rank;
    size_t size;
    uint8_t bytes[BPT_TABLE_PAGE];
} bpt_version;

/* Told in key order of each key that is kept, or only set aside. */
typedef struct {
    void (*start)(void *context); /* also when what it was told must be forgotten */
    void (*on_key)(void *context, bpt_key key, bool kept);
    void *context;
} bpt_key_listener;

typedef struct {
    bpt_salvage *salvage;
    const bpt_key_listener *listener; /* or NULL */
    uint64_t digest;                  /* of the records kept, which the result must have too */
    bpt_file *output;                 /* where the kept records are built into a tree, or NULL */
    bpt_build_spec spec;
    bpt_builder *builder;
    bpt_lost_found first_versions, more_versions;

    bpt_key key;
    size_t version_count;
    bpt_version versions[BPT_MAX_VERSIONS];
} bpt_account;

/* Fills in the report's counts and lost ranges. The lost-and-found files are left unpublished. */
bpt_status bpt_account_settle(bpt_account *account, bpt_error *error);
void bpt_account_release(bpt_account *account);

/* plan.c */
/* The least that the findings ask of a repair. */
bpt_fix bpt_fix_for(const bpt_report *check);
/* Weighs every leaf and sets the report's method. With BPT_FIX_NOTHING the report is complete. */
bpt_status bpt_plan_repair(bpt_salvage *salvage, bpt_error *error);
/*
 * The account that a repair of this image would give, without its actions. `listener` is called
 * only if there is something to repair. The report must be freed whatever the status.
 */
bpt_status bpt_forecast(bpt_image *image, const bpt_key_listener *listener,
                        bpt_repair_report *report, bpt_error *error);

/* mend.c */
/* `copy` starts as a copy of the input. If it is NULL, the actions are only counted. */
bpt_status bpt_mend(bpt_salvage *salvage, bpt_file *copy, bpt_error *error);

#endif
