/* Finding the links and tags of an index node. */

#include "detect/index/infer.h"
#include "format/index_layout.h"

enum {
    FOR = 2,
    AGAINST = -1,
    HOPELESS = -4,
    LONGEST_GUARD = 32 /* in words; more of one value is the filler of an array */
};

/* Whether `page`, which some member of `node` names, bears a role out. */
typedef int32_t (*LinkTest)(const bpt_node_stats *stats, const bpt_format *format,
                            const bpt_sampled_node *node, const uint8_t *page);

static int32_t is_next_leaf(const bpt_node_stats *stats, const bpt_format *format,
                            const bpt_sampled_node *node, const uint8_t *page)
{
    bpt_node own = bpt_node_view(format, node->bytes, true),
             next = bpt_node_view(format, page, true);
    (void)stats;
    if (bpt_all_zero(page, BPT_MAX_PAGE))
        return 0;
    if (next.count == 0 || !bpt_is_likely_id(bpt_node_item(&next, 0)))
        return bpt_page_holds_word(page, node->page) ? AGAINST : 1; /* a parent, or an empty leaf */
    return own.count == 0 || bpt_key_less(bpt_node_key(&own, 0), bpt_node_key(&next, 0)) ? FOR + 1
                                                                                         : 0;
}

static int32_t is_leaf_before(const bpt_node_stats *stats, const bpt_format *format,
                              const bpt_sampled_node *node, const uint8_t *page)
{
    (void)stats;
    return bpt_spot_get(format->sibling, page) == node->page ? FOR : AGAINST;
}

static int32_t is_parent(const bpt_node_stats *stats, const bpt_format *format,
                         const bpt_sampled_node *node, const uint8_t *page)
{
    bpt_node parent = bpt_node_view(format, page, false);
    if (bpt_page_kind_of(format, page, stats->sample->pages) != BPT_PAGE_INTERNAL)
        return AGAINST;
    /* Engines often fail to update it when an internal page splits. */
    return bpt_node_find_child(&parent, node->page, stats->sample->pages) >= 0 ? FOR : 0;
}

static int32_t votes_for(const bpt_node_stats *stats, const bpt_format *format, LinkTest test,
                         uint32_t at)
{
    uint8_t scratch[BPT_MAX_PAGE];
    int32_t votes = 0;
    for (uint32_t i = 0, before = 0; i < stats->count && votes > HOPELESS; i++) {
        const bpt_sampled_node *node = &stats->nodes[i];
        uint32_t page = bpt_get32(node->bytes + at);
        if (!test)
            votes += page == node->page ? FOR : HOPELESS / 2;
        else if (page == 0 || bpt_is_likely_null(stats->sample, format, page))
            continue;
        else if (!bpt_names_page(stats->sample, format, page) || page == node->page ||
                 (page == before && test != is_parent))
            votes += 2 * AGAINST;
        else
            votes += test(stats, format, node, bpt_sample_page(stats->sample, page, scratch));
        before = page;
    }
    return votes;
}

/* The word that plays the role best, if any does. No witness means the node's own number. */
static bpt_spot find_link(const bpt_node_stats *stats, const bpt_format *format, LinkTest test)
{
    bpt_spot best = {0, 0};
    int32_t most = (int32_t)stats->count / 4;
    for (uint32_t i = 0; i < stats->word_count; i++) {
        bpt_spot spot = {stats->words[i].at, 4};
        int32_t votes =
            bpt_stats_have_room(stats, format, spot) ? votes_for(stats, format, test, spot.at) : 0;
        if (votes > most) {
            best = spot;
            most = votes;
        }
    }
    return best;
}

static uint32_t nodes_holding(const bpt_node_stats *stats, bpt_spot spot, uint64_t value)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < stats->count; i++)
        count += bpt_spot_get(spot, stats->nodes[i].bytes) == value;
    return count;
}

/* How many nodes have a "no page" other than 0 there, and which. */
static uint32_t nodes_with_null(const bpt_node_stats *stats, const bpt_format *format,
                                bpt_spot spot, uint32_t *null)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < stats->count; i++) {
        uint32_t number = (uint32_t)bpt_spot_get(spot, stats->nodes[i].bytes);
        if (bpt_is_likely_null(stats->sample, format, number) && count++ == 0 && null)
            *null = number;
    }
    return count;
}

