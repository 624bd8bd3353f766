/* Proposing a count or an end mark for an index node. */
#include "detect/index/infer.h"

#include "format/index_layout.h"
#include "format/members.h"

enum {
    COUNTS = BPT_MAX_ENDINGS - 2,
    TELLING_COUNT = 3,
    SMALL_CAPACITY = 400,
    EXACT = 8,
    WITHIN = 4,
    MEANINGS = BPT_COUNTS_FREE + 1
};

static bool with_count(const bpt_node_stats *stats, bpt_format *format, bpt_proposal proposal)
{
    bpt_spot spot = {proposal.first, proposal.second / MEANINGS};
    if (!bpt_stats_have_room(stats, format, spot))
        return false;
    bpt_layout_of(format, stats->is_leaf)->count = spot;
    format->members[stats->is_leaf].count = (bpt_count_meaning)(proposal.second % MEANINGS);
    /* Any word behind the entries would count the free cells of an array that ended there. */
    return bpt_settle_capacity(stats, format) &&
           (format->members[stats->is_leaf].count != BPT_COUNTS_FREE ||
            bpt_layout_of(format, stats->is_leaf)->capacity > SMALL_CAPACITY);
}

/* A count is the length of the runs, or less where stale entries follow. */
static int64_t votes_for_count(const bpt_node_stats *stats, const bpt_format *format)
{
    const bool is_plain = format->members[stats->is_leaf].count == BPT_COUNTS_KEYS;
    const bpt_spot spot = (stats->is_leaf ? format->leaf : format->internal).count;
    const uint64_t first = bpt_spot_get(spot, stats->nodes[0].bytes);
    int64_t votes = 0, exact = 0;
    uint32_t thin = 0;
    bool varies = false;
    for (uint32_t i = 0; i < stats->count; i++) {
        const bpt_sampled_node *node = &stats->nodes[i];
        uint32_t count = bpt_node_view(format, node->bytes, stats->is_leaf).stored_count;
        bool is_exact = count > 0 && (count == node->entries || count == node->items) &&
                        (is_plain || bpt_spot_get(spot, node->bytes) != 0);
        exact += is_exact && (stats->is_leaf ? count >= TELLING_COUNT : count == node->items);
        thin += node->items > 4 * (uint64_t)count;
        varies |= bpt_spot_get(spot, node->bytes) != first;
        votes += is_exact ? EXACT : count > 0 && count <= node->items ? WITHIN - !is_plain : 0;
    }
    /* One small value in every node, with many entries behind it, is a tag or the parent. */
    if (!varies && stats->is_leaf && thin * 2 > stats->count &&
        (stats->count > 1 || first < TELLING_COUNT))
        return 0;
    bool is_telling = exact > 0 && (stats->is_leaf || exact * 3 >= stats->count) &&
                      (varies || (first > 0 && exact == stats->count));
    if (votes * 2 < (int64_t)stats->count * WITHIN || (!is_plain && !is_telling))
        return 0;
    /* Of equals, the plain meaning is likelier. The first word is the level, unless leaves count
     * there. */
    return 4 * votes + 2 * is_plain + ((spot.at == 0) == (format->leaf.count.at == 0));
}

/* Off by one in a single node is as likely a fault as a meaning. */
static bool may_mean(const bpt_node_stats *stats, const bpt_format *format,
                     bpt_count_meaning meaning)
{
    if (meaning == BPT_COUNTS_KEYS || meaning == BPT_COUNTS_CHILDREN)
        return meaning == BPT_COUNTS_KEYS || !stats->is_leaf;
    if (stats->is_leaf)
        return meaning == BPT_COUNTS_FREE || stats->count > 1;
    return meaning == format->members[1].count || stats->count > 1;
}

static bool is_narrower(const bpt_node_stats *stats, bpt_spot spot)
{
    for (uint32_t i = 0; i < stats->count; i++)
        if (bpt_spot_get(spot, stats->nodes[i].bytes) !=
            bpt_get32(stats->nodes[i].bytes + (spot.at & ~3U)))
            return true;
    return false;
}

