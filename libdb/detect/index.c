/*
 * Deciding a BadgerDB index's layout: find the meta page, then read the tree in every known way
 * and keep the reading that explains the most pages, then reaches the most leaves with the fewest
 * faults.
 */
#include "bpt/walk.h"
#include "detect/detect.h"
#include "read/relation_page.h"

#include <inttypes.h>

enum {
    META_CANDIDATES = 8,
    META_SIZE = 64,
    ENOUGH_LEAVES = 48,
    ENOUGH_PAGES = 96,
    KEY_TYPES = 3,
    HEIGHT_AT = 32
};

typedef struct {
    uint64_t page; /* 0 when there is no meta page */
    uint32_t name_at;
    bpt_key_type key_type;
    uint32_t extra; /* the word after the stock fields */
} MetaPage;

typedef struct {
    bpt_image image;
    uint64_t leaves, faults, entries, digest;
    uint64_t support; /* from pages in file order, reachable or not */
    bpt_link expected_next;
} Reading;

static bool is_name(const uint8_t *name)
{
    size_t length = strnlen((const char *)name, BPT_RELATION_NAME_SIZE);
    for (size_t i = 0; i < length; i++)
        if (name[i] < ' ' || name[i] == 0x7f)
            return false;
    return length > 0;
}

static MetaPage find_meta(bpt_file *file)
{
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_format format;
    bpt_format_index(&format, 'S', BPT_KEY_I32);
    for (uint64_t page = 1; page <= META_CANDIDATES; page++) {
        bpt_file_read(file, bpt_page_offset(&format, page), bytes, sizeof bytes);
        for (uint32_t name_at = 0;
             name_at < 2 && bpt_all_zero(bytes + META_SIZE, sizeof bytes - META_SIZE); name_at++) {
            bpt_format_place_meta(&format, name_at);
            uint64_t type = bpt_spot_get(format.header.key_type_code, bytes);
            if (is_name(bytes + name_at) && (name_at == 0 || bytes[0] <= 1) && type < KEY_TYPES &&
                bpt_spot_get(format.header.attribute_offset, bytes) < BPT_MAX_PAGE)
                return (MetaPage){page, name_at, (bpt_key_type)(BPT_KEY_I32 + type),
                                  bpt_get32(bytes + HEIGHT_AT)};
        }
    }
    return (MetaPage){0};
}

bool bpt_is_badger_file(bpt_file *file)
{
    uint8_t header[16];
    bpt_file_read(file, 0, header, sizeof header);
    bool whole_pages = file->size % BPT_MAX_PAGE == sizeof header;
    bool starts_right =
        bpt_get32(header) > 0 && bpt_get32(header + 4) == 1 && bpt_get64(header + 8) == 0;
    bool count_fits = bpt_get32(header) == file->size / BPT_MAX_PAGE + 1;
    if (whole_pages && file->size > sizeof header && (starts_right || count_fits))
        return true;
    return (whole_pages || starts_right) && find_meta(file).page != 0;
}

static uint64_t hash_entries(uint64_t digest, const bpt_node *leaf)
{
    for (uint32_t i = 0; i < leaf->count; i++) {
        digest = bpt_hash(digest, leaf->bytes + bpt_column_at(leaf->layout->keys, i),
                          leaf->layout->keys.width);
        digest = bpt_hash(digest, bpt_node_item(leaf, i), BPT_RECORD_ID_SIZE);
    }
    return digest;
}

/* Most entries are distinct and lead somewhere, as they still do in a node with one bad field. */
static bool is_plausible(const bpt_node *node, uint64_t pages)
{
    uint32_t good = 0, items = node->count + !node->is_leaf;
    for (uint32_t i = 0; i < items; i++) {
        bool leads_somewhere = node->is_leaf
                                   ? bpt_node_value(node, i).data != NULL
                                   : bpt_node_child(node, i, pages).state == BPT_LINK_PAGE;
        good +=
            leads_somewhere && (i == 0 || i == node->count ||
                                !bpt_key_equal(bpt_node_key(node, i - 1), bpt_node_key(node, i)));
    }
    return node->count == node->stored_count && good * 2 > items && !bpt_node_is_noise(node, pages);
}

