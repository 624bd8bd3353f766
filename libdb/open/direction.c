/*
 * That each byte is one of a journal's two images does not prove a cut-off update: an engine that
 * knows no journals may since have made the same change in its own way. So the table is checked as
 * it is and as either roll would leave it.
 */
#include "open/open.h"

#include "bpt/check.h"
#include "detect/detect.h"
#include "read/read.h"

typedef struct {
    uint64_t errors, digest;
} RollResult;

static bpt_status assess(const bpt_file *table, const bpt_format *format, RollResult *outcome,
                         bpt_error *error)
{
    bpt_image image = bpt_image_of(table, format);
    bpt_check_options options = {
        .own_journal = true, .on_visit = bpt_digest_visit, .context = &outcome->digest};
    bpt_report report;
    bpt_status status = bpt_check(&image, &options, &report, error);
    outcome->errors = report.errors;
    bpt_report_free(&report);
    return status;
}

/* BPT_NOT_A_TABLE for a file of raw pages, which has no records to compare. */
static bpt_status assess_all(bpt_file *journal, bpt_file *table, RollResult *before,
                             RollResult *now, RollResult *after, bpt_error *error)
{
    BPT_TRY(bpt_journal_overlay(journal, table, false, error));
    bpt_image image = {.file = *table};
    if (table->size / BPT_TABLE_PAGE >= BPT_MAX_PAGES)
        return BPT_NOT_A_TABLE;
    BPT_TRY(bpt_detect(&image, &(bpt_image_options){0}, error));
    BPT_TRY(assess(table, &image.format, before, error));
    BPT_TRY(bpt_journal_overlay(journal, table, true, error));
    BPT_TRY(assess(table, &image.format, after, error));
    bpt_overlay_end(table);
    return assess(table, &image.format, now, error);
}

bpt_status bpt_choose_direction(bpt_file *journal, const bpt_journal_header *header,
                                bpt_file *table, bpt_direction *direction, bpt_error *error)
{
    RollResult before = {0}, now = {0}, after = {0};
    bpt_status status = assess_all(journal, table, &before, &now, &after, error);
    bpt_overlay_end(table);
    bool all_there = now.digest == after.digest && now.digest != before.digest &&
                     after.errors <= now.errors && table->size == header->size_after;
    bool looks_cut_off =
        now.digest == before.digest || now.errors > before.errors || header->in_whole_sectors;
    *direction = status != BPT_OK                               ? BPT_ROLL_BACK
                 : all_there                                    ? BPT_ROLL_FORWARD
                 : looks_cut_off && before.errors <= now.errors ? BPT_ROLL_BACK
                                                                : BPT_ROLL_NEITHER;
    return status == BPT_NOT_A_TABLE ? BPT_OK : status;
}
