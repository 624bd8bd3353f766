/* A repair from start to end: look, choose the least change, make it on the side, check, commit. */
#include "format/has.h"
#include "io/undo.h"
#include "repair/change.h"
#include "repair/mend.h"
#include "repair/triage.h"

#include <inttypes.h>
#include <stdlib.h>

/* Beyond this many, linking the unused pages of a sparse file would fill the disk with them. */
enum {
    MAX_PAGES_TO_FREE = 1 << 16
};

typedef struct {
    bpt_change change;
    bpt_salvage salvage;
    bpt_triage triage;
    bpt_repair_report *report;
} Repair;

void bpt_note_action(bpt_repair_report *report, bpt_action action, uint64_t page)
{
    if (report->actions[action].count++ == 0 || page < report->actions[action].first_page)
        report->actions[action].first_page = page;
}

uint64_t bpt_repair_set_aside(const bpt_repair_report *report)
{
    uint64_t total = 0;
    for (bpt_aside reason = 0; reason < BPT_ASIDE_COUNT; reason++)
        total += report->set_aside[reason];
    return total;
}

static bpt_fix fix_for(const bpt_report *check)
{
    bpt_fix fix = BPT_FIX_NOTHING;
    for (bpt_code code = 0; code < BPT_CODE_COUNT; code++)
        if (check->counts[code] && bpt_problem_of(code)->fix > fix)
            fix = bpt_problem_of(code)->fix;
    return fix;
}

static bpt_fix choose_method(const Repair *repair)
{
    const bpt_report *check = &repair->salvage.check;
    bool can_free = bpt_has_free_list(&repair->change.image.format);
    if (repair->report->actions[BPT_ACTION_ADOPT].count ||
        repair->report->actions[BPT_ACTION_SALVAGE].count)
        return BPT_FIX_REBUILD;
    bpt_fix fix =
        repair->salvage.root && fix_for(check) == BPT_FIX_NOTHING ? BPT_FIX_MEND : fix_for(check);
    bool awkward = can_free ? check->leaked_pages > MAX_PAGES_TO_FREE : !check->whole;
    return fix == BPT_FIX_MEND && awkward ? BPT_FIX_REBUILD : fix;
}

static bpt_status prepare_triage(Repair *repair, bpt_error *error)
{
    const bpt_change_options *options = repair->change.options;
    bpt_image *image = &repair->change.image;
    bpt_triage *triage = &repair->triage;
    bpt_blueprint *blueprint = &triage->blueprint;
    triage->salvage = &repair->salvage;
    triage->first_versions.format = triage->more_versions.format = &image->format;
    triage->first_versions.beside = triage->more_versions.beside = options->dry_run ? NULL
                                                                   : options->output
                                                                       ? options->output
                                                                       : image->file.path;
    triage->first_versions.input = triage->more_versions.input = &repair->change.input;
    triage->first_versions.in_place = triage->more_versions.in_place = !options->output;
    triage->first_versions.suffix = ".lost+found";
    triage->more_versions.suffix = ".lost+found-versions";
    blueprint->format = image->format;
    blueprint->min_pages = bpt_min(image->pages, image->format.new_file_pages);
    blueprint->will_sync = options->output != NULL;
    if (!bpt_header_is_lost(&repair->salvage.check))
        bpt_blueprint_inherit(blueprint, image);
    return bpt_blueprint_name_relation(blueprint, &(bpt_index_source){0}, error);
}

/* Mending moves no record, so they need sorting out only if some leaf is in doubt. */
static bool all_leaves_are_plain(const bpt_salvage *salvage)
{
    for (size_t i = 0; i < salvage->leaves.count; i++)
        if (salvage->leaves.items[i].standing != LEAF_LIVE || salvage->leaves.items[i].flawed)
            return false;
    return true;
}

static bpt_status make_result(Repair *repair, bpt_file *draft, bpt_error *error)
{
    bpt_repair_report *report = repair->report;
    if (report->method == BPT_FIX_REBUILD) {
        bpt_note_action(report, BPT_ACTION_REBUILD, 0);
        repair->triage.output = draft;
        return bpt_triage_run(&repair->triage, error);
    }
    if (all_leaves_are_plain(&repair->salvage)) {
        report->kept = repair->salvage.check.records;
        bpt_list_losses(&repair->salvage);
    } else {
        BPT_TRY(bpt_triage_run(&repair->triage, error));
    }
    if (draft)
        BPT_TRY(bpt_file_copy(&repair->change.image.file, draft, error));
    return bpt_mend(&repair->salvage, draft, error);
}

static bpt_status verify(Repair *repair, const bpt_file *draft, bpt_error *error)
{
    bpt_image image = bpt_image_of(draft, &repair->change.image.format);
    bpt_report check;
    bpt_status status = bpt_check(&image, NULL, &check, error);
    repair->report->warnings_left = check.warnings;
    if (status == BPT_OK && (check.errors || fix_for(&check) != BPT_FIX_NOTHING ||
                             check.records != repair->report->kept))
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
    repair->report->kept = repair->salvage.check.records;
    repair->report->warnings_left = repair->salvage.check.warnings;
    if (options->dry_run || !(options->output || repair->change.restored.path))
        return BPT_OK;
    BPT_TRY(bpt_change_draft(&repair->change, &draft, error));
    BPT_TRY(bpt_file_copy(&repair->change.image.file, draft, error));
    return bpt_change_commit(&repair->change, &repair->report->undo_file, error);
}

static bpt_status examine(Repair *repair, bpt_error *error)
{
    bpt_salvage *salvage = &repair->salvage;
    bpt_repair_report *report = repair->report;
    if (repair->change.recovered)
        bpt_note_action(report, BPT_ACTION_RECOVERED, 0);
    if (repair->change.restored.path)
        bpt_note_action(report, BPT_ACTION_RESTORE, 0);
    BPT_TRY(bpt_take_inventory(salvage, error));
    report->errors = salvage->check.errors;
    report->warnings = salvage->check.warnings;
    /* A sound index has orphans, and not even --salvage may bring their entries back. */
    if (fix_for(&salvage->check) != BPT_FIX_NOTHING) {
        BPT_TRY(bpt_recover_root(salvage, error));
        BPT_TRY(bpt_weigh_leaves(salvage, error));
        report->method = choose_method(repair);
    }
    report->format = repair->change.image.format;
    return BPT_OK;
}

static bpt_status run(Repair *repair, bpt_error *error)
{
    bpt_repair_report *report = repair->report;
    BPT_TRY(examine(repair, error));
    if (report->method == BPT_FIX_NOTHING)
        return leave_as_is(repair, error);
    BPT_TRY(prepare_triage(repair, error));
    BPT_TRY(make_checked_result(repair, error));
    report->needs_salvage =
        repair->salvage.check.tree_pages == 0 && report->set_aside[BPT_ASIDE_STRAY] > 0;
    if (repair->change.options->dry_run)
        return BPT_OK;
    /* What is set aside must be on the disk before the pages that held it can be overwritten. */
    BPT_TRY(bpt_lost_found_publish(&repair->triage.first_versions, &report->lost_and_found, error));
    BPT_TRY(bpt_lost_found_publish(&repair->triage.more_versions, &report->more_versions, error));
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
    bpt_triage_release(&repair->triage);
    bpt_salvage_free(&repair->salvage);
    bpt_change_close(&repair->change);
    free(repair);
    return status;
}

void bpt_repair_report_free(bpt_repair_report *report)
{
    free(report->lost_ranges.items);
    free(report->lost_and_found);
    free(report->more_versions);
    free(report->undo_file);
    *report = (bpt_repair_report){0};
}