static bpt_step weigh_visit(void *context, const bpt_visit *visit)
{
    Reading *reading = context;
    const bpt_node *node = &visit->node;
    if (visit->arrival != BPT_ARRIVED)
        return ++reading->faults > 4 * (uint64_t)ENOUGH_PAGES ? BPT_WALK_STOP : BPT_WALK_PAST;
    reading->faults +=
        (uint64_t)visit->mistyped + (bpt_node_flaw(node, reading->image.pages) != NULL);
    if (!node->is_leaf || (node->count > 0 && !is_plausible(node, reading->image.pages)))
        return BPT_WALK_INTO;
    reading->faults +=
        reading->leaves > 0 && !bpt_link_is(reading->expected_next, visit->link.page);
    reading->faults +=
        node->count > 0 && (bpt_range_below(&visit->range, bpt_node_key(node, 0)) ||
                            bpt_range_above(&visit->range, bpt_node_key(node, node->count - 1)));
    reading->expected_next = bpt_node_sibling(node, reading->image.pages);
    reading->entries += node->count;
    reading->digest = hash_entries(reading->digest, node);
    if (++reading->leaves < ENOUGH_LEAVES)
        return BPT_WALK_PAST;
    reading->expected_next = (bpt_link){0};
    return BPT_WALK_STOP;
}

static bool weigh_page(void *context, uint64_t page, const uint8_t *bytes)
{
    Reading *reading = context;
    const bpt_image *image = &reading->image;
    bpt_node node =
        bpt_node_view(&image->format, bytes,
                      bpt_page_kind_of(&image->format, bytes, image->pages) == BPT_PAGE_LEAF);
    if (page == image->format.meta_page || !is_plausible(&node, image->pages))
        return true;
    bpt_link next = bpt_node_sibling(&node, image->pages);
    bool links_on = !node.is_leaf || (next.state == BPT_LINK_PAGE && next.page != page);
    uint32_t end = node.count + !node.is_leaf;
    bool has_own_end = bpt_has(node.layout->count) || (image->format.key_ends_entries &&
                                                       image->format.key_type != BPT_KEY_STRING &&
                                                       node.count < node.layout->capacity);
    bool count_is_confirmed = has_own_end && (node.count == node.layout->capacity ||
                                              !bpt_get32(bpt_node_item(&node, end)));
    reading->support += bpt_min(node.count, 3) + (links_on ? 3U : 0U) + count_is_confirmed +
                        !bpt_node_flaw(&node, image->pages);
    return true;
}

static void apply_meta(bpt_format *format, MetaPage meta, bpt_file *file)
{
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_format_place_meta(format, meta.page ? meta.name_at : format->family == 'L');
    format->meta_page = meta.page ? meta.page : 1;
    /* Where page 1 is a node, the lost meta page was the first one that is not. */
    for (uint64_t page = 1; !meta.page && page <= META_CANDIDATES; page++) {
        bpt_file_read(file, bpt_page_offset(format, page), bytes, sizeof bytes);
        uint64_t pages = bpt_page_total(format, file->size);
        bpt_node node =
            bpt_node_view(format, bytes, bpt_page_kind_of(format, bytes, pages) == BPT_PAGE_LEAF);
        format->meta_page = page;
        if (node.count == 0 || bpt_node_flaw(&node, pages))
            break;
    }
    if (meta.name_at == 0 && format->family != 'K' && meta.extra >= 1 &&
        meta.extra <= META_CANDIDATES)
        format->header.height = (bpt_spot){HEIGHT_AT, 4};
}

static void weigh(Reading *reading, bpt_file *file, bpt_format format, MetaPage meta)
{
    apply_meta(&format, meta, file);
    *reading = (Reading){.image = bpt_image_of(file, &format)};
    bpt_walk(&reading->image, NULL, weigh_visit, reading, NULL);
    reading->faults += reading->expected_next.state != BPT_LINK_NONE;
    /* Only L's writer moves the name, and only K's keeps a flag where J's keeps a height. */
    reading->faults += meta.page && (format.family == 'L') != (meta.name_at == 1);
    reading->faults += meta.page && format.key_type != meta.key_type;
    reading->faults += bpt_has(format.header.height) && format.family != 'S';

    bpt_image_scan(&reading->image, 1, bpt_min(reading->image.pages, ENOUGH_PAGES), weigh_page,
                   reading);
}

/*
 * The pages come before the walk, which one bad field near the root can cut short. Entries come
 * last: ranking by them would reward a layout that reads stale slots.
 */
static int64_t lead_over(const Reading *a, const Reading *b)
{
    if (a->support != b->support)
        return (int64_t)(a->support - b->support);
    if (a->leaves != b->leaves)
        return (int64_t)(a->leaves - b->leaves);
    if (a->faults != b->faults)
        return (int64_t)(b->faults - a->faults);

    return (int64_t)(a->entries - b->entries);
}

