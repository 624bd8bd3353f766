/* Looking at a file and choosing the least change that repairs it. */
#include "repair/account.h"

#include "detect/deletions.h"
#include "format/has.h"

#include <stdlib.h>

/* Beyond this many, linking the unused pages of a sparse file would fill the disk with them. */
enum {
    MAX_PAGES_TO_FREE = 1 << 16
};

bpt_fix bpt_fix_for(const bpt_report *check)
{
    bpt_fix fix = BPT_FIX_NOTHING;
    for (bpt_code code = 0; code < BPT_CODE_COUNT; code++)
        if (check->counts[code] && bpt_problem_of(code)->fix > fix)
            fix = bpt_problem_of(code)->fix;
    return fix;
}

/* Notes the leaves that are taken in. Mending moves no record, so it cannot add or drop any. */
static bool changes_records(const bpt_salvage *salvage)
{
    bool changes = false;
    for (size_t i = 0; i < salvage->leaves.count; i++) {
        const bpt_leaf *leaf = &salvage->leaves.items[i];
        bool is_salvaged = salvage->options->salvage &&
                           (leaf->standing == LEAF_STRAY || leaf->standing == LEAF_UNCOUNTED),
             is_taken_in = is_salvaged || leaf->standing == LEAF_ADOPTED;
        if (is_taken_in)
            bpt_note_action(salvage->report, is_salvaged ? BPT_ACTION_SALVAGE : BPT_ACTION_ADOPT,
                            leaf->page);
        changes |=
            is_taken_in || (bpt_cell_of(salvage, leaf->page) & BPT_CELL_IN_TREE &&
                            (leaf->standing == LEAF_STRAY || leaf->keys == KEYS_OVERWRITTEN));
    }
    return changes;
}

static bpt_fix choose_method(const bpt_salvage *salvage)
{
    const bpt_report *check = &salvage->check;
    if (changes_records(salvage))
        return BPT_FIX_REBUILD;
    bpt_fix fix = bpt_fix_for(check);
    fix = salvage->root && fix == BPT_FIX_NOTHING ? BPT_FIX_MEND : fix;
    bool awkward = bpt_has_free_list(&salvage->image->format)
                       ? check->leaked_pages > MAX_PAGES_TO_FREE
                       : !check->whole;
    return fix == BPT_FIX_MEND && awkward ? BPT_FIX_REBUILD : fix;
}

bpt_status bpt_plan_repair(bpt_salvage *salvage, bpt_error *error)
{
    bpt_repair_report *report = salvage->report;
    bpt_weigh_deletions(salvage->image); /* it reads leaves that the checker does not */
    BPT_TRY(bpt_take_inventory(salvage, error));
    report->errors = salvage->check.errors;
    report->warnings = report->warnings_left = salvage->check.warnings;
    report->kept = salvage->check.records;
    /* A sound index has orphans, and not even --salvage may bring their entries back. */
    if (bpt_fix_for(&salvage->check) != BPT_FIX_NOTHING) {
        BPT_TRY(bpt_recover_root(salvage, error));
        BPT_TRY(bpt_adopt_leaves(salvage, error));
        bpt_find_gaps(salvage);
        bpt_judge_misplaced(salvage);
        report->method = choose_method(salvage);
    }
    report->format = salvage->image->format;
    return BPT_OK;
}

bpt_status bpt_forecast(bpt_image *image, const bpt_key_listener *listener,
                        bpt_repair_report *report, bpt_error *error)
{
    const bpt_repair_options options = {.change = {.dry_run = true}};
    bpt_salvage salvage = {image, &options, report, .root = 0};
    bpt_account *account = calloc(1, sizeof *account);
    *report = (bpt_repair_report){0};
    if (!account)
        return bpt_fail_memory(error);
    account->salvage = &salvage;
    account->listener = listener;
    bpt_status status = bpt_plan_repair(&salvage, error);
    if (status == BPT_OK && report->method != BPT_FIX_NOTHING)
        status = bpt_account_settle(account, error);
    bpt_account_release(account);
    bpt_salvage_free(&salvage);
    free(account);
    return status;
}
