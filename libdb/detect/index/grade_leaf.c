/* How well a page reads as a leaf. */
#include "detect/index/grade.h"
#include "read/read.h"

enum {
    RELATION_POINTS = 4,
    LONG_RUN = 16
};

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
        bpt_deduct(grade, !is_in_relation(sample, leaf, (leaf->count - 1) * i / 2),
                   RELATION_POINTS);
    grade->points += sample->relation ? 3 * RELATION_POINTS : 0;
}

/* Returns the keys that lie before the next leaf. */
static bpt_range weigh_sibling(bpt_grade *grade, const bpt_sample *sample, uint64_t page)
{
    uint8_t scratch[BPT_MAX_PAGE];
    const bpt_node *leaf = &grade->node;
    bpt_link link = bpt_node_sibling(leaf, sample->pages);
    grade->ends_chain =
        link.state == BPT_LINK_NONE || bpt_is_likely_null(sample, leaf->format, (uint32_t)link.raw);
    bpt_deduct(grade, !grade->ends_chain && (link.state != BPT_LINK_PAGE || link.page == page),
               SIGN);
    if (link.state != BPT_LINK_PAGE || link.page == page)
        return (bpt_range){0};
    bpt_node next = bpt_node_view(leaf->format, bpt_sample_page(sample, link.page, scratch), true);
    grade->points++;
    grade->chained = true;
    if (next.count == 0 || !bpt_node_value(&next, 0).data)
        return (bpt_range){0};
    bpt_range before = {.high = {BPT_OPEN, bpt_node_key(&next, 0)}};
    grade->points += SIGN;
    bpt_deduct_for_pair(
        grade, leaf->count > 0 && bpt_range_above(&before, bpt_node_key(leaf, leaf->count - 1)),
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
    bpt_deduct(grade, true, SIGN);
    if (sample->relation)
        grade->points += is_in_relation(sample, leaf, leaf->count) ? -SIGN : SIGN;
}

static bpt_grade grade_empty_leaf(bpt_grade grade, const bpt_sample *sample, uint64_t page)
{
    const bpt_node *leaf = &grade.node;
    grade.points = NODE_POINTS;
    uint32_t dead_words = bpt_weigh_rest(&grade, page);
    if (dead_words > 1 || grade.miscounted || bpt_is_likely_id(bpt_node_item(leaf, 0)))
        return (bpt_grade){*leaf, .doubted = true,
                           .emptied =
                               !grade.miscounted && (bpt_has(leaf->layout->count) ||
                                                     bpt_get16(bpt_node_item(leaf, 0) + 4) != 0)};
    grade.explained = grade.sound = true;
    grade.unnamed |= dead_words > 0;
    bpt_deduct(&grade, dead_words > 0, SIGN);
    bpt_weigh_end_of_keys(&grade);
    weigh_sibling(&grade, sample, page);
    return grade;
}

/* This is about the arrays, whatever the count, so it does not favour reading stale entries. */
static bool has_long_runs(const bpt_node *leaf)
{
    const bpt_column keys = leaf->layout->keys, ids = leaf->layout->items;
    return leaf->layout->capacity >= LONG_RUN &&
           bpt_id_run(leaf->bytes, ids.at, bpt_column_at(ids, LONG_RUN)) == LONG_RUN &&
           !bpt_is_zero_key(leaf, LONG_RUN - 1) &&
           bpt_is_likely_key(leaf->format->key_type,
                             leaf->bytes + bpt_column_at(keys, LONG_RUN - 1));
}

bpt_grade bpt_grade_leaf(const bpt_sample *sample, const bpt_format *format, uint32_t index)
{
    bpt_grade grade = {bpt_node_view(format, sample->bytes[index], true), .points = 0};
    const bpt_node *leaf = &grade.node;
    uint32_t good = 0, likely = 0;
    if (leaf->count != leaf->stored_count)
        bpt_recount(&grade, bpt_id_run(leaf->bytes, format->leaf.items.at, BPT_MAX_PAGE));
    if (leaf->count == 0)
        return grade_empty_leaf(grade, sample, sample->page[index]);
    for (uint32_t i = 0; i < leaf->count; i++) {
        const uint8_t *id = bpt_node_item(leaf, i);
        good += bpt_get32(id) && bpt_get16(id + 4);
        likely += bpt_is_likely_id(id);
    }
    bool is_likely = likely * 4 >= leaf->count * 3;
    if ((!is_likely && (grade.miscounted || bpt_node_sorted_prefix(leaf) < leaf->count)) ||
        !bpt_weigh_entries(&grade, good))
        return (bpt_grade){*leaf, .doubted = true};
    bpt_deduct(&grade, !is_likely, 2 * SIGN);
    grade.sound &= is_likely;
    grade.points += has_long_runs(leaf) ? SIGN : 0;
    if (bpt_weigh_rest(&grade, sample->page[index]) > THIN * leaf->count) {
        bpt_deduct(&grade, true, SIGN + 1);
        grade.emptied = !has_entry_behind(leaf) || bpt_is_zero_key(leaf, leaf->count);
        grade.explained = !grade.emptied;
    }
    bpt_range room = weigh_sibling(&grade, sample, sample->page[index]);
    bpt_weigh_end_of_keys(&grade);
    weigh_entry_behind(&grade, sample, &room);
    weigh_against_relation(&grade, sample);
    return grade;
}
