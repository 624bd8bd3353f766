/* Finding an index's meta page and its members. */
#include "detect/index/fit.h"

#include "format/index_layout.h"

enum {
    STOCK_META_SIZE = 64,
    KEY_TYPES = 3,
    HEIGHT_AT = 32,
    TALLEST_LIKELY = 8
};

static uint32_t name_length(const uint8_t *name)
{
    size_t length = strnlen((const char *)name, BPT_RELATION_NAME_SIZE);
    for (size_t i = 0; i < length; i++)
        if (name[i] < ' ' || name[i] == 0x7f || name[i] == 0xff)
            return 0;
    return (uint32_t)length;
}

static bool is_zero_from(const uint8_t *bytes, uint32_t at)
{
    return bpt_all_zero(bytes + at, BPT_MAX_PAGE - at);
}

static bpt_meta_page read_as_usual(bpt_format *format, const uint8_t *bytes, uint64_t pages)
{
    for (uint32_t name_at = 0; name_at < 2; name_at++) {
        bpt_format_place_meta(format, name_at);
        uint64_t type = bpt_spot_get(format->header.key_type_code, bytes);
        uint32_t length = name_length(bytes + name_at);
        /* Junk behind the members is no obstacle if they themselves leave no doubt. */
        bool stands_out =
            is_zero_from(bytes, STOCK_META_SIZE) ||
            (length >= 4 && length < BPT_RELATION_NAME_SIZE &&
             bpt_all_zero(bytes + name_at + length, BPT_RELATION_NAME_SIZE - length) &&
             bpt_spot_get(format->header.root, bytes) - 1 < pages && format->meta_page == 1);
        if (length > 0 && stands_out && (name_at == 0 || bytes[0] <= 1) && type < KEY_TYPES &&
            bpt_spot_get(format->header.attribute_offset, bytes) < BPT_MAX_PAGE)
            return (bpt_meta_page){format->meta_page, name_at, true,
                                   (bpt_key_type)(BPT_KEY_I32 + type)};
    }
    return (bpt_meta_page){0};
}

/* What lies before a moved name is members, and not the damaged start of a name in its place. */
static bool follows_members(const uint8_t *bytes, uint32_t name_at)
{
    const uint32_t allocation_mark = 0x1ff0;
    for (uint32_t at = 0; at + 4 <= name_at; at += 4)
        if (bytes[at + 3] != 0 && bpt_get16(bytes + at + 2) != allocation_mark)
            return false;
    return name_at % 4 == 0 || !is_zero_from(bytes, HEIGHT_AT);
}

/* A page that holds nothing but a small struct with some text in it. */
static bpt_meta_page read_as_changed(const uint8_t *bytes, uint64_t page)
{
    bpt_meta_page meta = {0};
    uint32_t longest = 2;
    for (uint32_t at = 0; at < BPT_META_ROOM / 2 && is_zero_from(bytes, BPT_META_ROOM); at++)
        if (name_length(bytes + at) > longest) {
            longest = name_length(bytes + at);
            meta = (bpt_meta_page){.page = page, .name_at = at};
        }
    return follows_members(bytes, meta.name_at) ? meta : (bpt_meta_page){0};
}

bpt_meta_page bpt_find_meta_page(bpt_file *file)
{
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_meta_page changed = {0};
    bpt_format format;
    bpt_format_index(&format, 'S', BPT_KEY_I32);
    for (; format.meta_page <= BPT_LAST_META_PAGE; format.meta_page++) {
        bpt_file_read(file, bpt_page_offset(&format, format.meta_page), bytes, sizeof bytes);
        bpt_meta_page usual = read_as_usual(&format, bytes, bpt_page_total(&format, file->size));
        bpt_meta_page other = read_as_changed(bytes, format.meta_page);
        /* A number in front of the name can pass for a name of one letter. */
        if (usual.page && (other.name_at <= 1 || name_length(bytes + usual.name_at) > 2))
            return usual;
        changed = changed.page ? changed : other;
    }
    return changed;
}

static bpt_node view_page(const bpt_format *format, const bpt_sample *sample, const uint8_t *bytes)
{
    return bpt_node_view(format, bytes,
                         bpt_page_kind_of(format, bytes, sample->pages) == BPT_PAGE_LEAF);
}

