#include "detect/grade.h"

#include "format/index_layout.h"
#include "format/members.h"
#include "read/relation_page.h"

/*
 * Each way of not explaining something costs the same, so that a fault in a known layout and an
 * odd member in an unknown one come out level, and the known layout wins.
 */
enum {
    NODE_POINTS = 4,
    SIGN = 2,
    RELATION_POINTS = 4,
    PROBED_CHILDREN = 8,
    STRAY_GAP = 32,
    SPLIT_REACH = 24,
    MOST_UNNAMED = 48,
    THIN = 16, /* a reading that leaves this many words for each entry has seen little of the page */
    LONG_RUN = 16
};

static void deduct(bpt_grade *grade, bool applies, int32_t points)
{
    grade->points -= applies ? points : 0;
    grade->doubted |= applies;
}

/* What a page holds besides its entries and the members that the layout names. */
typedef struct {
    uint32_t dead_words; /* in the arrays, and not just a filler */
} Rest;

static void weigh_dead_cells(Rest *rest, const uint8_t *bytes, uint32_t from, uint32_t to,
                             bool *has_stray)
{
    if (bpt_all_zero(bytes + from, to - from))
        return;
    for (uint32_t at = from, zeros = 0; at + 4 <= to; at += 4) {
        uint32_t word = bpt_get32(bytes + at);
        bool repeats = (at >= from + 8 && word == bpt_get32(bytes + at - 8)) ||
                       (at + 12 <= to && word == bpt_get32(bytes + at + 8));
        rest->dead_words += word && !repeats;
        *has_stray |= word && zeros >= STRAY_GAP;
        zeros = word ? 0 : zeros + 4;
    }
}

static Rest weigh_rest(bpt_grade *grade, uint64_t page)
{
    const bpt_node *node = &grade->node;
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_parts parts = bpt_index_parts(node->format, node->is_leaf);
    const uint32_t live_ends[] = {bpt_column_at(node->layout->keys, node->count),
                                  bpt_column_at(node->layout->items, node->count + !node->is_leaf)};
    Rest rest = {0};
    bool has_stray = false;
    memcpy(bytes, node->bytes, sizeof bytes);
    bpt_wipe_allocation_mark(bytes, page);
    for (size_t i = 0; i < BPT_MAX_PARTS; i++) {
        uint32_t at = parts.spots[i].at,
                 end = (uint32_t)bpt_min(at + parts.spots[i].width, sizeof bytes);
        if (i < BPT_FIRST_MEMBER_PART)
            weigh_dead_cells(&rest, bytes, live_ends[i], end, &has_stray);
        memset(bytes + at, 0, end - at);
    }
    uint32_t unnamed_words = 0;
    grade->unnamed = !bpt_all_zero(bytes, sizeof bytes);
    for (uint32_t at = 0; grade->unnamed && at < sizeof bytes; at += 4)
        unnamed_words += bpt_get32(bytes + at) != 0;
    deduct(grade, grade->unnamed, SIGN * (int32_t)bpt_min(unnamed_words, 3));
    grade->is_misread = unnamed_words > MOST_UNNAMED;
    deduct(grade, has_stray, SIGN);
    deduct(grade, bpt_has(bpt_wrong_tag(node->format, node->is_leaf, node->bytes).spot), SIGN);
    return rest;
}

static bool is_zero_key(const bpt_node *node, uint32_t index)
{
    return bpt_all_zero(node->bytes + bpt_column_at(node->layout->keys, index),
                        node->layout->keys.width);
}

static bool is_mark(const bpt_node *node, uint32_t index)
{
    bool found = false;
    for (bpt_key_mark mark = BPT_MARK_MINUS_ONE; mark <= BPT_MARK_MIN; mark++)
        found |= bpt_key_equal(bpt_node_key(node, index), bpt_mark_key(node->format->key_type, mark));
    return found;
}

static bool is_unused_key(const bpt_node *node, uint32_t index)
{
    return index >= node->layout->capacity || is_zero_key(node, index) || is_mark(node, index);
}

/* Signs that the keys begin or end elsewhere than the layout says. */
static void weigh_end_of_keys(bpt_grade *grade)
{
    const bpt_node *node = &grade->node;
    bpt_key mark;
    if (node->count == node->layout->capacity || is_zero_key(node, node->count))
        return;
    if (is_mark(node, node->count)) {
        deduct(grade,
               !bpt_has(node->layout->count) && !bpt_unused_key(node->format, node->is_leaf, &mark) &&
                   node->count + 1 < node->layout->capacity && is_mark(node, node->count + 1),
               1);
        return;
    }
    bool lacks_item = bpt_all_zero(bpt_node_item(node, node->count + !node->is_leaf),
                                   node->layout->items.width);
    deduct(grade,
           node->count > 0 && lacks_item && is_unused_key(node, node->count + 1) &&
               bpt_key_less(bpt_node_key(node, node->count - 1), bpt_node_key(node, node->count)),
           SIGN);
}