/* Where no leaf links on, any word that is always none will do for reading. */
static bpt_spot guess_sibling(const bpt_node_stats *stats, const bpt_format *format)
{
    bpt_parts parts = bpt_index_parts(format, true);
    bpt_spot last = parts.spots[parts.spots[1].at > parts.spots[0].at];
    uint32_t start = (uint32_t)bpt_min((last.at + last.width + 3) & ~3U, BPT_MAX_PAGE);
    for (uint32_t pass = 0; pass < 2; pass++)
        for (uint32_t step = 0; step < BPT_MAX_PAGE; step += 4) {
            bpt_spot spot = {pass ? BPT_MAX_PAGE - 4 - step : (start + step) % BPT_MAX_PAGE, 4};
            bool is_beside = !bpt_spots_overlap(spot, parts.spots[0]) &&
                             !bpt_spots_overlap(spot, parts.spots[1]);
            if ((pass || is_beside) && bpt_stats_have_room(stats, format, spot) &&
                (nodes_holding(stats, spot, 0) == stats->count ||
                 (is_beside && nodes_with_null(stats, format, spot, NULL) == stats->count)))
                return spot;
        }
    return (bpt_spot){0, 0};
}

/* The part of a word that is free for a member, without the allocation mark in its padding. */
static bpt_spot free_part(const bpt_node_stats *stats, const bpt_format *format, uint32_t at)
{
    const bpt_spot choices[] = {{at, 4}, {at, 2}, {at, 1}, {at + 2, 2}};
    const uint32_t allocation_mark = 0x1ff0;
    bool is_marked = at == 0 && nodes_holding(stats, choices[3], allocation_mark) > 0;
    for (size_t i = is_marked; i < BPT_COUNT(choices) - is_marked; i++)
        if (bpt_stats_have_room(stats, format, choices[i]))
            return choices[i];
    return (bpt_spot){0, 0};
}

/* Where all nodes are equally full, their count is a constant too. */
static bool is_count(const bpt_node_stats *stats, const bpt_format *format, bpt_spot spot)
{
    uint32_t agreeing = 0;
    for (const bpt_sampled_node *node = stats->nodes; node < stats->nodes + stats->count; node++)
        agreeing += bpt_spot_get(spot, node->bytes) ==
                    (stats->is_leaf ? bpt_id_run(node->bytes, format->leaf.items.at, BPT_MAX_PAGE)
                                    : node->items);
    return agreeing * 2 > stats->count && (stats->is_leaf || !bpt_has(format->internal.count));
}

/* In a single node every member has one value, so the value must speak for itself. */
static bool passes_for_tag(const bpt_node_stats *stats, const bpt_format *format, bpt_tag tag)
{
    const bpt_tag *of_leaves = format->members[1].tags;
    bool may_be_count = bpt_has(format->leaf.count) && !bpt_has(format->internal.count);
    if (tag.repeats > LONGEST_GUARD || (tag.value > 1 && is_count(stats, format, tag.spot)))
        return false;
    if (stats->count > 1 ||
        (tag.repeats > 1 && (tag.repeats > 3 || tag.value > BPT_MAX_RELATION_SLOTS)))
        return true;
    for (size_t i = 0; !stats->is_leaf && i < BPT_MAX_TAGS; i++)
        if (of_leaves[i].repeats && (of_leaves[i].spot.at == tag.spot.at ||
                                     (of_leaves[i].value == tag.value && !may_be_count)))
            return true;
    return (tag.value == 1 || tag.value == UINT32_MAX) && tag.repeats == 1 &&
           (stats->is_leaf || !may_be_count);
}

static bpt_tag constant_at(const bpt_node_stats *stats, const bpt_format *format, uint32_t at)
{
    bpt_tag tag = {free_part(stats, format, at), 0, 0};
    tag.value = (uint32_t)bpt_spot_get(tag.spot, stats->nodes[stats->count / 2].bytes);
    if (nodes_holding(stats, tag.spot, tag.value) * 4 < stats->count * 3)
        tag.value = (uint32_t)bpt_spot_get(tag.spot, stats->nodes[0].bytes);
    for (bpt_spot spot = tag.spot; tag.value && bpt_stats_have_room(stats, format, spot) &&
                                   nodes_holding(stats, spot, tag.value) * 4 >= stats->count * 3 &&
                                   (spot.width == 4 || !tag.repeats);
         spot.at += spot.width)
        tag.repeats++;
    return tag;
}

