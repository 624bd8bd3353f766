/* How well a page reads as an internal page. */
#include "detect/index/grade.h"
#include "format/members.h"

enum {
    PROBED_CHILDREN = 8
};

static bpt_node view_child(const bpt_sample *sample, const bpt_node *parent, uint32_t index,
                           uint8_t *scratch)
{
    const bpt_format *format = parent->format;
    uint64_t page = bpt_get32(bpt_node_item(parent, index));
    if (!bpt_names_page(sample, format, page))
        return (bpt_node){0};
    const uint8_t *bytes = bpt_sample_page(sample, page, scratch);
    return bpt_node_view(format, bytes,
                         bpt_page_kind_of(format, bytes, sample->pages) == BPT_PAGE_LEAF);
}

/* What some children of an internal page say about it. */
typedef struct {
    int32_t leaf_lead;
    uint32_t outside, touching; /* children whose keys pass a separator, or just reach one */
} Children;

static void compare_bounds(Children *children, const bpt_node *node, uint32_t index,
                           const bpt_node *child)
{
    bpt_key first = bpt_node_key(child, 0), last = bpt_node_key(child, child->count - 1);
    int32_t low = index > 0 ? bpt_key_compare(first, bpt_node_key(node, index - 1)) : 1;
    int32_t high = index < node->count ? bpt_key_compare(bpt_node_key(node, index), last) : 1;
    children->touching += low == 0 || high == 0;
    children->outside += low < 0 || high < 0;
}

static Children probe_children(const bpt_sample *sample, const bpt_node *node)
{
    uint8_t scratch[BPT_MAX_PAGE];
    Children children = {0};
    for (uint32_t i = 0; i <= bpt_min(node->count, PROBED_CHILDREN); i++) {
        uint32_t index = i == PROBED_CHILDREN ? node->count : i;
        bpt_node child = view_child(sample, node, index, scratch);
        if (!child.bytes || bpt_page_is_blank(node->format, child.bytes))
            continue;
        children.leaf_lead += child.is_leaf ? 1 : -1;
        if (child.count > 0 && child.count == child.stored_count)
            compare_bounds(&children, node, index, &child);
    }
    return children;
}

static Children weigh_children(bpt_grade *grade, const bpt_sample *sample)
{
    const bpt_node *node = &grade->node;
    const uint32_t before = node->layout->items.at - 4;
    Children children = probe_children(sample, node);
    bpt_page_kind says = bpt_level_says(node->format, node->bytes);
    bool agrees = says != BPT_PAGE_UNKNOWN &&
                  (children.leaf_lead == 0 || (says == BPT_PAGE_LEAF) == (children.leaf_lead > 0));
    grade->points += SIGN * ((agrees && children.leaf_lead != 0) + (children.touching > 0));
    bpt_deduct_for_pair(grade, children.outside > 0, children.outside > 2 ? 2 * SIGN : SIGN);
    bpt_deduct(grade, !agrees && bpt_has(node->format->level), SIGN);
    /* Children that the layout leaves out, at either end. */
    bool skips_first = bpt_chain_crosses(sample, node->format, node->bytes, before);
    bool skips_last = node->count < node->layout->capacity &&
                      bpt_chain_crosses(sample, node->format, node->bytes,
                                        bpt_column_at(node->layout->items, node->count));
    bpt_deduct(grade, skips_first, 3 * SIGN);
    bpt_deduct(grade, skips_last, SIGN);
    grade->is_unfounded = children.outside > children.touching || skips_first || skips_last;
    return children;
}

static bool is_likely_child(const bpt_sample *sample, const bpt_node *node, uint32_t index)
{
    /* A file that was cut short has pointers past its end. */
    const uint8_t *item = bpt_node_item(node, index);
    uint64_t page = bpt_get32(item), reach = node->count > 1 ? sample->pages * 4 : sample->pages;
    return page > 0 && page < reach && page != node->format->meta_page &&
           (index < 1 || page != bpt_get32(item - 4)) && (index < 2 || page != bpt_get32(item - 8));
}

bpt_grade bpt_grade_internal(const bpt_sample *sample, const bpt_format *format, uint32_t index)
{
    bpt_grade grade = {bpt_node_view(format, sample->bytes[index], false), .points = 0};
    const bpt_node *node = &grade.node;
    uint32_t good = 0;
    uint32_t in_a_row = 0;
    while (in_a_row <= node->count && is_likely_child(sample, node, in_a_row))
        in_a_row++;
    bool ends_early = in_a_row > 0 && in_a_row * 2 <= node->count &&
                      bpt_all_zero(bpt_node_item(node, in_a_row), 2 * sizeof(uint32_t));
    if (node->count != node->stored_count || (ends_early && bpt_has(node->layout->count)))
        bpt_recount(&grade, in_a_row ? in_a_row - 1 : 0);
    for (uint32_t i = 0; i <= node->count; i++)
        good += is_likely_child(sample, node, i);
    if ((grade.miscounted && node->count == 0 && !ends_early) || !bpt_weigh_entries(&grade, good))
        return (bpt_grade){*node, .doubted = true};
    bool is_thin = bpt_weigh_rest(&grade, sample->page[index]) > THIN * (node->count + 1);
    bpt_weigh_end_of_keys(&grade);
    Children children = weigh_children(&grade, sample);
    if (is_thin && (children.touching == 0 || children.outside > 0))
        return (bpt_grade){*node, .doubted = true};
    return grade;
}
