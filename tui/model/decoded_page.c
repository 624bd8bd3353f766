/* The rows of the page pane. */
#include "model/decoded_page.h"
#include "detect/deletions.h"
#include "read/read.h"

static void identify(DecodedPage *decoded, const bpt_image *image, bpt_page_kind kind,
                     const FileCheck *check)
{
    const bpt_format *format = &image->format;
    uint32_t cell = checked_cell(check, decoded->page);
    decoded->kind = kind ? kind : bpt_page_reading(format, decoded->page, cell);
    if (decoded->kind == BPT_PAGE_UNKNOWN)
        decoded->kind = bpt_page_best_guess(format, decoded->bytes, image->pages);
    decoded->role =
        check ? bpt_page_role(format, decoded->page, cell) : bpt_page_kind_name(decoded->kind);
}

void decode_page(DecodedPage *decoded, bpt_image *image, uint64_t page, bpt_page_kind kind,
                 const FileCheck *check, const uint8_t *old_bytes)
{
    const bpt_format *format = &image->format;
    decoded->page = page;
    bpt_image_read(image, page, decoded->bytes);
    identify(decoded, image, kind, check);
    bpt_node leaf = bpt_node_view(format, decoded->bytes, decoded->kind == BPT_PAGE_LEAF);
    bpt_notice_reserved(image, &leaf);
    decoded->old_bytes = old_bytes;
    bpt_fields_of(&decoded->fields, format, decoded->bytes, decoded->kind);
    bpt_cut_fields(image, page, &decoded->fields);
    bpt_entry_table_of(&decoded->entries, &decoded->fields, format, decoded->bytes, image->pages);
    decoded->header_count = 0;
    for (const bpt_field *field = decoded->fields.items;
         field < decoded->fields.items + decoded->fields.count; field++)
        if (field->index < 0 && decoded->header_count < MAX_HEADER_LINES &&
            (field->type != BPT_FIELD_UNUSED || !decoded_is_node(decoded)))
            decoded->header[decoded->header_count++] = field;
    decoded->findings.count = 0;
    for (size_t i = 0; check && i < check->findings.count; i++)
        if (check->findings.items[i].page == page)
            /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
            CLI_PUSH(decoded->findings, &check->findings.items[i]);
}

size_t decoded_lines(const DecodedPage *decoded)
{
    return decoded->header_count + decoded->entries.rows;
}

size_t decoded_line_fields(const DecodedPage *decoded, size_t line, const bpt_field *const **fields)
{
    *fields = line < decoded->header_count ? &decoded->header[line]
                                           : decoded->entries.cells[line - decoded->header_count];
    return line < decoded->header_count ? 1 : decoded->entries.columns;
}

size_t decoded_line_at(const DecodedPage *decoded, uint32_t byte)
{
    const bpt_field *field = bpt_fields_at(&decoded->fields, byte);
    if (field && field->index >= 0)
        return decoded->header_count + (size_t)field->index;
    for (size_t line = 0; line < decoded->header_count; line++)
        if (decoded->header[line] == field)
            return line;
    return 0;
}

const bpt_finding *decoded_finding(const DecodedPage *decoded, const bpt_field *field)
{
    for (size_t i = 0; field && i < decoded->findings.count; i++)
        if ((uint32_t)decoded->findings.items[i]->byte - field->at < field->width)
            return decoded->findings.items[i];
    return NULL;
}

/* An insert shifts every later entry; only the entry with a new key or content is news. */
static bool entry_changed(const DecodedPage *decoded, const bpt_format *format, uint32_t index)
{
    bool is_leaf = decoded->kind == BPT_PAGE_LEAF;
    bpt_node now = bpt_node_view(format, decoded->bytes, is_leaf),
             old = bpt_node_view(format, decoded->old_bytes, is_leaf);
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

bool decoded_field_changed(const DecodedPage *decoded, const bpt_format *format,
                           const bpt_field *field)
{
    if (!field || !decoded->old_bytes)
        return false;
    if (field->index >= 0)
        return entry_changed(decoded, format, (uint32_t)field->index);
    return memcmp(decoded->bytes + field->at, decoded->old_bytes + field->at, field->width) != 0;
}