static void find_tags(const bpt_node_stats *stats, bpt_format *format)
{
    bpt_tag *tags = format->members[stats->is_leaf].tags;
    for (uint32_t i = 0, found = 0; i < stats->word_count && found < BPT_MAX_TAGS; i++) {
        bpt_parts parts = bpt_index_parts(format, stats->is_leaf);
        bpt_tag tag = constant_at(stats, format, stats->words[i].at);
        bool is_in_array = bpt_spots_overlap(tag.spot, parts.spots[0]) ||
                           bpt_spots_overlap(tag.spot, parts.spots[1]);
        if (tag.repeats && (!is_in_array || stats->words[i].apart) &&
            passes_for_tag(stats, format, tag))
            tags[found++] = tag;
    }
}

/* None is written in one way in all links, so a writer that uses two ways is not understood. */
static void check_nulls(const bpt_node_stats *stats, bpt_format *format, bpt_spot link)
{
    format->has_unknown_member |=
        bpt_has(link) &&
        (format->traits & BPT_TRAIT_NULL_ONES ? nodes_holding(stats, link, 0)
                                              : nodes_with_null(stats, format, link, NULL)) > 0;
}

static bool find_added_members(const bpt_node_stats *stats, bpt_format *format, bool with_parent)
{
    bpt_spot *links = format->members[stats->is_leaf].links;
    if (stats->is_leaf)
        links[BPT_MEMBER_LEFT] = find_link(stats, format, is_leaf_before);
    if (stats->count > 1 || bpt_has(format->members[1].links[BPT_MEMBER_SELF]))
        links[BPT_MEMBER_SELF] = find_link(stats, format, NULL);
    bpt_spot parent = with_parent ? find_link(stats, format, is_parent) : (bpt_spot){0, 0};
    /* Under a root at page 1, a parent cannot be told from a flag that says "leaf". */
    if (bpt_has(parent) && nodes_holding(stats, parent, 1) == stats->count)
        format->has_unknown_member = true;
    else
        links[BPT_MEMBER_PARENT] = parent;
    check_nulls(stats, format, links[BPT_MEMBER_LEFT]);
    check_nulls(stats, format, links[BPT_MEMBER_PARENT]);
    if (!bpt_settle_capacity(stats, format))
        return false;
    find_tags(stats, format);
    return bpt_settle_capacity(stats, format);
}

static void forget_roles(bpt_node_members *members)
{
    memset(members->links, 0, sizeof members->links);
    memset(members->tags, 0, sizeof members->tags);
}

bool bpt_find_leaf_roles(const bpt_node_stats *leaves, bpt_format *format, bool with_parent)
{
    forget_roles(&format->members[1]);
    format->sibling = (bpt_spot){0, 0};
    format->has_unknown_member = false;
    if (leaves->count == 0 || !bpt_settle_capacity(leaves, format))
        return false;
    format->sibling = find_link(leaves, format, is_next_leaf);
    if (!bpt_has(format->sibling))
        format->sibling = guess_sibling(leaves, format);
    uint32_t null = 0;
    format->traits = nodes_with_null(leaves, format, format->sibling, &null) >
                             nodes_holding(leaves, format->sibling, 0)
                         ? BPT_TRAIT_NULL_ONES
                         : 0;
    if (format->traits)
        bpt_take_null(format, null);
    return bpt_has(format->sibling) && find_added_members(leaves, format, with_parent);
}

bool bpt_find_internal_roles(const bpt_node_stats *internals, bpt_format *format)
{
    forget_roles(&format->members[0]);
    format->level = (bpt_spot){0, 0};
    if (internals->count == 0 || !bpt_settle_capacity(internals, format))
        return false;
    bpt_find_level(internals, format);
    return find_added_members(internals, format, true);
}
