/* Listing a page's fields. */
#include "bpt/field.h"
#include "format/deleted.h"
#include "format/has.h"
#include "format/members.h"

#include <stdlib.h>

static void add(bpt_fields *fields, bpt_field field)
{
    if (field.width && fields->count < BPT_COUNT(fields->items))
        fields->items[fields->count++] = field;
}

static void add_spot(bpt_fields *fields, const char *name, bpt_spot spot, bpt_field_type type)
{
    add(fields, (bpt_field){name, -1, spot.at, spot.width, type});
}

static void add_meta(bpt_fields *fields, const bpt_header_layout *header)
{
    add_spot(fields, "relation", header->relation_name, BPT_FIELD_VALUE);
    add_spot(fields, "attribute_offset", header->attribute_offset, BPT_FIELD_NUMBER);
    add_spot(fields, "key_type", header->key_type_code, BPT_FIELD_NUMBER);
    add_spot(fields, "root", header->root, BPT_FIELD_POINTER);
    add_spot(fields, "root_is_leaf", header->root_is_leaf, BPT_FIELD_NUMBER);
    add_spot(fields, "height", header->height, BPT_FIELD_NUMBER);
}

static void add_header(bpt_fields *fields, const bpt_format *format)
{
    add_spot(fields, "magic", format->header.magic, BPT_FIELD_NUMBER);
    add_spot(fields, "first_free", format->header.first_free, BPT_FIELD_POINTER);
    add_spot(fields, "page_count", format->header.page_count, BPT_FIELD_NUMBER);
    if (format->base != BPT_BADGER) {
        add_meta(fields, &format->header);
        return;
    }
    add_spot(fields, "first_used", (bpt_spot){4, 4}, BPT_FIELD_NUMBER);
    add_spot(fields, "free_count", (bpt_spot){8, 4}, BPT_FIELD_NUMBER);
    add_spot(fields, "first_free", (bpt_spot){12, 4}, BPT_FIELD_NUMBER);
}

static void add_record(bpt_fields *fields, const bpt_node *leaf, uint32_t slot)
{
    const bpt_format *format = leaf->format;
    int32_t index = (int32_t)slot;
    uint32_t item = bpt_column_at(leaf->layout->items, slot);
    if (format->base == BPT_BADGER) {
        add(fields, (bpt_field){"rid_page", index, item, 4, BPT_FIELD_SLOT});
        add(fields, (bpt_field){"rid_slot", index, item + 4, 2, BPT_FIELD_SLOT});
        add(fields, (bpt_field){"padding", index, item + 6, 2, BPT_FIELD_UNUSED});
        return;
    }
    if (format->base == BPT_SLOTTED) {
        add(fields, (bpt_field){"size", index, item, 2, BPT_FIELD_SLOT});
        add(fields, (bpt_field){"offset", index, item + 2, 2, BPT_FIELD_SLOT});
        add(fields, (bpt_field){"transaction", index, item + 4, leaf->layout->items.width - 4,
                                BPT_FIELD_SLOT});
    }
    if (bpt_has_deletion_flags(format))
        add(fields, (bpt_field){"deleted", index, bpt_deletion_flag(format, slot).at, 1,
                                BPT_FIELD_DELETED});
    bpt_extent extent = bpt_node_extent(leaf, slot);
    if (bpt_node_value(leaf, slot).data)
        add(fields, (bpt_field){"value", index, extent.at, extent.size, BPT_FIELD_VALUE});
}

static void add_members(bpt_fields *fields, const bpt_node_members *members)
{
    static const char *const tag_names[BPT_MAX_TAGS] = {"tag", "tag2", "tag3"};
    for (bpt_member member = 0; member < BPT_MEMBER_COUNT; member++)
        add_spot(fields, bpt_member_name(member), members->links[member], BPT_FIELD_POINTER);
    for (size_t i = 0; i < BPT_MAX_TAGS; i++) {
        const bpt_tag *tag = &members->tags[i];
        add_spot(fields, tag_names[i], (bpt_spot){tag->spot.at, tag->spot.width * tag->repeats},
                 tag->repeats > 1 ? BPT_FIELD_UNUSED : BPT_FIELD_NUMBER);
    }
}

