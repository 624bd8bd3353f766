/* Key order, within a page and against its ancestors, and the patterns that betray the cause. */
#include "check/checker.h"

#include <inttypes.h>

static bpt_word key_word(const bpt_node *node, uint32_t index)
{
    return bpt_key_word(node->format->key_type, bpt_node_key(node, index));
}

static int64_t int_key(const bpt_node *node, uint32_t index)
{
    return bpt_key_to_int(node->format->key_type, bpt_node_key(node, index));
}

static bool has_wide_keys(const bpt_format *format)
{
    return format->key_type <= BPT_KEY_U64;
}

/* Whether the keys' low halves ascend, once `flip` has put the sign in its place. */
static bool low_halves_ascend(const bpt_node *node, uint32_t flip)
{
    for (uint32_t i = 1; i < node->count; i++)
        if (((uint32_t)int_key(node, i - 1) ^ flip) >= ((uint32_t)int_key(node, i) ^ flip))
            return false;
    return true;
}

static bool breaks_only_at_sign_changes(const bpt_node *node)
{
    for (uint32_t i = 1; i < node->count; i++)
        if (!bpt_key_less(bpt_node_key(node, i - 1), bpt_node_key(node, i)) &&
            (int_key(node, i - 1) < 0) == (int_key(node, i) < 0))
            return false;
    return true;
}

static bool fits_32_bits(int64_t number)
{
    return number >= INT32_MIN && number <= UINT32_MAX;
}

static bool report_truncated(bpt_checker *checker, const bpt_node *node, uint64_t page,
                             uint32_t index)
{
    bpt_path path;
    int64_t separator = int_key(node, index);
    if (!fits_32_bits(separator) || checker->probes_left == 0)
        return false;
    checker->probes_left--;
    bpt_link right = bpt_node_child(node, index + 1, checker->image->pages);
    if (!bpt_descend(checker->image, right, BPT_PAGE_UNKNOWN, BPT_AIM_FIRST, (bpt_key){0, 0},
                     &path) ||
        path.leaf.count == 0)
        return false;
    int64_t first = int_key(&path.leaf, 0);
    if (first == separator || (uint32_t)first != (uint32_t)separator)
        return false;
    REPORT(checker, BPT_ORDER_SEPARATOR_TRUNCATED, AT_ENTRY(page, node->layout->keys, index),
           .found = key_word(node, index).text, .expected = key_word(&path.leaf, 0).text);
    return true;
}

/* Whether the page's separators are known to be wrong. Looks for truncated ones the first time. */
static bool has_bad_separators(bpt_checker *checker, uint64_t page)
{
    bpt_pagemap *map = &checker->report->map;
    if (has_wide_keys(checker->format) && !(bpt_pagemap_get(map, page) & CELL_PROBED)) {
        uint8_t bytes[BPT_MAX_PAGE];
        bpt_cell_mark(map, page, CELL_PROBED);
        bpt_image_read(checker->image, page, bytes);
        bpt_node node = bpt_node_view(checker->format, bytes, false);
        for (uint32_t i = 0; i < node.count; i++)
            if (report_truncated(checker, &node, page, i))
                bpt_cell_mark(map, page, CELL_BAD_BOUNDS);
    }
    return bpt_pagemap_get(map, page) & CELL_BAD_BOUNDS;
}

static uint32_t first_repeat(const bpt_node *node, uint32_t from)
{
    for (uint32_t i = from; i < node->count; i++)
        for (uint32_t j = 0; j < i; j++)
            if (bpt_key_equal(bpt_node_key(node, i), bpt_node_key(node, j)))
                return i;
    return 0;
}

static bpt_code disorder_code(const bpt_node *node)
{
    if (has_wide_keys(node->format) && breaks_only_at_sign_changes(node))
        return BPT_ORDER_SIGNEDNESS;
    if (has_wide_keys(node->format) &&
        (low_halves_ascend(node, UINT32_C(1) << 31) || low_halves_ascend(node, 0)))
        return BPT_ORDER_TRUNCATED_COMPARE;
    return node->is_leaf ? BPT_ORDER_IN_LEAF : BPT_ORDER_IN_INTERNAL;
}