static size_t weigh_layouts(Reading *readings, bpt_image *image, const bpt_format *given,
                            MetaPage meta, bpt_key_type type)
{
    bool layout_given = given && !(given->open & BPT_OPEN_LAYOUT);
    size_t count = 0;
    if (layout_given && !given->family)
        weigh(&readings[count++], &image->file, *given, meta);
    for (const char *family = BPT_INDEX_FAMILIES; *family; family++) {
        bpt_format format;
        if ((!layout_given || given->family == *family) && bpt_format_index(&format, *family, type))
            weigh(&readings[count++], &image->file, format, meta);
    }
    return count;
}

static const Reading *best_of(const Reading *readings, size_t count)
{
    const Reading *best = readings;
    for (size_t i = 0; i < count; i++)
        best = lead_over(&readings[i], best) > 0 ? &readings[i] : best;
    return best;
}

/* The meta page's key type is doubted only if the tree does not read cleanly with it. */
static size_t weigh_candidates(Reading *readings, bpt_image *image, const bpt_format *given,
                               MetaPage meta)
{
    if (given && !(given->open & BPT_OPEN_KEY_TYPE))
        return weigh_layouts(readings, image, given, meta, given->key_type);
    size_t count = meta.page ? weigh_layouts(readings, image, given, meta, meta.key_type) : 0;
    const Reading *best = best_of(readings, count);
    if (count > 0 && best->faults == 0 &&
        (best->entries > 0 || image->file.size <= 4 * (uint64_t)BPT_MAX_PAGE))
        return count;
    for (bpt_key_type type = BPT_KEY_I32; type <= BPT_KEY_STRING; type++)
        if (!meta.page || type != meta.key_type)
            count += weigh_layouts(readings + count, image, given, meta, type);
    return count;
}

static bpt_status choose(bpt_image *image, const Reading *readings, size_t count, bpt_error *error)
{
    const Reading *best = best_of(readings, count);
    image->format = best->image.format;
    for (const Reading *other = readings; other < readings + count; other++) {
        bpt_word name = bpt_format_name(&other->image.format);
        if (other->entries + other->support > 0)
            BPT_NOTE(image,
                     "as %s: %" PRIu64 " leaves, %" PRIu64 " faults, %" PRIu64 " entries, %" PRIu64
                     " points from all pages\n",
                     name.text, other->leaves, other->faults, other->entries, other->support);
        if (other == best || lead_over(best, other) > 0)
            continue;
        if (other->digest != best->digest)
            return bpt_fail(
                error, BPT_NOT_A_TABLE,
                "%s: %s and %s fit equally well but give different entries; choose with --format",
                image->file.path, bpt_format_name(&image->format).text, name.text);
        image->format.open |= other->image.format.key_type == image->format.key_type
                                  ? BPT_OPEN_LAYOUT
                                  : BPT_OPEN_KEY_TYPE;
    }
    return BPT_OK;
}

/* Writers whose root is never a leaf make it first; the others start with a leaf at page 2. */
static void note_root_habit(bpt_image *image)
{
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_format *format = &image->format;
    image->pages = bpt_page_total(format, image->file.size);
    bpt_image_read(image, 2, bytes);
    format->root_never_leaf |=
        !bpt_records_root_kind(format) &&
        (format->meta_page != 1 || bpt_page_kind_of(format, bytes, image->pages) != BPT_PAGE_LEAF);
}

static bool holds_relation(bpt_file *file)
{
    uint8_t first[16];
    bpt_file_read(file, sizeof first, first, sizeof first);
    return bpt_is_relation_page(first, 1) && bpt_get16(first) > 0;
}

bpt_status bpt_detect_index(bpt_image *image, const bpt_format *given, bpt_error *error)
{
    Reading readings[KEY_TYPES * sizeof BPT_INDEX_FAMILIES];
    MetaPage meta = find_meta(&image->file);
    const char *path = image->file.path;
    if (!meta.page && holds_relation(&image->file))
        return bpt_fail(error, BPT_NOT_A_TABLE,
                        "%s: not a table: it seems to be a BadgerDB relation, not its index", path);
    if (meta.page)
        BPT_NOTE(image, "meta page: page %" PRIu64 ", %s keys\n", meta.page,
                 bpt_key_type_name(meta.key_type));
    size_t count = weigh_candidates(readings, image, given, meta);
    if (count == 0)
        return bpt_fail(error, BPT_NOT_A_TABLE, "%s: that layout is only known with int keys",
                        path);
    BPT_TRY(choose(image, readings, count, error));
    image->meta_missing = !meta.page;
    note_root_habit(image);
    return BPT_OK;
}
