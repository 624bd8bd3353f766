/* The order of the checks, and what a report says as a whole. */
#include "check/checker.h"
#include "detect/deletions.h"

#include <stdlib.h>

static bpt_status run(bpt_checker *checker, bpt_error *error)
{
    bpt_image *image = checker->image;
    BPT_TRY(bpt_pagemap_init(&checker->report->map, image->pages, error));
    BPT_TRY(bpt_pagemap_init(&checker->true_siblings, image->pages, error));
    if (checker->options->model)
        bpt_weigh_deletions_by_log(image, checker->options->model);
    BPT_TRY(bpt_comparison_start(checker, error));
    bpt_check_header(checker);
    checker->previews = bpt_preview_pages(image, checker->options);
    BPT_TRY(bpt_check_tree(checker, error));
    bpt_check_last_page(checker);
    bpt_check_free_list(checker);
    bpt_check_root(checker);
    bpt_report_siblings(checker);
    bpt_check_leaks(checker);
    bpt_check_lone_leaf(checker);
    bpt_check_journal(checker);
    BPT_TRY(bpt_check_cancel(checker->options->cancel, error));
    bpt_comparison_finish(checker);
    if (checker->options->expect)
        bpt_check_compatibility(checker);
    if (checker->out_of_memory || checker->report->map.failed || checker->true_siblings.failed)
        return bpt_fail_memory(error);
    return bpt_file_status(&image->file, error);
}

bpt_status bpt_check(bpt_image *image, const bpt_check_options *options, bpt_report *report,
                     bpt_error *error)
{
    const bpt_check_options defaults = {.keep = 1};
    bpt_checker checker = {
        .image = image,
        .format = &image->format,
        .options = options ? options : &defaults,
        .report = report,
        .header = bpt_image_header(image),
        .probes_left = 4096,
    };
    *report = (bpt_report){.whole = true};
    bpt_status status = run(&checker, error);
    bpt_pagemap_free(&checker.true_siblings);
    bpt_comparison_free(checker.comparison);
    free(checker.previews);
    return status;
}

void bpt_report_free(bpt_report *report)
{
    bpt_pagemap_free(&report->map);
    free(report->findings.items);
    report->findings.items = NULL;
    report->findings.count = report->findings.capacity = 0;
}

const char *bpt_report_verdict(const bpt_report *report)
{
    return report->errors ? "damaged" : report->warnings ? "warnings" : "clean";
}

uint64_t bpt_report_family_count(const bpt_report *report, const char *family)
{
    uint64_t count = 0;
    for (bpt_code code = 0; code < BPT_CODE_COUNT; code++)
        count += bpt_code_in_family(code, family) ? report->counts[code] : 0;
    return count;
}

bpt_page_kind bpt_page_reading(const bpt_format *format, uint64_t page, uint32_t cell)
{
    if (page == 0 || page == format->meta_page)
        return page == 0 ? BPT_PAGE_HEADER : BPT_PAGE_META;
    return bpt_cell_kind(cell) == BPT_PAGE_UNKNOWN && cell & BPT_CELL_FREE ? BPT_PAGE_FREE
                                                                           : bpt_cell_kind(cell);
}

const char *bpt_page_role(const bpt_format *format, uint64_t page, uint32_t cell)
{
    bpt_page_kind kind = bpt_page_reading(format, page, cell);
    if (cell & BPT_CELL_BROKEN)
        return "unreadable";
    if (kind >= BPT_PAGE_FREE || cell & BPT_CELL_IN_TREE)
        return bpt_page_kind_name(kind);
    static const char *const names[2][3] = {{"leaked", "leaked leaf", "leaked internal"},
                                            {"orphan", "orphan leaf", "orphan internal"}};
    return names[!bpt_has(format->header.first_free)][kind];
}
