/* Where the fields of an index node lie, for each layout. */
#include "format/index_layout.h"

#include "format/has.h"
#include "format/members.h"

#define NONE (-1)

enum {
    PREAMBLE = 16,
    POINTER_SIZE = 4,
    STORED_RECORD_ID = 8
};

typedef struct {
    int32_t capacity, count, keys, record_ids, sibling;
} LeafOffsets;

typedef struct {
    int32_t capacity, level, count, keys, children;
} InternalOffsets;

static const struct {
    const char *families;
    bpt_key_type key_type;
    LeafOffsets offsets;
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
    InternalOffsets offsets;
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

static void set_leaf(bpt_format *format, LeafOffsets offsets)
{
    format->sibling = word_at(offsets.sibling);
    format->leaf = (bpt_node_layout){
        .capacity = (uint32_t)offsets.capacity,
        .count = word_at(offsets.count),
        .keys = array_at(offsets.keys, bpt_key_width(format->key_type)),
        .items = array_at(offsets.record_ids, STORED_RECORD_ID),
    };
}

static void set_internal(bpt_format *format, InternalOffsets offsets)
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
        .level_rule = {.lowest = 1},
    };
    bpt_format_place_meta(format, family == 'L');
    for (size_t i = 0; i < BPT_COUNT(leaves); i++)
        if (leaves[i].key_type == key_type && strchr(leaves[i].families, family))
            set_leaf(format, leaves[i].offsets);
    for (size_t i = 0; i < BPT_COUNT(internals); i++)
        if (internals[i].key_type == key_type && strchr(internals[i].families, family))
            set_internal(format, internals[i].offsets);
    return family && format->leaf.capacity && format->internal.capacity;
}

bool bpt_meta_is_usual(const bpt_format *format)
{
    const bpt_header_layout *have = &format->header;
    bpt_format usual = *format;
    bpt_format_place_meta(&usual, have->relation_name.at == 1);
    return have->relation_name.at == usual.header.relation_name.at &&
           have->attribute_offset.at == usual.header.attribute_offset.at &&
           have->key_type_code.at == usual.header.key_type_code.at &&
           have->root.at == usual.header.root.at;
}

static uint32_t cells_in_page(const bpt_format *format, bpt_column column)
{
    return column.at < format->page_size ? (format->page_size - column.at) / column.stride : 0;
}

void bpt_index_set_capacity(bpt_format *format, bool is_leaf, uint32_t declared)
{
    bpt_node_layout *layout = is_leaf ? &format->leaf : &format->internal;
    uint32_t items = cells_in_page(format, layout->items);
    uint64_t room =
        bpt_min(cells_in_page(format, layout->keys), is_leaf || !items ? items : items - 1);
    layout->capacity = (uint32_t)bpt_min(declared, room);
    format->members[is_leaf].declared = declared > room ? declared : 0;
}

/* The course's own formulas. A level is padded to the alignment of a double. */
void bpt_index_set_page_size(bpt_format *format, uint32_t size)
{
    uint32_t key = bpt_key_width(format->key_type), first = key == 8 ? 8 : 4;
    uint32_t records = (size - POINTER_SIZE) / (key + STORED_RECORD_ID),
             keys = (size - first - POINTER_SIZE) / (key + POINTER_SIZE);
    int32_t ids = (int32_t)((records * key + 3) & ~3U),
            children = (int32_t)((first + keys * key + 3) & ~3U);
    format->page_size = size;
    set_leaf(format, (LeafOffsets){(int32_t)records, NONE, 0, ids,
                                   ids + (int32_t)records * STORED_RECORD_ID});
    set_internal(format, (InternalOffsets){(int32_t)keys, 0, NONE, (int32_t)first, children});
}

bpt_status bpt_require_usual_pages(const bpt_format *format, bpt_error *error)
{
    return bpt_has_small_pages(format)
               ? bpt_fail(error, BPT_INVALID, "an index with pages of %u bytes can only be read",
                          format->page_size)
               : BPT_OK;
}