/* An array that is read a few bytes off leaves part of a cell at one of its ends. */
static void weigh_split_cells(bpt_grade *grade)
{
    const bpt_node *node = &grade->node;
    deduct(grade, bpt_is_inside_text(node->format->key_type, node->bytes, node->layout->keys.at), 3 * SIGN);
    if (!node->is_leaf || node->count == node->layout->capacity || !is_unused_key(node, node->count))
        return;
    uint32_t from = bpt_column_at(node->layout->items, node->count),
             end = bpt_column_at(node->layout->items, node->layout->capacity),
             beyond = (uint32_t)bpt_min(from + SPLIT_REACH, end);
    deduct(grade,
           bpt_get32(node->bytes + from) - 1 < BPT_MAX_RELATION_SLOTS &&
               bpt_all_zero(node->bytes + beyond, bpt_min(SPLIT_REACH, end - beyond)),
           3 * SIGN);
}

static bool is_in_relation(const bpt_sample *sample, const bpt_node *leaf, uint32_t index)
{
    uint8_t page[BPT_MAX_PAGE];
    bpt_bytes record = bpt_relation_record(sample->relation, bpt_node_item(leaf, index), page);
    const uint8_t *key = leaf->bytes + bpt_column_at(leaf->layout->keys, index);
    size_t width = leaf->layout->keys.width;
    if (leaf->format->key_type == BPT_KEY_STRING)
        width = strnlen((const char *)key, width);
    /* The key's offset is in the meta page, which may be lost or laid out in another way. */
    return record.data && width > 0 && memmem(record.data, record.size, key, width);
}

static void weigh_against_relation(bpt_grade *grade, const bpt_sample *sample)
{
    const bpt_node *leaf = &grade->node;
    for (uint32_t i = 0; sample->relation && i < 3; i++)
        deduct(grade, !is_in_relation(sample, leaf, (leaf->count - 1) * i / 2), RELATION_POINTS);
    grade->points += sample->relation ? 3 * RELATION_POINTS : 0;
}

/* Returns the keys that lie before the next leaf. */
static bpt_range weigh_sibling(bpt_grade *grade, const bpt_sample *sample, uint64_t page)
{
    uint8_t scratch[BPT_MAX_PAGE];
    const bpt_node *leaf = &grade->node;
    bpt_link link = bpt_node_sibling(leaf, sample->pages);
    grade->ends_chain = link.state == BPT_LINK_NONE;
    deduct(grade, !grade->ends_chain && (link.state != BPT_LINK_PAGE || link.page == page), SIGN);
    if (link.state != BPT_LINK_PAGE || link.page == page)
        return (bpt_range){0};
    bpt_node next = bpt_node_view(leaf->format, bpt_sample_page(sample, link.page, scratch), true);
    grade->points++;
    grade->chained = true;
    if (next.count == 0 || !bpt_node_value(&next, 0).data)
        return (bpt_range){0};
    bpt_range before = {.high = {BPT_OPEN, bpt_node_key(&next, 0)}};
    grade->points += SIGN;
    deduct(grade, leaf->count > 0 && bpt_range_above(&before, bpt_node_key(leaf, leaf->count - 1)),
           SIGN);
    return before;
}

static bool has_entry_behind(const bpt_node *leaf)
{
    return leaf->count < leaf->layout->capacity &&
           bpt_is_likely_id(bpt_node_item(leaf, leaf->count));
}

/* An entry behind the count that would be in place was either deleted or is being passed over. */
static void weigh_entry_behind(bpt_grade *grade, const bpt_sample *sample, const bpt_range *room)
{
    const bpt_node *leaf = &grade->node;
    if (!has_entry_behind(leaf))
        return;
    bpt_key key = bpt_node_key(leaf, leaf->count);
    if (!bpt_key_less(bpt_node_key(leaf, leaf->count - 1), key) || !bpt_range_holds(room, key))
        return;
    deduct(grade, true, SIGN);
    if (sample->relation)
        grade->points += is_in_relation(sample, leaf, leaf->count) ? -SIGN : SIGN;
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
    return distinct * 3 >= node->count * 2 || (descents == 0 && !is_zero_key(node, node->count / 2));
}

/* `good` of the items lead somewhere. */
static bool weigh_entries(bpt_grade *grade, uint32_t good)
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
    deduct(grade, !sorted, SIGN);
    deduct(grade, good < items, SIGN);
    deduct(grade, grade->miscounted, SIGN);
    weigh_split_cells(grade);
    deduct(grade,
           node->count > 0 &&
               !bpt_is_likely_key(type,
                                  node->bytes + bpt_column_at(node->layout->keys, node->count / 2)),
           SIGN);
    return true;
}

static bpt_grade grade_empty_leaf(bpt_grade grade, const bpt_sample *sample, uint64_t page)
{
    const bpt_node *leaf = &grade.node;
    grade.points = NODE_POINTS;
    Rest rest = weigh_rest(&grade, page);
    if (rest.dead_words > 1 || grade.miscounted || bpt_is_likely_id(bpt_node_item(leaf, 0)))
        return (bpt_grade){*leaf, .doubted = true,
                           .emptied = !grade.miscounted &&
                                      (bpt_has(leaf->layout->count) ||
                                       bpt_get16(bpt_node_item(leaf, 0) + 4) != 0)};
    grade.explained = grade.sound = true;
    grade.unnamed |= rest.dead_words > 0;
    deduct(&grade, rest.dead_words > 0, SIGN);
    weigh_end_of_keys(&grade);
    weigh_sibling(&grade, sample, page);
    return grade;
}

