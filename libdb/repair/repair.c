/* A repair from start to end: look, choose the least change, make it on the side, check, commit. */
#include "detect/deletions.h"
#include "read/read.h"
#include "repair/account.h"
#include "repair/change.h"

#include <stdlib.h>

typedef struct {
    bpt_change change;
    bpt_salvage salvage;
    bpt_account account;
    bpt_repair_report *report;
} Repair;

static bpt_status prepare_account(Repair *repair, bpt_error *error)
{
    const bpt_change_options *options = repair->change.options;
    bpt_image *image = &repair->change.image;
    bpt_account *account = &repair->account;
    bpt_build_spec *spec = &account->spec;
    account->salvage = &repair->salvage;
    account->first_versions.format = account->more_versions.format = &image->format;
    account->first_versions.beside = account->more_versions.beside = options->dry_run ? NULL
                                                                     : options->output
                                                                         ? options->output
                                                                         : image->file.path;
    account->first_versions.input = account->more_versions.input = &repair->change.input;
    account->first_versions.in_place = account->more_versions.in_place = !options->output;
    account->first_versions.suffix = ".lost+found";
    account->more_versions.suffix = ".lost+found-versions";
    spec->format = image->format;
    spec->min_pages = bpt_min(image->pages, image->format.new_file_pages);
    spec->will_sync = options->output != NULL;
    if (!bpt_header_is_lost(&repair->salvage.check))
        bpt_spec_inherit(spec, image);
    return bpt_spec_name_relation(spec, &(bpt_index_source){0}, error);
}

static bpt_status make_result(Repair *repair, bpt_file *draft, bpt_error *error)
{
    bool rebuilds = repair->report->method == BPT_FIX_REBUILD;
    repair->account.output = rebuilds ? draft : NULL;
    BPT_TRY(bpt_account_settle(&repair->account, error));
    if (rebuilds) {
        bpt_note_action(repair->report, BPT_ACTION_REBUILD, 0);
        return BPT_OK;
    }
    if (draft)
        BPT_TRY(bpt_file_copy(&repair->change.image.file, draft, error));
    return bpt_mend(&repair->salvage, draft, error);
}

/* However it was made, the result must be sound and hold just what the account says is kept. */
static bpt_status verify(Repair *repair, const bpt_file *draft, bpt_error *error)
{
    bpt_image image;
    uint64_t digest = 0;
    bpt_check_options options = {.keep = 1, .on_visit = bpt_digest_visit, .context = &digest};
    bpt_report check;
    BPT_TRY(bpt_reread(&image, draft, &repair->change.image.format, error));
    bpt_status status = bpt_check(&image, &options, &check, error);
    repair->report->warnings_left = check.warnings;
    if (status == BPT_OK &&
        (check.errors || bpt_fix_for(&check) != BPT_FIX_NOTHING ||
         check.records != repair->report->kept || digest != repair->account.digest))
        status = bpt_fail(
            error, BPT_DAMAGED,
            "the repair of %s did not pass its own check (%s), so nothing was changed",
            repair->change.image.file.path,
            check.findings.count ? check.findings.items[0].message : "records are missing");
    bpt_report_free(&check);
    return status;
}

static bpt_status attempt(Repair *repair, bpt_error *error)
{
    bpt_file *draft = NULL;
    if (repair->change.options->dry_run)
        return make_result(repair, NULL, error);
    BPT_TRY(bpt_change_draft(&repair->change, &draft, error));
    BPT_TRY(make_result(repair, draft, error));
    return verify(repair, draft, error);
}

/* Some faults show only once others are mended, such as a repeat across two unsorted leaves. */
static bpt_status make_checked_result(Repair *repair, bpt_error *error)
{
    bpt_repair_report *report = repair->report;
    bpt_status status = attempt(repair, error);
    if (status != BPT_DAMAGED || report->method != BPT_FIX_MEND)
        return status;
    for (bpt_action action = BPT_ACTION_ROOT; action <= BPT_ACTION_FREE_PAGE; action++)
        report->actions[action].count = 0;
    report->method = BPT_FIX_REBUILD;
    return attempt(repair, error);
}

static bpt_status leave_as_is(Repair *repair, bpt_error *error)
{
    const bpt_change_options *options = repair->change.options;
    bpt_file *draft = NULL;
    if (options->dry_run || !(options->output || repair->change.restored.path))
        return BPT_OK;
    BPT_TRY(bpt_change_draft(&repair->change, &draft, error));
    BPT_TRY(bpt_file_copy(&repair->change.image.file, draft, error));
    return bpt_change_commit(&repair->change, &repair->report->undo_file, error);
}

static bpt_status run(Repair *repair, bpt_error *error)
{
    bpt_repair_report *report = repair->report;
    if (repair->change.recovered)
        bpt_note_action(report, BPT_ACTION_RECOVERED, 0);
    if (repair->change.restored.path)
        bpt_note_action(report, BPT_ACTION_RESTORE, 0);
    BPT_TRY(bpt_plan_repair(&repair->salvage, error));
    if (report->method == BPT_FIX_NOTHING)
        return leave_as_is(repair, error);
    if (!repair->change.options->dry_run)
        BPT_TRY(bpt_require_known_deletions(&repair->change.image, error));
    BPT_TRY(prepare_account(repair, error));
    BPT_TRY(make_checked_result(repair, error));
    if (repair->change.options->dry_run)
        return BPT_OK;
    /* What is set aside must be on the disk before the pages that held it can be overwritten. */
    BPT_TRY(
        bpt_lost_found_publish(&repair->account.first_versions, &report->lost_and_found, error));
    BPT_TRY(bpt_lost_found_publish(&repair->account.more_versions, &report->more_versions, error));
    return bpt_change_commit(&repair->change, &report->undo_file, error);
}

bpt_status bpt_repair(const char *path, const bpt_repair_options *options,
                      bpt_repair_report *report, bpt_error *error)
{
    const bpt_repair_options defaults = {0};
    Repair *repair = calloc(1, sizeof *repair);
    options = options ? options : &defaults;
    *report = (bpt_repair_report){0};
    if (!repair)
        return bpt_fail_memory(error);
    repair->report = report;
    repair->salvage = (bpt_salvage){&repair->change.image, options, report, .root = 0};
    bpt_status status = bpt_change_open(&repair->change, path, &options->change, error);
    if (status == BPT_NOT_A_TABLE)
        status = bpt_change_restore(&repair->change, error);
    if (status == BPT_OK && options->change.format && !options->change.output &&
        !options->change.dry_run)
        status = bpt_image_confirm(&repair->change.image, error);
    if (status == BPT_OK)
        status = run(repair, error);
    bpt_account_release(&repair->account);
    bpt_salvage_free(&repair->salvage);
    bpt_change_close(&repair->change);
    free(repair);
    return status;
}
