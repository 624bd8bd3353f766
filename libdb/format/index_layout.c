/* Where the fields of an index node lie, for each layout. */
#include "format/index_layout.h"

#define NONE BPT_NO_FIELD

enum {
    PREAMBLE = 16,
    POINTER_SIZE = 4,
    STORED_RECORD_ID = 8
};

static const struct {
    const char *families;
    bpt_key_type key_type;
    bpt_leaf_offsets offsets;
} leaves[] = {
    {"SD", BPT_KEY_I32, {682, NONE, 0, 2728, 8184}},
    {"SD", BPT_KEY_DOUBLE, {511, NONE, 0, 4088, 8176}},
    {"SD", BPT_KEY_STRING, {454, NONE, 0, 4540, 8172}},
    {"A", BPT_KEY_I32, {681, 0, 4, 2728, 8176}},
    {"KL", BPT_KEY_I32, {682, 0, 4, 2732, 8188}},
    {"AL", BPT_KEY_DOUBLE, {511, 0, 8, 4096, 8184}},
    {"AL", BPT_KEY_STRING, {454, 0, 4, 4544, 8176}},
    {"B", BPT_KEY_I32, {682, 2728, 0, 2732, 8188}},
    {"G", BPT_KEY_I32, {682, 8184, 0, 2728, 8188}},
    {"G", BPT_KEY_DOUBLE, {511, 8176, 0, 4088, 8180}},
    {"G", BPT_KEY_STRING, {454, 8172, 0, 4540, 8176}},
    {"H", BPT_KEY_I32, {682, 8188, 0, 2728, 8184}},
    {"H", BPT_KEY_DOUBLE, {511, 8180, 0, 4088, 8176}},
    {"H", BPT_KEY_STRING, {454, 8176, 0, 4540, 8172}},
};

static const struct {
    const char *families;
    bpt_key_type key_type;
    bpt_internal_offsets offsets;
} internals[] = {
    {"SD", BPT_KEY_I32, {1023, 0, NONE, 4, 4096}},
    {"SD", BPT_KEY_DOUBLE, {681, 0, NONE, 8, 5456}},
    {"SD", BPT_KEY_STRING, {584, 0, NONE, 4, 5844}},
    {"AB", BPT_KEY_I32, {1022, 0, 4, 8, 4096}},
    {"A", BPT_KEY_DOUBLE, {680, 0, 4, 8, 5448}},
    {"A", BPT_KEY_STRING, {584, 0, 4, 8, 5848}},
    {"G", BPT_KEY_I32, {1022, 0, 4092, 4, 4096}},
    {"G", BPT_KEY_DOUBLE, {680, 0, 5448, 8, 5452}},
    {"G", BPT_KEY_STRING, {584, 0, 5844, 4, 5848}},
    {"H", BPT_KEY_I32, {1022, 0, 8184, 4, 4092}},
    {"H", BPT_KEY_DOUBLE, {681, 0, 8184, 8, 5456}},
    {"H", BPT_KEY_STRING, {584, 0, 8184, 4, 5844}},
    /* K's struct has room for 1023 keys, but the last child would lie outside the page. */
    {"K", BPT_KEY_I32, {1022, 4, 0, 8, 4100}},
    {"L", BPT_KEY_I32, {1022, 4, 0, 8, 4096}},
    {"L", BPT_KEY_DOUBLE, {680, 4, 0, 8, 5448}},
    {"L", BPT_KEY_STRING, {584, 4, 0, 8, 5848}},
};

static bpt_spot word_at(int32_t offset)
{
    return offset == NONE ? (bpt_spot){0, 0} : (bpt_spot){(uint32_t)offset, 4};
}

static bpt_column array_at(int32_t offset, uint32_t width)
{
    return (bpt_column){(uint32_t)offset, width, width};
}

void bpt_index_set_leaf(bpt_format *format, bpt_leaf_offsets offsets)
{
    format->sibling = word_at(offsets.sibling);
    format->leaf = (bpt_node_layout){
        .capacity = (uint32_t)offsets.capacity,
        .count = word_at(offsets.count),
        .keys = array_at(offsets.keys, bpt_key_width(format->key_type)),
        .items = array_at(offsets.record_ids, STORED_RECORD_ID),
    };
}

void bpt_index_set_internal(bpt_format *format, bpt_internal_offsets offsets)
{
    format->level = word_at(offsets.level);
    format->internal = (bpt_node_layout){
        .capacity = (uint32_t)offsets.capacity,
        .count = word_at(offsets.count),
        .keys = array_at(offsets.keys, bpt_key_width(format->key_type)),
        .items = array_at(offsets.children, POINTER_SIZE),
    };
}

void bpt_format_place_meta(bpt_format *format, uint32_t name_at)
{
    uint32_t numbers = name_at ? 24 : 20;
    format->header = (bpt_header_layout){
        .page_count = {0, 4},
        .relation_name = {name_at, BPT_RELATION_NAME_SIZE},
        .attribute_offset = {numbers, 4},
        .key_type_code = {numbers + 4, 4},
        .root = {numbers + 8, 4},
    };
    if (name_at || format->family == 'K')
        format->header.root_is_leaf = (bpt_spot){name_at ? 0 : 32, 1};
}

bool bpt_format_index(bpt_format *format, char family, bpt_key_type key_type)
{
    *format = (bpt_format){
        .base = BPT_BADGER,
        .family = family,
        .key_type = key_type,
        .page_size = BPT_MAX_PAGE,
        .header_size = PREAMBLE,
        .meta_page = 1,
        .pointer_width = POINTER_SIZE,
        .pointer_unit = 1,
        .key_ends_entries = family == 'D',
        .inclusive_separators = true,
        .root_never_leaf = strchr("BGH", family) != NULL,
        .new_file_pages = 2,
    };
    bpt_format_place_meta(format, family == 'L');
    for (size_t i = 0; i < BPT_COUNT(leaves); i++)
        if (leaves[i].key_type == key_type && strchr(leaves[i].families, family))
            bpt_index_set_leaf(format, leaves[i].offsets);
    for (size_t i = 0; i < BPT_COUNT(internals); i++)
        if (internals[i].key_type == key_type && strchr(internals[i].families, family))
            bpt_index_set_internal(format, internals[i].offsets);
    return family && format->leaf.capacity && format->internal.capacity;
}

static bool layout_fits(const bpt_node_layout *layout, uint32_t items, bpt_spot other)
{
    const bpt_spot parts[] = {
        layout->count,
        other,
        {layout->keys.at, layout->keys.width * layout->capacity},
        {layout->items.at, layout->items.width * items},
    };
    if (layout->capacity < 2 || !bpt_has(other))
        return false;
    for (size_t i = 0; i < BPT_COUNT(parts); i++) {
        if ((uint64_t)parts[i].at + parts[i].width > BPT_MAX_PAGE)
            return false;
        for (size_t j = 0; j < i; j++)
            if (bpt_max(parts[i].at, parts[j].at) <
                bpt_min(parts[i].at + parts[i].width, parts[j].at + parts[j].width))
                return false;
    }
    return true;
}

bpt_status bpt_index_validate(const bpt_format *format, bpt_error *error)
{
    bool leaf_fits = layout_fits(&format->leaf, format->leaf.capacity, format->sibling);
    if (leaf_fits && layout_fits(&format->internal, format->internal.capacity + 1, format->level))
        return BPT_OK;
    return bpt_fail(error, BPT_INVALID,
                    "the %s offsets overlap, leave the 8192-byte page or hold fewer than 2 keys",
                    leaf_fits ? "internal" : "leaf");
}