bpt_parts bpt_index_parts(const bpt_format *format, bool is_leaf)
{
    const bpt_node_layout *layout = is_leaf ? &format->leaf : &format->internal;
    const bpt_node_members *members = &format->members[is_leaf];
    uint32_t keys = (uint32_t)bpt_max(layout->capacity, members->declared);
    bpt_parts parts = {{
        {layout->keys.at, layout->keys.stride * keys},
        {layout->items.at, layout->items.stride * (keys + !is_leaf)},
        layout->count,
        is_leaf ? format->sibling : format->level,
    }};
    bpt_spot *next = parts.spots + BPT_FIRST_MEMBER_PART + 2;
    for (bpt_member member = 0; member < BPT_MEMBER_COUNT; member++)
        *next++ = members->links[member];
    for (const bpt_tag *tag = members->tags; tag < members->tags + BPT_MAX_TAGS; tag++)
        *next++ = (bpt_spot){tag->spot.at, tag->spot.width * tag->repeats};
    return parts;
}

/* Those from `first_bounded` on must also end before `limit`. */
static bool spots_fit(const bpt_spot *spots, size_t count, size_t first_bounded, uint32_t limit)
{
    for (size_t i = 0; i < count; i++) {
        if (i >= first_bounded && spots[i].at + spots[i].width > limit)
            return false;
        for (size_t j = 0; j < i; j++)
            if (bpt_spots_overlap(spots[i], spots[j]))
                return false;
    }
    return true;
}

static bool node_fits(const bpt_format *format, bool is_leaf)
{
    bpt_parts parts = bpt_index_parts(format, is_leaf);
    return (is_leaf ? format->leaf : format->internal).capacity >= 2 &&
           spots_fit(parts.spots, BPT_MAX_PARTS, BPT_FIRST_MEMBER_PART, format->page_size);
}

bpt_status bpt_index_validate(const bpt_format *format, bpt_error *error)
{
    const bpt_header_layout *header = &format->header;
    const bpt_spot meta[] = {header->relation_name, header->attribute_offset, header->key_type_code,
                             header->root,          header->root_is_leaf,     header->height};
    bool leaf_fits = node_fits(format, true);
    if (!leaf_fits || !node_fits(format, false))
        return bpt_fail(error, BPT_INVALID,
                        "the %s offsets overlap, leave the %u-byte page or hold fewer than 2 keys",
                        leaf_fits ? "internal" : "leaf", format->page_size);
    uint32_t room = (uint32_t)bpt_min(BPT_META_ROOM, format->page_size);
    if (!spots_fit(meta, BPT_COUNT(meta), 0, room))
        return bpt_fail(error, BPT_INVALID, "the meta offsets overlap or pass byte %u", room);
    return BPT_OK;
}

static bool same_spot(bpt_spot a, bpt_spot b)
{
    return bpt_has(a) == bpt_has(b) && a.at == b.at;
}

bool bpt_index_nodes_agree(const bpt_format *a, const bpt_format *b, bool is_leaf)
{
    bpt_parts ours = bpt_index_parts(a, is_leaf), theirs = bpt_index_parts(b, is_leaf);
    size_t compared = BPT_FIRST_MEMBER_PART + 2;
    for (size_t i = 0; i < compared; i++)
        if (!same_spot(ours.spots[i], theirs.spots[i]))
            return false;
    return a->members[is_leaf].count == b->members[is_leaf].count;
}

bool bpt_index_layouts_agree(const bpt_format *a, const bpt_format *b)
{
    uint32_t height = (uint32_t)bpt_min(a->known_height - 1, b->known_height - 1) + 1;
    if (a->family && b->family)
        return a->family == b->family;
    if (height == 1) /* not even the sibling shows in a lone leaf */
        return a->leaf.keys.at == b->leaf.keys.at && a->leaf.items.at == b->leaf.items.at &&
               same_spot(a->leaf.count, b->leaf.count);
    for (uint32_t above = 1; bpt_has(a->level) && above < (height ? height : 4); above++)
        if (bpt_level_for(a, above) != bpt_level_for(b, above))
            return false;
    return bpt_index_nodes_agree(a, b, true) && bpt_index_nodes_agree(a, b, false) &&
           (a->header.root.at == b->header.root.at || !(a->meta_is_given || b->meta_is_given));
}