static void add_node(bpt_fields *fields, const bpt_node *node)
{
    const bpt_format *format = node->format;
    const bpt_column keys = node->layout->keys, items = node->layout->items;
    bpt_key mark;
    bool by_key = bpt_unused_key(format, node->is_leaf, &mark);
    add_members(fields, bpt_members_of(node));
    add_spot(fields, "parent", format->parent, BPT_FIELD_POINTER);
    add_spot(fields, "is_leaf", format->is_leaf, BPT_FIELD_NUMBER);
    add_spot(fields, "count", node->layout->count, BPT_FIELD_NUMBER);
    if (node->is_leaf) {
        add_spot(fields, "free_space", format->free_space, BPT_FIELD_NUMBER);
        add_spot(fields, "sibling", format->sibling, BPT_FIELD_POINTER);
    } else {
        add_spot(fields, "level", format->level, BPT_FIELD_NUMBER);
    }
    for (uint32_t i = 0; i < node->count; i++) {
        add(fields,
            (bpt_field){"key", (int32_t)i, bpt_column_at(keys, i), keys.width, BPT_FIELD_KEY});
        if (node->is_leaf)
            add_record(fields, node, i);
    }
    if (!bpt_has(node->layout->count) && node->count < node->layout->capacity)
        add_spot(fields, "end_mark",
                 by_key ? (bpt_spot){bpt_column_at(keys, node->count), keys.width}
                        : (bpt_spot){bpt_column_at(items, node->count + !node->is_leaf), 4},
                 by_key ? BPT_FIELD_KEY : BPT_FIELD_NUMBER);
    for (uint32_t i = 0; !node->is_leaf && i <= node->count; i++)
        add(fields, (bpt_field){"child", (int32_t)i, bpt_column_at(items, i), items.width,
                                BPT_FIELD_POINTER});
}

static int compare_fields(const void *left, const void *right)
{
    const bpt_field *a = left, *b = right;
    if (a->at != b->at)
        return a->at < b->at ? -1 : 1;
    return a->index - b->index;
}

static const char *unused_name(const bpt_format *format, bpt_page_kind kind, uint32_t at,
                               bool first_in_body)
{
    if (kind != BPT_PAGE_LEAF && kind != BPT_PAGE_INTERNAL)
        return kind == BPT_PAGE_HEADER || kind == BPT_PAGE_META ? "reserved" : "unused";
    if (at < format->body)
        return "reserved";
    if (kind == BPT_PAGE_LEAF && format->base == BPT_SLOTTED)
        return first_in_body ? "gap" : "hole";
    return "unused";
}

static void name_the_rest(bpt_fields *fields, const bpt_format *format, bpt_page_kind kind)
{
    uint32_t named = fields->count, covered = 0;
    uint32_t length = bpt_page_length(format, kind != BPT_PAGE_HEADER);
    bool before_values = true;
    qsort(fields->items, named, sizeof *fields->items, compare_fields);
    for (uint32_t i = 0; i <= named; i++) {
        bpt_field next = i < named ? fields->items[i] : (bpt_field){.at = length};
        if (next.at > covered)
            add_spot(fields, unused_name(format, kind, covered, before_values),
                     (bpt_spot){covered, next.at - covered}, BPT_FIELD_UNUSED);
        covered = (uint32_t)bpt_max(covered, next.at + next.width);
        before_values &= next.type != BPT_FIELD_VALUE;
    }
    qsort(fields->items, fields->count, sizeof *fields->items, compare_fields);
}

void bpt_fields_of(bpt_fields *fields, const bpt_format *format, const uint8_t *page,
                   bpt_page_kind kind)
{
    fields->count = 0;
    if (kind == BPT_PAGE_HEADER) {
        add_header(fields, format);
    } else if (kind == BPT_PAGE_META) {
        add_meta(fields, &format->header);
    } else if (kind == BPT_PAGE_FREE) {
        add_spot(fields, "next_free", bpt_next_free_spot(format), BPT_FIELD_POINTER);
    } else if (kind != BPT_PAGE_UNKNOWN) {
        bpt_node node = bpt_node_view(format, page, kind == BPT_PAGE_LEAF);
        add_node(fields, &node);
    }
    name_the_rest(fields, format, kind);
}

const bpt_field *bpt_fields_named(const bpt_fields *fields, const char *name)
{
    for (uint32_t i = 0; i < fields->count; i++)
        if (strcmp(bpt_field_name(&fields->items[i]).text, name) == 0)
            return &fields->items[i];
    return NULL;
}

const bpt_field *bpt_fields_at(const bpt_fields *fields, uint32_t offset)
{
    for (uint32_t i = fields->count; i-- > 0;) {
        const bpt_field *field = &fields->items[i];
        if (field->at <= offset && offset - field->at < field->width)
            return field;
    }
    return NULL;
}

char bpt_fields_symbol(const bpt_fields *fields, uint32_t start, uint32_t end)
{
    static const char symbols[] = ".Hkv";
    uint64_t shares[4] = {0};
    size_t best = 0;
    for (const bpt_field *field = fields->items;
         field < fields->items + fields->count && field->at < end; field++) {
        bool is_value = field->type == BPT_FIELD_VALUE || strncmp(field->name, "rid", 3) == 0;
        bool is_unused = field->type == BPT_FIELD_UNUSED && strcmp(field->name, "reserved") != 0;
        size_t kind = is_unused                                              ? 0
                      : field->index < 0 || field->type == BPT_FIELD_DELETED ? 1
                      : is_value                                             ? 3
                                                                             : 2;
        if (field->at + field->width > start)
            shares[kind] += bpt_min(end, field->at + field->width) - bpt_max(start, field->at);
    }
    /* Anything at all shows against unused bytes. */
    for (size_t kind = 1; kind < BPT_COUNT(shares); kind++)
        best = shares[kind] > (best ? shares[best] : 0) ? kind : best;
    return symbols[best];
}
