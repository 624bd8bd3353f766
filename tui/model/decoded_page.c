/* The rows of the page pane. */
#include "model/decoded_page.h"
#include "detect/deletions.h"
#include "read/read.h"

static void identify(Sheet *sheet, const bpt_image *image, bpt_page_kind kind, const Survey *survey)
{
    const bpt_format *format = &image->format;
    uint32_t cell = survey_cell(survey, sheet->page);
    sheet->kind = kind ? kind : bpt_page_reading(format, sheet->page, cell);
    if (sheet->kind == BPT_PAGE_UNKNOWN)
        sheet->kind = bpt_page_best_guess(format, sheet->bytes, image->pages);
    sheet->role =
        survey ? bpt_page_role(format, sheet->page, cell) : bpt_page_kind_name(sheet->kind);
}

void sheet_load(Sheet *sheet, bpt_image *image, uint64_t page, bpt_page_kind kind,
                const Survey *survey, const uint8_t *old_bytes)
{
    const bpt_format *format = &image->format;
    sheet->page = page;
    bpt_image_read(image, page, sheet->bytes);
    identify(sheet, image, kind, survey);
    bpt_node leaf = bpt_node_view(format, sheet->bytes, sheet->kind == BPT_PAGE_LEAF);
    bpt_notice_reserved(image, &leaf);
    sheet->old_bytes = old_bytes;
    bpt_fields_of(&sheet->fields, format, sheet->bytes, sheet->kind);
    bpt_cut_fields(image, page, &sheet->fields);
    bpt_entry_table_of(&sheet->entries, &sheet->fields, format, sheet->bytes, image->pages);
    sheet->header_count = 0;
    for (const bpt_field *field = sheet->fields.items;
         field < sheet->fields.items + sheet->fields.count; field++)
        if (field->index < 0 && sheet->header_count < MAX_HEADER_LINES &&
            (field->type != BPT_FIELD_UNUSED || !sheet_is_node(sheet)))
            sheet->header[sheet->header_count++] = field;
    sheet->findings.count = 0;
    for (size_t i = 0; survey && i < survey->findings.count; i++)
        if (survey->findings.items[i].page == page)
            /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
            CLI_PUSH(sheet->findings, &survey->findings.items[i]);
}

size_t sheet_lines(const Sheet *sheet)
{
    return sheet->header_count + sheet->entries.rows;
}

size_t sheet_line_fields(const Sheet *sheet, size_t line, const bpt_field *const **fields)
{
    *fields = line < sheet->header_count ? &sheet->header[line]
                                         : sheet->entries.cells[line - sheet->header_count];
    return line < sheet->header_count ? 1 : sheet->entries.columns;
}

size_t sheet_line_at(const Sheet *sheet, uint32_t byte)
{
    const bpt_field *field = bpt_fields_at(&sheet->fields, byte);
    if (field && field->index >= 0)
        return sheet->header_count + (size_t)field->index;
    for (size_t line = 0; line < sheet->header_count; line++)
        if (sheet->header[line] == field)
            return line;
    return 0;
}

const bpt_finding *sheet_finding(const Sheet *sheet, const bpt_field *field)
{
    for (size_t i = 0; field && i < sheet->findings.count; i++)
        if ((uint32_t)sheet->findings.items[i]->byte - field->at < field->width)
            return sheet->findings.items[i];
    return NULL;
}

/* An insert shifts every later entry; only the entry with a new key or content is news. */
static bool entry_changed(const Sheet *sheet, const bpt_format *format, uint32_t index)
{
    bool is_leaf = sheet->kind == BPT_PAGE_LEAF;
    bpt_node now = bpt_node_view(format, sheet->bytes, is_leaf),
             old = bpt_node_view(format, sheet->old_bytes, is_leaf);
    if (!is_leaf) {
        int32_t was =
            bpt_node_find_child(&old, bpt_node_child(&now, index, UINT64_MAX).page, UINT64_MAX);
        return was < 0 || (index < now.count && ((uint32_t)was == old.count ||
                                                 !bpt_key_equal(bpt_node_key(&old, (uint32_t)was),
                                                                bpt_node_key(&now, index))));
    }
    for (uint32_t i = 0; i < old.count; i++)
        if (bpt_key_equal(bpt_node_key(&old, i), bpt_node_key(&now, index)))
            return !bpt_bytes_equal(bpt_node_record(&old, i), bpt_node_record(&now, index));
    return true;
}

bool sheet_field_changed(const Sheet *sheet, const bpt_format *format, const bpt_field *field)
{
    if (!field || !sheet->old_bytes)
        return false;
    if (field->index >= 0)
        return entry_changed(sheet, format, (uint32_t)field->index);
    return memcmp(sheet->bytes + field->at, sheet->old_bytes + field->at, field->width) != 0;
}
