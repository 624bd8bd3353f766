/* Comparing pages field by field. Fields are matched by name, since entries move about. */
#include "bpt/field.h"
#include "compare/checked.h"

#include <stdlib.h>

typedef struct {
    bpt_image *image;
    bpt_report report; /* unless the caller has one */
    const bpt_pagemap *map;
    bpt_fields fields;
    uint8_t bytes[BPT_MAX_PAGE];
    uint64_t data_start, data_end; /* the stretch at or after the current page that is no hole */
} ComparedPage;

static int compare_names(const void *left, const void *right)
{
    const bpt_field *a = left, *b = right;
    if (a->index != b->index)
        return a->index - b->index;
    int32_t order = strcmp(a->name, b->name);
    return order || a->type != BPT_FIELD_UNUSED ? order : (int32_t)a->at - (int32_t)b->at;
}

static bpt_bytes bytes_of(const ComparedPage *side, const bpt_field *field)
{
    if (field->type == BPT_FIELD_DELETED) /* its byte holds other flags too */
        return bpt_bytes_of(bpt_field_is_set(field, &side->image->format, side->bytes) ? "1" : "");
    return (bpt_bytes){side->bytes + field->at, field->width};
}

/* Returns whether it reported a difference. Either field may be NULL. */
static bool compare_field(const ComparedPage *sides, const bpt_field *const *fields,
                          bpt_field_change *change, const bpt_change_listener *listener)
{
    const bpt_field *named = fields[0] ? fields[0] : fields[1];
    bool in_both = fields[0] && fields[1];
    if (!named || (in_both &&
                   bpt_bytes_equal(bytes_of(&sides[0], fields[0]), bytes_of(&sides[1], fields[1]))))
        return false;
    if (named->type == BPT_FIELD_UNUSED &&
        (!in_both || strcmp(named->name, "reserved") != 0 || fields[0]->width != fields[1]->width))
        return false;
    change->field = bpt_field_name(named);
    for (size_t i = 0; i < 2; i++)
        change->values[i] = fields[i] ? bpt_field_word(fields[i], &sides[i].image->format,
                                                       sides[i].bytes, sides[i].image->pages)
                                      : (bpt_word){""};
    if (strcmp(change->values[0].text, change->values[1].text) == 0)
        bpt_append(change->values[1].text, sizeof change->values[1].text, " (other bytes)");
    listener->on_field(listener->context, change);
    return true;
}

static void compare_fields(ComparedPage *sides, bpt_field_change *change,
                           const bpt_change_listener *listener)
{
    uint32_t next[2] = {0, 0};
    bool reported = false;
    for (ComparedPage *side = sides; side < sides + 2; side++) {
        const bpt_format *format = &side->image->format;
        bpt_fields_of(
            &side->fields, format, side->bytes,
            bpt_page_reading(format, change->page, bpt_pagemap_get(side->map, change->page)));
        qsort(side->fields.items, side->fields.count, sizeof(bpt_field), compare_names);
    }
    while (next[0] < sides[0].fields.count || next[1] < sides[1].fields.count) {
        const bpt_field *a = &sides[0].fields.items[next[0]], *b = &sides[1].fields.items[next[1]];
        int32_t order = next[0] == sides[0].fields.count   ? 1
                        : next[1] == sides[1].fields.count ? -1
                                                           : compare_names(a, b);
        reported |= compare_field(
            sides, (const bpt_field *[]){order <= 0 ? a : NULL, order >= 0 ? b : NULL}, change,
            listener);
        next[0] += order <= 0;
        next[1] += order >= 0;
    }
    if (!reported) {
        *change = (bpt_field_change){change->page,
                                     {change->roles[0], change->roles[1]},
                                     {"unused"},
                                     {{"some bytes"}, {"others"}}};
        listener->on_field(listener->context, change);
    }
}

static void compare_page(ComparedPage *sides, uint64_t page, const bpt_change_listener *listener)
{
    bpt_field_change change = {.page = page};
    for (size_t i = 0; i < 2; i++) {
        bpt_image *image = sides[i].image;
        bpt_image_read(image, page, sides[i].bytes);
        change.roles[i] = page < image->pages ? bpt_page_role(&image->format, page,
                                                              bpt_pagemap_get(sides[i].map, page))
                                              : "absent";
    }
    bool in_both = page < sides[0].image->pages && page < sides[1].image->pages;
    bool same_bytes = memcmp(sides[0].bytes, sides[1].bytes, sides[0].image->format.page_size) == 0;
    if (in_both && !same_bytes)
        compare_fields(sides, &change, listener);
    else if (strcmp(change.roles[0], change.roles[1]) != 0)
        listener->on_field(listener->context, &change);
}

static uint64_t next_data_page(ComparedPage *side, uint64_t page)
{
    const bpt_format *format = &side->image->format;
    uint64_t offset = bpt_page_offset(format, page);
    if (offset >= side->data_end) {
        side->data_start = offset;
        if (!bpt_file_next_data(&side->image->file, &side->data_start, &side->data_end))
            side->data_start = side->data_end = INT64_MAX;
    }
    return bpt_max(page, bpt_page_at(format, side->data_start));
}

static bpt_status compare_all(ComparedPage *sides, const bpt_change_listener *listener,
                              bpt_error *error)
{
    uint64_t end = bpt_max(sides[0].image->pages, sides[1].image->pages);
    for (ComparedPage *side = sides; side < sides + 2; side++) {
        if (side->map)
            continue;
        BPT_TRY(bpt_check(side->image, NULL, &side->report, error));
        side->map = &side->report.map;
    }
    for (uint64_t page = 0;
         (page = bpt_min(next_data_page(&sides[0], page), next_data_page(&sides[1], page))) < end;
         page++)
        compare_page(sides, page, listener);
    BPT_TRY(bpt_file_status(&sides[0].image->file, error));
    return bpt_file_status(&sides[1].image->file, error);
}

bpt_status bpt_compare_checked_pages(bpt_image *first, const bpt_report *report, bpt_image *second,
                                     const bpt_change_listener *listener, bpt_error *error)
{
    if (first->format.page_size != second->format.page_size)
        return bpt_fail(error, BPT_INVALID, "%s and %s have different page sizes", first->file.path,
                        second->file.path);
    ComparedPage *sides = calloc(2, sizeof *sides);
    if (!sides)
        return bpt_fail_memory(error);
    sides[0].image = first;
    sides[0].map = report ? &report->map : NULL;
    sides[1].image = second;
    bpt_status status = compare_all(sides, listener, error);
    bpt_report_free(&sides[0].report);
    bpt_report_free(&sides[1].report);
    free(sides);
    return status;
}

bpt_status bpt_compare_pages(bpt_image *first, bpt_image *second,
                             const bpt_change_listener *listener, bpt_error *error)
{
    return bpt_compare_checked_pages(first, NULL, second, listener, error);
}
