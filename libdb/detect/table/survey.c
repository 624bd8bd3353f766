/* Counting the signs of each format in a table's pages. */
#include "detect/table/table.h"

enum {
    SAMPLE_PAGES = 128,
    PROBED_SLOTS = 8,
    PROBED_CHILDREN = 4,
    PROBED_DEPTH = 32
};

static void weigh_pointer(bpt_survey *survey, uint64_t raw)
{
    /* A file that was cut short has pointers past its end, and they count too. */
    uint64_t reach = bpt_max(survey->image->pages * 4, BPT_TABLE_PAGE);
    if (raw % BPT_TABLE_PAGE == 0)
        survey->byte_votes += raw != 0 && raw / BPT_TABLE_PAGE < reach;
    else
        survey->page_votes += raw < reach;
}

static uint64_t raw_key(const bpt_node *node, uint32_t index)
{
    return bpt_get64(node->bytes + bpt_column_at(node->layout->keys, index));
}

uint32_t bpt_weigh_order(const bpt_node *node, bpt_order_votes *votes)
{
    uint32_t as_signed = 0, as_unsigned = 0;
    for (uint32_t i = 1; i < node->count; i++) {
        uint64_t before = raw_key(node, i - 1), key = raw_key(node, i);
        as_signed += (int64_t)before < (int64_t)key;
        as_unsigned += before < key;
    }
    votes->as_signed += as_signed + 1 == node->count && as_unsigned < as_signed;
    votes->as_unsigned += as_unsigned + 1 == node->count && as_signed < as_unsigned;
    votes->pages += node->count > 1;
    votes->unsorted += bpt_max(as_signed, as_unsigned) + 1 < node->count;
    return (uint32_t)bpt_max(as_signed, as_unsigned);
}

static uint32_t score_fixed(const bpt_node *leaf, bpt_order_votes *votes)
{
    uint32_t ascending = bpt_weigh_order(leaf, votes), texts = 0;
    for (uint32_t i = 0; i < leaf->count; i++) {
        const uint8_t *value = bpt_node_item(leaf, i);
        texts += value[0] > ' ' && raw_key(leaf, i) >> 56 != value[0];
    }
    if (leaf->count >= 3 && ascending + 1 == leaf->count)
        return 4;
    /* Long runs of one key, or of text in the key's place, come from another layout. */
    return ascending * 3 >= (leaf->count - 1) * 2 || texts * 3 > leaf->count * 2;
}

static uint32_t score_slotted(const bpt_node *leaf, bpt_order_votes *votes)
{
    uint32_t used = 0, inside = 0, top = 0;
    for (uint32_t i = 0; i < leaf->count; i++) {
        bpt_extent extent = bpt_node_extent(leaf, i);
        bool fits = extent.size > 0 && extent.at >= bpt_column_at(leaf->layout->keys, i + 1) &&
                    extent.at + extent.size <= BPT_TABLE_PAGE;
        used += i < PROBED_SLOTS && (extent.size > 0 || raw_key(leaf, i) != 0);
        inside += i < PROBED_SLOTS && fits;
        top = fits ? (uint32_t)bpt_max(top, extent.at + extent.size) : top;
    }
    if (inside == 0 || inside * 2 < used)
        return 0;
    bpt_space space = bpt_leaf_space(leaf);
    bpt_weigh_order(leaf, votes);
    return 2U + (space.stray_slots == 0 ? 2U : 0U) + (top == BPT_TABLE_PAGE ? 2U : 0U) +
           (bpt_leaf_space_agrees(leaf, &space) ? 1U : 0U);
}

static void weigh_leaf(bpt_survey *survey, const uint8_t *bytes, uint32_t count)
{
    survey->leaves++;
    survey->slots += count;
    for (size_t i = 0; i < BPT_LEAF_LAYOUTS; i++) {
        bpt_layout_tally *tally = &survey->layouts[i];
        bpt_node leaf = bpt_node_view(&tally->format, bytes, true);
        uint32_t score = 0;
        if (leaf.count == count)
            score = tally->format.base == BPT_FIXED ? score_fixed(&leaf, &tally->order)
                                                    : score_slotted(&leaf, &tally->order);
        tally->score += score;
        tally->fits += score > 0;
    }
}

