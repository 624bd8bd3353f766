/* The signs that leaves and internal pages have in common. */
#include "detect/index/grade.h"

#include "base/base.h"
#include "format/index_layout.h"
#include "format/members.h"

enum {
    STRAY_GAP = 32,
    SPLIT_REACH = 24,
    MOST_UNNAMED = 48
};

static void weigh_dead_cells(uint32_t *dead_words, const uint8_t *bytes, uint32_t from, uint32_t to,
                             bool *has_stray)
{
    for (uint32_t after = from, at = 0; (at = bpt_next_used_word(bytes, after, to)) < to;
         after = at + 4) {
        uint32_t word = bpt_get32(bytes + at);
        bool repeats = (at >= from + 8 && word == bpt_get32(bytes + at - 8)) ||
                       (at + 12 <= to && word == bpt_get32(bytes + at + 8));
        *dead_words += !repeats;
        *has_stray |= at - after >= STRAY_GAP;
    }
}

uint32_t bpt_weigh_rest(bpt_grade *grade, uint64_t page)
{
    const bpt_node *node = &grade->node;
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_parts parts = bpt_index_parts(node->format, node->is_leaf);
    const uint32_t live_ends[] = {bpt_column_at(node->layout->keys, node->count),
                                  bpt_column_at(node->layout->items, node->count + !node->is_leaf)};
    uint32_t dead_words = 0;
    bool has_stray = false;
    memcpy(bytes, node->bytes, sizeof bytes);
    bpt_wipe_allocation_mark(bytes, page);
    for (size_t i = 0; i < BPT_MAX_PARTS; i++) {
        uint32_t at = parts.spots[i].at,
                 end = (uint32_t)bpt_min(at + parts.spots[i].width, sizeof bytes);
        if (i < BPT_FIRST_MEMBER_PART)
            weigh_dead_cells(&dead_words, bytes, live_ends[i], end, &has_stray);
        memset(bytes + at, 0, end - at);
    }
    uint32_t unnamed_words = bpt_used_words(bytes, sizeof bytes);
    grade->unnamed = unnamed_words > 0;
    bpt_deduct(grade, grade->unnamed, SIGN * (int32_t)bpt_min(unnamed_words, 3));
    grade->is_misread = unnamed_words > MOST_UNNAMED;
    bpt_deduct(grade, has_stray, SIGN);
    bpt_deduct(grade, bpt_has(bpt_wrong_tag(node->format, node->is_leaf, node->bytes).spot), SIGN);
    return dead_words;
}

bool bpt_is_zero_key(const bpt_node *node, uint32_t index)
{
    return bpt_all_zero(node->bytes + bpt_column_at(node->layout->keys, index),
                        node->layout->keys.width);
}

static bool is_mark(const bpt_node *node, uint32_t index)
{
    bool found = false;
    for (bpt_key_mark mark = BPT_MARK_MINUS_ONE; mark <= BPT_MARK_MIN; mark++)
        found |=
            bpt_key_equal(bpt_node_key(node, index), bpt_mark_key(node->format->key_type, mark));
    return found;
}

static bool is_unused_key(const bpt_node *node, uint32_t index)
{
    return index >= node->layout->capacity || bpt_is_zero_key(node, index) || is_mark(node, index);
}

void bpt_weigh_end_of_keys(bpt_grade *grade)
{
    const bpt_node *node = &grade->node;
    bpt_key mark;
    /* An engine that shifts the whole array on each insert pushes the allocation mark along. */
    if (node->count == node->layout->capacity || bpt_is_zero_key(node, node->count) ||
        bpt_is_allocation_mark(node->bytes + bpt_column_at(node->layout->keys, node->count)))
        return;
    if (is_mark(node, node->count)) {
        bpt_deduct(grade,
                   !bpt_has(node->layout->count) &&
                       !bpt_unused_key(node->format, node->is_leaf, &mark) &&
                       node->count + 1 < node->layout->capacity && is_mark(node, node->count + 1),
                   1);
        return;
    }
    bool lacks_item =
        bpt_all_zero(bpt_node_item(node, node->count + !node->is_leaf), node->layout->items.width);
    bpt_deduct(
        grade,
        node->count > 0 && lacks_item && is_unused_key(node, node->count + 1) &&
            bpt_key_less(bpt_node_key(node, node->count - 1), bpt_node_key(node, node->count)),
        SIGN);
}

/* An array that is read a few bytes off leaves part of a cell at one of its ends. */
static void weigh_split_cells(bpt_grade *grade)
{
    const bpt_node *node = &grade->node;
    bpt_deduct(grade,
               bpt_is_inside_text(node->format->key_type, node->bytes, node->layout->keys.at),
               3 * SIGN);
    if (!node->is_leaf || node->count == node->layout->capacity)
        return;
    if (!is_unused_key(node, node->count) && bpt_get32(bpt_node_item(node, node->count) + 4) != 0)
        return;
    uint32_t from = bpt_column_at(node->layout->items, node->count),
             end = bpt_column_at(node->layout->items, node->layout->capacity),
             beyond = (uint32_t)bpt_min(from + SPLIT_REACH, end);
    bpt_deduct(grade,
               bpt_get32(node->bytes + from) - 1 < BPT_MAX_RELATION_SLOTS &&
                   bpt_all_zero(node->bytes + beyond, bpt_min(SPLIT_REACH, end - beyond)),
               3 * SIGN);
}

/* Keys in the wrong order are still keys. Other data that is read as keys tends to repeat. */
static bool could_be_keys(const bpt_node *node)
{
    enum {
        BUCKETS = 1 << 14
    };
    uint8_t seen[BUCKETS / 8] = {0};
    uint32_t distinct = 0, descents = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        bpt_key key = bpt_node_key(node, i);
        uint64_t state = key.high ^ key.low << 48, bucket = bpt_random(&state) % BUCKETS;
        distinct += !(seen[bucket / 8] >> bucket % 8 & 1);
        seen[bucket / 8] |= (uint8_t)(1U << bucket % 8);
        descents += i > 0 && bpt_key_less(key, bpt_node_key(node, i - 1));
    }
    return distinct * 3 >= node->count * 2 ||
           (descents == 0 && !bpt_is_zero_key(node, node->count / 2));
}

bool bpt_weigh_entries(bpt_grade *grade, uint32_t good)
{
    const bpt_node *node = &grade->node;
    const bpt_key_type type = node->format->key_type;
    uint32_t items = node->count + !node->is_leaf;
    bool sorted = bpt_node_sorted_prefix(node) == node->count;
    if (good * 2 < items || good == 0 || (!sorted && !could_be_keys(node)))
        return false;
    grade->explained = true;
    grade->sound = sorted && good == items;
    grade->points = NODE_POINTS + 2 * SIGN + (node->count > 2);
    bpt_deduct(grade, !sorted, SIGN);
    bpt_deduct(grade, good < items, SIGN);
    bpt_deduct(grade, grade->miscounted, SIGN);
    weigh_split_cells(grade);
    bpt_deduct(grade,
               node->count > 0 &&
                   !bpt_is_likely_key(type, node->bytes +
                                                bpt_column_at(node->layout->keys, node->count / 2)),
               SIGN);
    return true;
}

void bpt_recount(bpt_grade *grade, uint32_t items_in_a_row)
{
    bpt_node *node = &grade->node;
    grade->miscounted = true;
    node->count = (uint32_t)bpt_min(items_in_a_row, node->layout->capacity);
    node->count = node->stored_count = bpt_node_sorted_prefix(node);
}
