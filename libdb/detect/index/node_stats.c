/* Listing the words that may be members, and the capacity that they leave. */
#include "detect/index/infer.h"

#include "base/base.h"
#include "format/index_layout.h"

enum {
    UNUSED_STRETCH = 32,
    PADDING = 16,   /* what a struct that is sized to its page may leave over */
    STOCK_SLACK = 2 /* how far a capacity formula may be off and still be the stock one */
};

/* Keys that fit in an array up to `limit`. An internal page has one child more than keys. */
static uint32_t room_for(const bpt_node_layout *layout, size_t array, bool is_leaf, uint32_t limit)
{
    bpt_column column = array ? layout->items : layout->keys;
    uint32_t cells = (limit - column.at) / column.stride;
    return array && !is_leaf && cells ? cells - 1 : cells;
}

static uint32_t widest_capacity(const bpt_node_layout *layout, bool is_leaf)
{
    uint32_t keys = layout->keys.at, items = layout->items.at;
    return (uint32_t)bpt_min(room_for(layout, 0, is_leaf, bpt_array_limit(keys, items)),
                             room_for(layout, 1, is_leaf, bpt_array_limit(items, keys)));
}

static bool follows_unused_cells(const uint8_t *bytes, uint32_t at)
{
    return at >= UNUSED_STRETCH && bpt_get32(bytes + at) != bpt_get32(bytes + at - 8) &&
           memcmp(bytes + at - UNUSED_STRETCH, bytes + at - UNUSED_STRETCH + 8,
                  UNUSED_STRETCH - 8) == 0;
}

static bool lies_within(bpt_spot spot, uint32_t at, uint32_t margin)
{
    return at >= spot.at && at + 4 + margin <= spot.at + spot.width;
}

/* How a word of the page is used, over all the nodes. */
enum {
    USED = 1,
    APART = 2,
    LIVE = 4
};

/* `uses` stands for a page, with a mark in the first byte of each word. */
static void find_uses(const bpt_node_stats *stats, uint8_t *uses)
{
    for (uint32_t i = 0; i < stats->count; i++) {
        const uint8_t *bytes = stats->nodes[i].bytes;
        for (uint32_t at = 0; (at = bpt_next_used_word(bytes, at, BPT_MAX_PAGE)) < BPT_MAX_PAGE;
             at += 4)
            uses[at] |= follows_unused_cells(bytes, at) ? USED | APART : USED;
    }
    for (size_t i = 0; i < BPT_COUNT(stats->live); i++)
        for (uint32_t at = (stats->live[i].at + 3) & ~3U;
             at < BPT_MAX_PAGE && lies_within(stats->live[i], at, 0); at += 4)
            uses[at] = LIVE;
}

/* Stale entries fill the arrays with words of all kinds, so only these places are considered. */
static void list_words(bpt_node_stats *stats, const uint8_t *uses, const bpt_spot *arrays,
                       bool beside_arrays)
{
    uint32_t apart_until = 0;
    for (uint32_t at = 0; (at = bpt_next_used_word(uses, at, BPT_MAX_PAGE)) < BPT_MAX_PAGE &&
                          stats->word_count < BPT_MEMBER_WORDS;
         at += 4) {
        if (uses[at] & LIVE) {
            apart_until = 0;
            continue;
        }
        apart_until = uses[at] & APART ? at + BPT_MEMBER_ZONE : apart_until;
        bool is_beside = !lies_within(arrays[0], at, 0) && !lies_within(arrays[1], at, 0);
        bool is_deep = lies_within(arrays[0], at, BPT_MEMBER_ZONE) ||
                       lies_within(arrays[1], at, BPT_MEMBER_ZONE);
        bool is_near = false; /* to the entries, with no room for a stretch of unused cells */
        for (size_t i = 0; i < 2; i++)
            is_near |= at - (stats->live[i].at + stats->live[i].width) <= UNUSED_STRETCH + 8;
        if (is_beside == beside_arrays && (!is_deep || is_near || at < apart_until))
            stats->words[stats->word_count++] = (bpt_member_word){at, at < apart_until};
    }
}

static void find_words(bpt_node_stats *stats, const bpt_node_layout *layout, uint32_t most_live)
{
    uint32_t fullest = 0, extra = !stats->is_leaf, widest = widest_capacity(layout, stats->is_leaf);
    const bpt_spot arrays[] = {{layout->keys.at, widest * layout->keys.stride},
                               {layout->items.at, (widest + extra) * layout->items.stride}};
    for (uint32_t i = 0; i < stats->count; i++)
        fullest = (uint32_t)bpt_max(fullest, bpt_min(stats->nodes[i].entries, most_live));
    stats->live[0] =
        (bpt_spot){layout->keys.at, (uint32_t)bpt_max(fullest, 2) * layout->keys.stride};
    stats->live[1] = (bpt_spot){layout->items.at,
                                ((uint32_t)bpt_max(fullest, 2) + extra) * layout->items.stride};
    stats->word_count = 0;
    uint8_t uses[BPT_MAX_PAGE] = {0};
    find_uses(stats, uses);
    list_words(stats, uses, arrays, true);
    list_words(stats, uses, arrays, false);
}