/* With an impossible count, the arrays alone must show that this is a node. */
static void recount(bpt_grade *grade, uint32_t items_in_a_row)
{
    bpt_node *node = &grade->node;
    grade->miscounted = true;
    node->count = (uint32_t)bpt_min(items_in_a_row, node->layout->capacity);
    node->count = node->stored_count = bpt_node_sorted_prefix(node);
}

/* This is about the arrays, whatever the count, so it does not favour reading stale entries. */
static bool has_long_runs(const bpt_node *leaf)
{
    const bpt_column keys = leaf->layout->keys, ids = leaf->layout->items;
    return leaf->layout->capacity >= LONG_RUN &&
           bpt_id_run(leaf->bytes, ids.at, bpt_column_at(ids, LONG_RUN)) == LONG_RUN &&
           !is_zero_key(leaf, LONG_RUN - 1) &&
           bpt_is_likely_key(leaf->format->key_type, leaf->bytes + bpt_column_at(keys, LONG_RUN - 1));
}

bpt_grade bpt_grade_leaf(const bpt_sample *sample, const bpt_format *format, uint32_t index)
{
    bpt_grade grade = {bpt_node_view(format, sample->bytes[index], true), .points = 0};
    const bpt_node *leaf = &grade.node;
    uint32_t good = 0, likely = 0;
    if (leaf->count != leaf->stored_count)
        recount(&grade, bpt_id_run(leaf->bytes, format->leaf.items.at, BPT_MAX_PAGE));
    if (leaf->count == 0)
        return grade_empty_leaf(grade, sample, sample->page[index]);
    for (uint32_t i = 0; i < leaf->count; i++) {
        const uint8_t *id = bpt_node_item(leaf, i);
        good += bpt_get32(id) && bpt_get16(id + 4);
        likely += bpt_is_likely_id(id);
    }
    bool is_likely = likely * 4 >= leaf->count * 3;
    if ((!is_likely && (grade.miscounted || bpt_node_sorted_prefix(leaf) < leaf->count)) ||
        !weigh_entries(&grade, good))
        return (bpt_grade){*leaf, .doubted = true};
    deduct(&grade, !is_likely, 2 * SIGN);
    grade.sound &= is_likely;
    grade.points += has_long_runs(leaf) ? SIGN : 0;
    if (weigh_rest(&grade, sample->page[index]).dead_words > THIN * leaf->count) {
        deduct(&grade, true, 1);
        grade.emptied = !has_entry_behind(leaf) || is_zero_key(leaf, leaf->count);
        grade.explained = !grade.emptied;
    }
    bpt_range room = weigh_sibling(&grade, sample, sample->page[index]);
    weigh_end_of_keys(&grade);
    weigh_entry_behind(&grade, sample, &room);
    weigh_against_relation(&grade, sample);
    return grade;
}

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

/* Whether the word at `at` names a leaf, and the next word names that leaf's sibling. */
static bool chain_crosses(const bpt_sample *sample, const bpt_node *node, uint32_t at)
{
    if (at > BPT_MAX_PAGE - 8)
        return false;
    uint64_t page = bpt_get32(node->bytes + at), next = bpt_get32(node->bytes + at + 4);
    return next && bpt_names_page(sample, node->format, page) &&
           bpt_sample_word(sample, page, node->format->sibling.at) == next;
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
    deduct(grade, children.outside > 0, children.outside > 2 ? 2 * SIGN : SIGN);
    deduct(grade, !agrees && bpt_has(node->format->level), SIGN);
    /* Children that the layout leaves out, at either end. */
    bool follows_member = bpt_spots_overlap((bpt_spot){before, 4}, node->layout->count) ||
                          bpt_spots_overlap((bpt_spot){before, 4}, node->format->level);
    deduct(grade, !follows_member && chain_crosses(sample, node, before), 3 * SIGN);
    deduct(grade,
           node->count < node->layout->capacity &&
               chain_crosses(sample, node, bpt_column_at(node->layout->items, node->count)),
           SIGN);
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
    if (node->count != node->stored_count) {
        while (good <= node->count && is_likely_child(sample, node, good))
            good++;
        recount(&grade, good ? good - 1 : 0);
        good = 0;
    }
    for (uint32_t i = 0; i <= node->count; i++)
        good += is_likely_child(sample, node, i);
    if ((grade.miscounted && node->count == 0) || !weigh_entries(&grade, good))
        return (bpt_grade){*node, .doubted = true};
    bool is_thin = weigh_rest(&grade, sample->page[index]).dead_words > THIN * (node->count + 1);
    weigh_end_of_keys(&grade);
    Children children = weigh_children(&grade, sample);
    if (is_thin && (children.touching == 0 || children.outside > 0))
        return (bpt_grade){*node, .doubted = true};
    return grade;
}