static bpt_shortlist propose_counts(const bpt_node_stats *stats, const bpt_format *format)
{
    bpt_shortlist counts = {.limit = COUNTS};
    for (uint32_t i = 0; i < stats->word_count * 3; i++) {
        const uint32_t at = stats->words[i / 3].at;
        const bpt_spot spot = i % 3 ? (bpt_spot){at + (i % 3 - 1) * 2, 2} : (bpt_spot){at, 4};
        if (spot.width < 4 && !is_narrower(stats, spot))
            continue;
        for (uint32_t meaning = 0; meaning < MEANINGS; meaning++) {
            bpt_format trial = *format;
            bpt_proposal proposal = {spot.at, spot.width * MEANINGS + meaning, 0};
            if (may_mean(stats, format, (bpt_count_meaning)meaning) &&
                with_count(stats, &trial, proposal))
                proposal.votes = votes_for_count(stats, &trial);
            bpt_shortlist_offer(&counts, proposal);
        }
    }
    return counts;
}

/* In how many nodes the key is at the end of the runs or next to it. */
static uint32_t nodes_marked(const bpt_node_stats *stats, const bpt_format *format, bpt_key mark)
{
    uint32_t marked = 0;
    for (uint32_t i = 0; i < stats->count; i++) {
        bpt_node node = bpt_node_view(format, stats->nodes[i].bytes, stats->is_leaf);
        uint32_t end = stats->nodes[i].entries;
        marked += (end > 0 && bpt_key_equal(bpt_node_key(&node, end - 1), mark)) ||
                  (end < node.layout->capacity && bpt_key_equal(bpt_node_key(&node, end), mark));
    }
    return marked;
}

static bpt_key_mark likeliest_mark(const bpt_node_stats *stats, const bpt_format *format)
{
    bpt_key_mark best = BPT_MARK_NONE;
    uint32_t most = 0;
    for (bpt_key_mark mark = BPT_MARK_MINUS_ONE; mark <= BPT_MARK_MIN; mark++) {
        uint32_t marked = nodes_marked(stats, format, bpt_mark_key(format->key_type, mark));
        best = marked > most ? mark : best;
        most = (uint32_t)bpt_max(most, marked);
    }
    return best;
}

/* Any large number may stand for "no page" if it is in all the unused children. */
static bool fills_the_rest(const bpt_node_stats *stats, const bpt_node *node, uint32_t from,
                           uint32_t filler)
{
    const uint32_t telling = 16, end = node->layout->capacity - telling;
    bool fills = !node->is_leaf && !node->format->no_page &&
                 from + 2 * telling < node->layout->capacity &&
                 filler >= bpt_max(BPT_LEAST_NO_PAGE, stats->sample->pages);
    for (uint32_t i = from; fills && i < end; i++)
        fills = bpt_get32(bpt_node_item(node, i)) == filler;
    return fills;
}

/* What the last cells hold in nodes that have not used them. */
static void note_fillers(const bpt_node_stats *stats, bpt_format *format, bpt_key_mark mark)
{
    bpt_node_members *members = &format->members[stats->is_leaf];
    for (uint32_t i = 0; i < stats->count; i++) {
        bpt_node node = bpt_node_view(format, stats->nodes[i].bytes, stats->is_leaf);
        uint32_t unused = stats->nodes[i].items + 1;
        if (unused >= node.layout->capacity)
            continue;
        uint32_t filler = bpt_get32(bpt_node_item(&node, unused - node.is_leaf));
        if (bpt_is_likely_null(stats->sample, format, filler) ||
            fills_the_rest(stats, &node, unused, filler)) {
            members->unused_ones = true;
            bpt_take_null(format, filler);
        }
        if (mark && format->key_type != BPT_KEY_STRING && bpt_has(node.layout->count) &&
            bpt_key_equal(bpt_node_key(&node, unused), bpt_mark_key(format->key_type, mark)))
            members->unused_key = mark;
    }
}

uint32_t bpt_propose_endings(const bpt_node_stats *stats, const bpt_format *format,
                             bpt_format *endings)
{
    bpt_shortlist counts = propose_counts(stats, format);
    bpt_key_mark mark = likeliest_mark(stats, format);
    /* A writer counts in both kinds of node or in neither, as a rule. */
    bool marks_first = !stats->is_leaf && !bpt_has(format->leaf.count);
    uint32_t marks = mark ? 2 : 1, total = counts.count + marks;
    bpt_format *counted = endings + (marks_first ? marks : 0),
               *marked = endings + (marks_first ? 0 : counts.count);
    for (uint32_t i = 0; i < total; i++)
        endings[i] = *format;
    for (uint32_t i = 0; i < counts.count; i++)
        with_count(stats, &counted[i], counts.items[i]);
    marked[marks - 1].members[stats->is_leaf].unused_key = mark;
    for (uint32_t i = 0; i < total; i++)
        note_fillers(stats, &endings[i], mark);
    return total;
}