static bool weigh_internal(bpt_survey *survey, const bpt_node *node)
{
    uint64_t votes = survey->page_votes + survey->byte_votes;
    uint32_t probed = (uint32_t)bpt_min(node->count + 1, PROBED_CHILDREN);
    for (uint32_t i = 0; i < probed; i++)
        weigh_pointer(survey, bpt_get64(bpt_node_item(node, i)));
    if (survey->page_votes + survey->byte_votes - votes < probed)
        return false;
    survey->internals++;
    bpt_weigh_order(node, &survey->internal_order);
    return true;
}

static bool weigh_page(void *context, uint64_t page, const uint8_t *bytes)
{
    bpt_survey *survey = context;
    const bpt_format *format = &survey->layouts[1].format;
    bpt_page_kind kind = bpt_page_kind_of(format, bytes, 0);
    bpt_node node = bpt_node_view(format, bytes, kind == BPT_PAGE_LEAF);
    uint64_t first = bpt_get64(bytes); /* the parent, or the next free page */
    survey->weighed++;
    weigh_pointer(survey, first);
    for (uint64_t next = page - 1; next <= page + 1; next += 2)
        survey->chained += next && (first == next || first == next * BPT_TABLE_PAGE);
    if (kind == BPT_PAGE_UNKNOWN || node.count == 0 || node.count != node.stored_count)
        return true;
    if (node.is_leaf) {
        weigh_pointer(survey, bpt_spot_get(format->sibling, bytes));
        weigh_leaf(survey, bytes, node.count);
    } else if (!weigh_internal(survey, &node)) {
        return true;
    }
    *((int64_t)raw_key(&node, 0) < 0 ? &survey->negative_keys : &survey->other_keys) = true;
    return true;
}

static void start(bpt_survey *survey, bpt_image *image)
{
    static const uint32_t traits[BPT_LEAF_LAYOUTS] = {
        0, 0, BPT_TRAIT_SLOT16, BPT_TRAIT_BODY_OFFSETS, BPT_TRAIT_SLOT16 | BPT_TRAIT_BODY_OFFSETS};
    *survey = (bpt_survey){.image = image};
    for (size_t i = 0; i < BPT_LEAF_LAYOUTS; i++)
        survey->layouts[i].format =
            bpt_format_table(i == 0 ? BPT_FIXED : BPT_SLOTTED, traits[i], 0);
}

void bpt_survey_all(bpt_survey *survey, bpt_image *image)
{
    start(survey, image);
    bpt_image_scan(image, 1, image->pages, weigh_page, survey);
}

/* A small tree in a large file can slip between the samples, but not off the path from its root. */
static void weigh_leftmost_path(bpt_survey *survey, uint64_t raw, uint32_t unit)
{
    uint8_t bytes[BPT_TABLE_PAGE];
    const bpt_format *format = &survey->image->format;
    for (uint32_t depth = 0; depth < PROBED_DEPTH; depth++) {
        if (raw == 0 || raw % unit || raw / unit >= survey->image->pages)
            return;
        bpt_image_read(survey->image, raw / unit, bytes);
        weigh_page(survey, raw / unit, bytes);
        if (bpt_page_kind_of(format, bytes, 0) != BPT_PAGE_INTERNAL)
            return;
        raw = bpt_get64(bytes + format->internal.items.at);
    }
}

void bpt_survey_sample(bpt_survey *survey, bpt_image *image)
{
    if (image->pages <= 2 * (uint64_t)SAMPLE_PAGES) {
        bpt_survey_all(survey, image);
        return;
    }
    uint8_t bytes[BPT_TABLE_PAGE];
    start(survey, image);
    bpt_image_read(image, 0, bytes);
    for (size_t at = 8; at <= 24; at += 8) {
        weigh_leftmost_path(survey, bpt_get64(bytes + at), 1);
        weigh_leftmost_path(survey, bpt_get64(bytes + at), BPT_TABLE_PAGE);
    }
    for (uint64_t i = 0; i < SAMPLE_PAGES; i++) {
        uint64_t page = 1 + i * (image->pages - 2) / (SAMPLE_PAGES - 1);
        bpt_image_read(image, page, bytes);
        weigh_page(survey, page, bytes);
    }
}