static uint32_t keys_between_children(const bpt_sample *sample, const bpt_format *format,
                                      const uint8_t *bytes, uint32_t capacity)
{
    const uint8_t *child = bytes + format->internal.items.at;
    uint32_t children = 0;
    for (; children <= capacity && bpt_names_page(sample, format, bpt_get32(child)); child += 4)
        children++;
    return children - 1;
}

void bpt_stats_of_runs(bpt_node_stats *stats, const bpt_sample *sample, const bpt_format *format,
                       const bpt_fit *leaves)
{
    const bool is_leaf = !leaves;
    const bpt_node_layout *layout = is_leaf ? &format->leaf : &format->internal;
    const uint32_t widest = widest_capacity(layout, is_leaf);
    *stats = (bpt_node_stats){sample, is_leaf, .count = 0};
    for (uint32_t i = 0; i < sample->count; i++) {
        const uint8_t *bytes = sample->bytes[i];
        uint32_t keys = bpt_key_run(format->key_type, bytes, layout->keys.at,
                                    bpt_column_at(layout->keys, widest));
        uint32_t items =
            is_leaf ? bpt_id_run(bytes, layout->items.at, bpt_column_at(layout->items, widest))
                    : keys_between_children(sample, format, bytes, widest);
        bool is_other_kind = leaves && leaves->sound[i] &&
                             bpt_node_view(format, bytes, true).count > bpt_min(keys, items);
        if (sample->page[i] != format->meta_page && !is_other_kind &&
            (is_leaf ? keys > 0 && items > 0 : items != UINT32_MAX))
            stats->nodes[stats->count++] =
                (bpt_sampled_node){sample->page[i], bytes, (uint32_t)bpt_min(keys, items), items};
    }
    /* In a full node both runs may go on into the members behind the arrays. */
    find_words(stats, layout, widest - 1);
}

void bpt_stats_of_nodes(bpt_node_stats *stats, const bpt_sample *sample, const bpt_fit *fit,
                        bool is_leaf)
{
    const bpt_format *format = &fit->format;
    *stats = (bpt_node_stats){sample, is_leaf, .count = 0};
    for (uint32_t i = 0; i < sample->count; i++) {
        if (fit->kinds[i] != (is_leaf ? BPT_PAGE_LEAF : BPT_PAGE_INTERNAL))
            continue;
        uint32_t count = bpt_node_view(format, sample->bytes[i], is_leaf).count;
        stats->nodes[stats->count++] =
            (bpt_sampled_node){sample->page[i], sample->bytes[i], count, count};
    }
    const bpt_node_layout *layout = is_leaf ? &format->leaf : &format->internal;
    /* Without a count, a full node may have been read one entry too far. */
    find_words(stats, layout, layout->capacity - !bpt_has(layout->count));
}

bool bpt_stats_have_room(const bpt_node_stats *stats, const bpt_format *format, bpt_spot spot)
{
    bpt_parts parts = bpt_index_parts(format, stats->is_leaf);
    memcpy(parts.spots, stats->live, sizeof stats->live);
    for (size_t i = 0; i < BPT_MAX_PARTS; i++)
        if (bpt_spots_overlap(parts.spots[i], spot))
            return false;
    return spot.at + spot.width <= BPT_MAX_PAGE;
}

static uint32_t next_part(const bpt_parts *parts, size_t array)
{
    uint32_t limit = BPT_MAX_PAGE;
    for (size_t i = 0; i < BPT_MAX_PARTS; i++) {
        bpt_spot part = parts->spots[i];
        if (i != array && (i < BPT_FIRST_MEMBER_PART || bpt_has(part)) &&
            part.at >= parts->spots[array].at)
            limit = (uint32_t)bpt_min(limit, part.at);
    }
    return limit;
}

bool bpt_settle_capacity(const bpt_node_stats *stats, bpt_format *format)
{
    const bool is_leaf = stats->is_leaf;
    const bpt_node_layout *layout = bpt_layout_of(format, is_leaf);
    const bpt_parts parts = bpt_index_parts(format, is_leaf);
    const size_t last = layout->items.at > layout->keys.at;
    bpt_format stock;
    bpt_format_index(&stock, 'S', format->key_type);
    uint32_t end = next_part(&parts, last), fullest = 0,
             in_first = room_for(layout, !last, is_leaf, next_part(&parts, !last)),
             in_last = room_for(layout, last, is_leaf, end);
    /* Arrays of the stock length behind an added member: the commonest change of all. */
    bool overflows = end == BPT_MAX_PAGE && in_last < in_first &&
                     bpt_layout_of(&stock, is_leaf)->capacity - in_first <= STOCK_SLACK;
    bpt_index_set_capacity(format, is_leaf,
                           overflows ? in_first : (uint32_t)bpt_min(in_first, in_last));
    for (uint32_t i = 0; i < stats->count; i++)
        fullest = (uint32_t)bpt_max(fullest, stats->nodes[i].entries);
    uint32_t left_over = end - bpt_column_at(last ? layout->items : layout->keys,
                                             layout->capacity + (last && !is_leaf));
    bool is_packed = in_first == in_last || (in_first < in_last && left_over <= PADDING);
    format->members[is_leaf].known_keys =
        overflows || is_packed || fullest >= layout->capacity ? 0 : (uint32_t)bpt_max(fullest, 2);
    return layout->capacity >= 2;
}
