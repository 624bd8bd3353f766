/* Looking at a file and choosing the least change that repairs it. */
#include "repair/plan.h"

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

static bpt_fix choose_method(const bpt_salvage *salvage)
{
    const bpt_report *check = &salvage->check;
    if (salvage->report->actions[BPT_ACTION_ADOPT].count ||
        salvage->report->actions[BPT_ACTION_SALVAGE].count)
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
        BPT_TRY(bpt_weigh_leaves(salvage, error));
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
