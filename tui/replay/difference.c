/* Two runs of one engine leave other junk in every unused byte, so pages are compared by field. */
#include "replay/frame.h"

#include "bpt/field.h"

enum {
    MAX_CHANGES = 4096
};

typedef struct {
    bpt_image *before;
    const bpt_report *old_report, *report;
    StepView *view;
    bpt_fields fields;
    uint8_t old_bytes[BPT_MAX_PAGE];
} PageComparison;

static bpt_bytes meaning_of(const bpt_format *format, const bpt_field *field, const uint8_t *page)
{
    bpt_bytes bytes = {page + field->at, field->type == BPT_FIELD_UNUSED ? 0 : field->width};
    return field->type == BPT_FIELD_VALUE ? bpt_value_text(format, bytes) : bytes;
}

static bool differs(PageComparison *comparison, uint64_t page, const uint8_t *bytes)
{
    const bpt_format *format = &comparison->view->format;
    const bpt_fields *fields = &comparison->fields;
    bool is_new = !comparison->before || page >= comparison->before->pages;
    bpt_page_kind kind =
        bpt_page_reading(format, page, bpt_pagemap_get(&comparison->report->map, page));
    if (is_new)
        return kind != BPT_PAGE_FREE && kind != BPT_PAGE_UNKNOWN;
    if (kind != bpt_page_reading(format, page, bpt_pagemap_get(&comparison->old_report->map, page)))
        return true;
    if (kind == BPT_PAGE_UNKNOWN || memcmp(bytes, comparison->old_bytes, format->page_size) == 0)
        return false;
    bpt_fields_of(&comparison->fields, format, bytes, kind);
    for (const bpt_field *field = fields->items; field < fields->items + fields->count; field++)
        if (!bpt_bytes_equal(meaning_of(format, field, bytes),
                             meaning_of(format, field, comparison->old_bytes)))
            return true;
    return false;
}

static bool compare_page(void *context, uint64_t page, const uint8_t *bytes)
{
    PageComparison *comparison = context;
    if (comparison->before)
        bpt_image_read(comparison->before, page, comparison->old_bytes);
    if (differs(comparison, page, bytes))
        step_view_note_change(comparison->view, page, comparison->old_bytes);
    return comparison->view->changes.count < MAX_CHANGES;
}

void note_differences(bpt_image *before, const bpt_report *old_report, bpt_image *after,
                      const bpt_report *report, StepView *view)
{
    PageComparison *comparison = cli_need(calloc(1, sizeof *comparison));
    comparison->before = before;
    comparison->old_report = old_report;
    comparison->report = report;
    comparison->view = view;
    bpt_image_scan(after, 0, after->pages, compare_page, comparison);
    step_view_say_changes(view, before ? before->pages : after->pages, after->pages);
    free(comparison);
}