/* A page that a node names is a node, however damaged. A copy that none names is not. */
static bool belongs_to_tree(const bpt_format *format, const bpt_sample *sample,
                            const bpt_node *nodes, uint64_t page)
{
    uint8_t scratch[BPT_MAX_PAGE];
    bpt_node own = view_page(format, sample, bpt_sample_page(sample, page, scratch));
    bool is_copy = false;
    for (uint32_t i = 0; i < sample->count; i++) {
        if (sample->page[i] == page || !nodes[i].bytes)
            continue;
        if (nodes[i].is_leaf ? bpt_link_is(bpt_node_sibling(&nodes[i], sample->pages), page)
                             : bpt_node_find_child(&nodes[i], page, sample->pages) >= 0)
            return true;
        is_copy |= memcmp(nodes[i].bytes, own.bytes, BPT_MAX_PAGE) == 0;
    }
    return !is_copy && own.count + !own.is_leaf > 0 && !bpt_node_flaw(&own, sample->pages);
}

/* The lost meta page was the first one outside the tree. Some engines write none at all. */
static uint64_t lost_meta_page(const bpt_format *format, const bpt_sample *sample)
{
    bpt_node nodes[BPT_SAMPLE_PAGES];
    bpt_format trial = *format;
    trial.meta_page = 0;
    for (uint32_t i = 0; i < sample->count; i++) {
        nodes[i] = view_page(&trial, sample, sample->bytes[i]);
        if (nodes[i].count == 0 || bpt_node_flaw(&nodes[i], sample->pages))
            nodes[i].bytes = NULL;
    }
    for (uint64_t page = 1; page < bpt_min(sample->pages, BPT_LAST_META_PAGE + 1); page++)
        if (!belongs_to_tree(&trial, sample, nodes, page))
            return page;
    return sample->count == 0;
}

void bpt_assume_meta(bpt_format *format, const bpt_sample *sample, bpt_meta_page meta)
{
    if (format->meta_is_given)
        return;
    bpt_format_place_meta(format, meta.page ? meta.name_at == 1 : format->family == 'L');
    format->meta_page = meta.page ? meta.page : lost_meta_page(format, sample);
}

static bool is_taken(const bpt_header_layout *header, bpt_spot spot)
{
    const bpt_spot members[] = {header->relation_name, header->attribute_offset,
                                header->key_type_code, header->root,
                                header->root_is_leaf,  header->height};
    for (size_t i = 0; i < BPT_COUNT(members); i++)
        if (bpt_spots_overlap(members[i], spot))
            return true;
    return false;
}

/* The height of the tree below the page, if it could be the top of one. */
static uint32_t height_as_root(const bpt_format *format, const bpt_sample *sample, uint64_t page)
{
    uint8_t scratch[BPT_MAX_PAGE];
    uint32_t height = bpt_sample_height(sample, format, page);
    if (height != 1)
        return height;
    if (sample->count == 0) /* an empty index ends with its root */
        return page == sample->pages - 1;
    bpt_node leaf = bpt_node_view(format, bpt_sample_page(sample, page, scratch), true);
    return leaf.count > 0 && bpt_node_sibling(&leaf, sample->pages).state == BPT_LINK_NONE &&
           sample->count == 1;
}

/*
 * The key's offset and type are neighbours, as near behind the name as they can be found. False if
 * no words hold such values, and they were only given a free place.
 */
static bool find_numbers(bpt_format *format, const uint8_t *bytes, uint32_t height)
{
    bpt_header_layout *header = &format->header;
    const uint32_t start = header->attribute_offset.at;
    header->attribute_offset = header->key_type_code = (bpt_spot){0, 0};
    for (uint32_t pass = 0; pass < 2; pass++)
        for (uint32_t step = 0; step < BPT_META_ROOM; step += 4) {
            uint32_t at = (start + step) % BPT_META_ROOM;
            bool fits = bpt_get32(bytes + at) < BPT_MAX_PAGE &&
                        (height == 0 || bpt_get32(bytes + at) != height) &&
                        bpt_get32(bytes + at + 4) == format->key_type - BPT_KEY_I32;
            bool is_near = at + 8 <= bpt_max(header->root.at, start + 8) + 8;
            if (is_taken(header, (bpt_spot){at, 8}) || (pass == 0 && !(fits && is_near)))
                continue;
            header->attribute_offset = (bpt_spot){at, 4};
            header->key_type_code = (bpt_spot){at + 4, 4};
            return pass == 0;
        }
    return false;
}