/* Once keys are known to be truncated or to lose their sign, all that they misdirect is an echo. */
static bool follows_from_known_fault(const bpt_checker *checker, bpt_key key, bpt_key bound)
{
    const uint64_t *counts = checker->report->counts;
    int64_t a = bpt_key_to_int(checker->format->key_type, key),
            b = bpt_key_to_int(checker->format->key_type, bound);
    return (counts[BPT_ORDER_SEPARATOR_TRUNCATED] && fits_32_bits(b)) ||
           (counts[BPT_ORDER_SIGNEDNESS] && (a < 0) != (b < 0));
}

static void report_disorder(bpt_checker *checker, const bpt_visit *visit, uint32_t index)
{
    const bpt_node *node = &visit->node;
    uint64_t page = visit->link.page;
    bool explained = !node->is_leaf && (has_bad_separators(checker, page) ||
                                        follows_from_known_fault(checker, bpt_node_key(node, index),
                                                                 bpt_node_key(node, index)));
    bpt_cell_mark(&checker->report->map, page, CELL_BAD_BOUNDS);
    if (explained)
        return;
    uint32_t repeat = first_repeat(node, index);
    if (repeat) {
        checker->report->doubtful += node->is_leaf;
        REPORT(checker, BPT_ORDER_DUPLICATE, AT_ENTRY(page, node->layout->keys, repeat),
               .found = key_word(node, repeat).text, .expected = "unique keys");
        return;
    }
    REPORT(checker, disorder_code(node), AT_ENTRY(page, node->layout->keys, index),
           .found = key_word(node, index).text, .expected = key_word(node, index - 1).text,
           .detail = checker->format->key_type == BPT_KEY_U64 ? "signed" : "unsigned");
}

static void report_outside(bpt_checker *checker, const bpt_visit *visit, uint32_t first,
                           uint32_t count)
{
    const bpt_node *node = &visit->node;
    bpt_key key = bpt_node_key(node, first);
    bool below = bpt_range_below(&visit->range, key);
    bpt_key bound = below ? visit->range.low.key : visit->range.high.key;
    bpt_separator source = below ? visit->low_from : visit->high_from;
    if (has_bad_separators(checker, source.page) ||
        (!node->is_leaf && has_bad_separators(checker, visit->link.page)) ||
        follows_from_known_fault(checker, key, bound))
        return;
    checker->report->doubtful += node->is_leaf ? count : 0;
    bpt_word detail =
        bpt_wordf(", set by separator %u of page %" PRIu64, source.index, source.page);
    if (count > 1)
        bpt_append(detail.text, sizeof detail.text, " (%u of its %u keys are)", count, node->count);
    bool just_over = node->is_leaf && first + 1 == node->count && bpt_key_equal(key, bound);
    REPORT(checker, just_over ? BPT_ORDER_SEPARATOR_EQUAL : BPT_ORDER_RANGE,
           AT_ENTRY(visit->link.page, node->layout->keys, first),
           .found = key_word(node, first).text,
           .expected = bpt_range_word(checker->format->key_type, &visit->range).text,
           .detail = detail.text);
}

static void check_range(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    uint32_t outside = 0, first = 0;
    for (uint32_t i = node->count; i-- > 0;)
        if (!bpt_range_holds(&visit->range, bpt_node_key(node, i))) {
            outside++;
            first = i;
        }
    if (outside > 0)
        report_outside(checker, visit, first, outside);
}

/* Where a separator may equal the keys on both sides, the ranges alone let one key in twice. */
static void check_shared_separator(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_node *leaf = &visit->node;
    if (checker->previous_key.kind == BPT_CLOSED &&
        bpt_key_equal(checker->previous_key.key, bpt_node_key(leaf, 0))) {
        checker->report->doubtful++;
        REPORT(checker, BPT_ORDER_DUPLICATE, AT_ENTRY(visit->link.page, leaf->layout->keys, 0),
               .found = key_word(leaf, 0).text, .expected = "unique keys");
    }
    checker->previous_key = (bpt_bound){BPT_CLOSED, bpt_node_key(leaf, leaf->count - 1)};
}

void bpt_check_order(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    if (node->count == 0)
        return;
    uint32_t sorted = bpt_node_sorted_prefix(node);
    if (sorted < node->count)
        report_disorder(checker, visit, sorted);
    if (sorted < node->count || bpt_range_below(&visit->range, bpt_node_key(node, 0)) ||
        bpt_range_above(&visit->range, bpt_node_key(node, node->count - 1)))
        check_range(checker, visit);
    if (node->is_leaf && checker->format->inclusive_separators)
        check_shared_separator(checker, visit);
}
