/* Which of a node's live bytes a short last page lacks. */
#include "read/read.h"

#include "format/has.h"

enum {
    COLUMN_COUNT_AT = 24
};

uint32_t bpt_bytes_present(const bpt_image *image, uint64_t page)
{
    uint64_t start = bpt_page_offset(&image->format, page);
    return (uint32_t)bpt_min(bpt_page_length(&image->format, page),
                             image->file.size - bpt_min(start, image->file.size));
}

void bpt_cut_fields(const bpt_image *image, uint64_t page, bpt_fields *fields)
{
    uint32_t present = bpt_bytes_present(image, page),
             length = bpt_page_length(&image->format, page), kept = 0;
    if (present == length)
        return;
    for (uint32_t i = 0; i < fields->count; i++) {
        bpt_field field = fields->items[i];
        bool divides = field.type == BPT_FIELD_VALUE || field.type == BPT_FIELD_UNUSED;
        if (divides && field.at < present)
            field.width = (uint32_t)bpt_min(field.width, present - field.at);
        if (field.at + field.width <= present)
            fields->items[kept++] = field;
    }
    fields->count = (uint32_t)bpt_min(kept + 1, BPT_COUNT(fields->items));
    fields->items[fields->count - 1] =
        (bpt_field){"missing", -1, present, length - present, BPT_FIELD_MISSING};
}

uint32_t bpt_value_columns(bpt_image *image)
{
    uint8_t field[sizeof(uint32_t)];
    bpt_file_read(&image->file, COLUMN_COUNT_AT, field, sizeof field);
    uint32_t columns = bpt_get32(field) - 1; /* the key is one of them */
    return columns <= BPT_FIXED_VALUE / sizeof(uint64_t) ? columns : 0;
}

/* An engine that writes field by field leaves out the padding behind the last value. */
static bool lacks_only_padding(bpt_image *image, const bpt_node *leaf, uint32_t index,
                               uint32_t present)
{
    bpt_extent extent = bpt_node_extent(leaf, index);
    if (!bpt_has_padded_values(leaf->format) || extent.at >= present)
        return false;
    uint32_t columns = bpt_value_columns(image);
    if (columns)
        return extent.at + columns * sizeof(uint64_t) <= present;
    return memchr(leaf->bytes + extent.at, 0, present - extent.at) != NULL;
}

static bool column_has(bpt_column column, uint32_t index, uint32_t present)
{
    return bpt_column_at(column, index) + column.width <= present;
}

static bool entry_is_whole(bpt_image *image, const bpt_node *node, uint32_t index, uint32_t present)
{
    return column_has(node->layout->keys, index, present) &&
           (column_has(node->layout->items, index + !node->is_leaf, present) ||
            (node->is_leaf && lacks_only_padding(image, node, index, present)));
}

/* Without its count, or the mark behind its last entry, a node may have had any number. */
static bool end_is_missing(const bpt_node *node, uint32_t present)
{
    bpt_spot count = node->layout->count;
    if (bpt_has(count))
        return count.at + count.width > present;
    return node->count < node->layout->capacity &&
           !(node->format->key_ends_entries
                 ? column_has(node->layout->keys, node->count, present)
                 : column_has(node->layout->items, node->count + !node->is_leaf, present));
}

static bool lacks_value_or_link(const bpt_node *leaf, uint32_t present)
{
    bpt_spot sibling = leaf->format->sibling;
    for (uint32_t i = 0; bpt_is_slotted_leaf(leaf) && i < leaf->count; i++) {
        bpt_extent extent = bpt_node_extent(leaf, i);
        if (extent.at + extent.size > present)
            return true;
    }
    return leaf->count > 0 && sibling.at + sibling.width > present;
}

void bpt_apply_cut(bpt_image *image, uint64_t page, bpt_node *node)
{
    uint32_t present = page + 1 == image->pages ? bpt_bytes_present(image, page) : BPT_MAX_PAGE,
             whole = 0;
    if (present >= image->format.page_size || node->count != node->stored_count)
        return;
    while (whole < node->count && entry_is_whole(image, node, whole, present))
        whole++;
    bool lacks_entries = whole < node->count || end_is_missing(node, present);
    node->count = node->stored_count = whole;
    node->missing = image->format.page_size - present;
    node->cut = lacks_entries                                         ? BPT_CUT_ENTRIES
                : node->is_leaf && lacks_value_or_link(node, present) ? BPT_CUT_FIELDS
                                                                      : BPT_CUT_NOTHING;
}

bpt_node bpt_image_node(bpt_image *image, uint64_t page, const uint8_t *bytes, bool is_leaf)
{
    bpt_node node = bpt_node_view(&image->format, bytes, is_leaf);
    bpt_apply_cut(image, page, &node);
    return node;
}