static bool leaves_numbers(bpt_format format, bpt_spot root, const uint8_t *bytes, uint32_t height)
{
    format.header.root = root;
    return find_numbers(&format, bytes, height);
}

/*
 * The root stays in its usual place unless another word names the top of a taller tree. The code of
 * a key type can be the root's number too; then the root is the word that the type does not need.
 */
static void find_root(bpt_format *format, const bpt_sample *sample, const uint8_t *bytes,
                      bool numbers_are_usual)
{
    bpt_header_layout *header = &format->header;
    const bpt_header_layout usual = *header;
    uint32_t tallest = bpt_sample_height(sample, format, bpt_spot_get(header->root, bytes));
    for (bpt_spot word = {0, 4}; word.at < BPT_META_ROOM; word.at += 4) {
        bool is_number = word.at == usual.attribute_offset.at || word.at == usual.key_type_code.at;
        if (bpt_spots_overlap(word, header->relation_name) || (is_number && numbers_are_usual))
            continue;
        uint32_t height = height_as_root(format, sample, bpt_spot_get(word, bytes));
        bool wins_tie = height > 0 && height == tallest &&
                        !leaves_numbers(*format, header->root, bytes, height) &&
                        leaves_numbers(*format, word, bytes, height);
        header->root = height > tallest || wins_tie ? word : header->root;
        tallest = (uint32_t)bpt_max(tallest, height);
    }
}

/* Whether the word is now explained. In a lone leaf, a height cannot be told from a flag. */
static bool explain_word(bpt_format *format, bpt_spot word, uint32_t value, uint32_t height)
{
    bpt_header_layout *header = &format->header;
    bool is_usual_height = word.at == HEIGHT_AT && format->family && format->family != 'K' &&
                           value <= TALLEST_LIKELY && (height == 0 || (height > 1 && value > 1));
    if (bpt_has(header->height) || (value != height && !is_usual_height))
        return false;
    if (height == 1 && !format->family)
        header->root_is_leaf = (bpt_spot){word.at, 1};
    else
        header->height = word;
    format->known_height = height == 1 ? 1 : format->known_height;
    return true;
}

static bool explain_the_rest(bpt_format *format, const bpt_sample *sample, const uint8_t *page)
{
    uint8_t bytes[BPT_MAX_PAGE];
    bool is_explained = true;
    uint32_t height = bpt_sample_height(sample, format, bpt_spot_get(format->header.root, page));
    memcpy(bytes, page, sizeof bytes);
    bpt_wipe_allocation_mark(bytes, format->meta_page);
    /* Where junk fills the page, a word of it means nothing. */
    for (bpt_spot word = {0, 4}; word.at < BPT_META_ROOM && is_zero_from(bytes, BPT_META_ROOM);
         word.at += 4) {
        uint32_t value = bpt_get32(bytes + word.at);
        bpt_spot member = {word.at, value == bpt_get32(page + word.at) ? 4 : 2};
        if (value && !is_taken(&format->header, word))
            is_explained &= explain_word(format, member, value, height);
    }
    return is_explained;
}

bool bpt_infer_meta(bpt_format *format, const bpt_sample *sample, bpt_meta_page meta)
{
    uint8_t scratch[BPT_MAX_PAGE];
    bpt_header_layout *header = &format->header;
    if (format->meta_is_given || !meta.page)
        return true;
    const uint8_t *bytes = bpt_sample_page(sample, meta.page, scratch);
    const uint32_t numbers = (meta.name_at + BPT_RELATION_NAME_SIZE + 3) & ~3U;
    header->relation_name.at = meta.name_at;
    header->attribute_offset.at = numbers;
    header->key_type_code.at = numbers + 4;
    header->root.at = numbers + 8;
    bool numbers_are_usual = meta.has_key_type && meta.key_type == format->key_type;
    find_root(format, sample, bytes, numbers_are_usual && bpt_get32(bytes + numbers + 8));
    if (header->root.at != numbers + 8 || !meta.has_key_type)
        find_numbers(format, bytes,
                     bpt_sample_height(sample, format, bpt_spot_get(header->root, bytes)));
    if (!bpt_meta_is_usual(format)) {
        header->root_is_leaf = meta.name_at == 1 ? header->root_is_leaf : (bpt_spot){0, 0};
        format->family = 0;
    }
    return explain_the_rest(format, sample, bytes);
}
