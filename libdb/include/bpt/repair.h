/* Repair, surgery on single fields, and undoing either. */
#ifndef BPT_REPAIR_H
#define BPT_REPAIR_H

#include "check.h"

BPT_BEGIN_DECLS

#define BPT_MAX_LOST_RANGES 1000

/* Where a change goes. */
typedef struct {
    const bpt_format *format;
    const char *output; /* NULL: in place, behind an undo file */
    bool replace_output;
    bool dry_run;
    bpt_cancel cancel;
} bpt_change_options;

typedef struct {
    bpt_change_options change;
    bool salvage; /* take in leaves that nothing proves to be live */
    uint64_t memory;
} bpt_repair_options;

typedef enum {
    BPT_ACTION_RECOVERED,
    BPT_ACTION_ROOT,
    BPT_ACTION_MAGIC,
    BPT_ACTION_HEIGHT,
    BPT_ACTION_PAGE_COUNT,
    BPT_ACTION_PADDING,
    BPT_ACTION_PARENT,
    BPT_ACTION_SIBLING,
    BPT_ACTION_SORT,
    BPT_ACTION_COMPACT,
    BPT_ACTION_FREE_SPACE,
    BPT_ACTION_CUT_FREE_LIST,
    BPT_ACTION_FREE_PAGE,
    BPT_ACTION_ADOPT,
    BPT_ACTION_SALVAGE,
    BPT_ACTION_REBUILD,
    BPT_ACTION_RESTORE,
    BPT_ACTION_COUNT
} bpt_action;

/* Why a record is not in the repaired table. */
typedef enum {
    BPT_ASIDE_STRAY,
    BPT_ASIDE_UNCOUNTED,
    BPT_ASIDE_FREED,
    BPT_ASIDE_OVERLAP,
    BPT_ASIDE_VERSION,
    BPT_ASIDE_MISPLACED,
    BPT_ASIDE_OVERWRITTEN,
    BPT_ASIDE_COUNT
} bpt_aside;

typedef struct {
    const char *name, *text;
} bpt_label;

bpt_label bpt_action_label(bpt_action action);
bpt_label bpt_aside_label(bpt_aside reason);

typedef struct {
    bpt_format format;
    bpt_fix method;
    uint64_t errors, warnings; /* in the input */
    uint64_t warnings_left;    /* of the kinds that repair leaves alone */
    struct {
        uint64_t count, first_page;
    } actions[BPT_ACTION_COUNT];

    uint64_t kept, set_aside[BPT_ASIDE_COUNT];
    uint64_t copies;     /* records that were there twice with the same value */
    uint64_t unreadable; /* slots whose value is gone */
    uint64_t lost_range_count;
    BPT_VEC(bpt_range) lost_ranges; /* the first BPT_MAX_LOST_RANGES */
    bool needs_salvage;             /* no root was found, but leaves were */

    /* The files that were made, or NULL. The second has further values of keys in the first. */
    char *lost_and_found, *more_versions, *undo_file;
    uint64_t stale; /* records flagged as deleted, or in free pages where the tree is intact */
    uint64_t kept_misplaced; /* of those kept, how many lay outside their leaf's key range */
} bpt_repair_report;

/* The report must be freed whatever the status. BPT_OK means that the result checked clean. */
bpt_status bpt_repair(const char *path, const bpt_repair_options *options,
                      bpt_repair_report *report, bpt_error *error);
void bpt_repair_report_free(bpt_repair_report *report);
uint64_t bpt_repair_set_aside(const bpt_repair_report *report);

typedef struct {
    uint64_t page;
    bpt_page_kind kind;        /* BPT_PAGE_UNKNOWN: as the checker reads the page */
    const char *field, *value; /* see bpt_field_set */
    bpt_word before, after;    /* results */
} bpt_edit;

/* Applies the edits in order, as one change. The caller frees *undo_file. */
bpt_status bpt_edit_fields(const char *path, const bpt_change_options *options, bpt_edit *edits,
                           size_t count, char **undo_file, bpt_error *error);
/* Takes back the newest repair or edit that was made in place. */
bpt_status bpt_undo(const char *path, bpt_error *error);

BPT_END_DECLS
#endif
