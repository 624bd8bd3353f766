/* Finding an index's level member and its rule. */
#include "detect/index/infer.h"

#include "format/index_layout.h"
#include "format/members.h"

enum {
    MOST_LOWEST = 2, /* where leaves are level 1 */
    TELLING_HEIGHTS = 3
};

typedef struct {
    const bpt_node_stats *stats;
    uint32_t heights[BPT_SAMPLE_PAGES]; /* 1 above leaves; 0 if unknown */
    uint32_t tallest;
} Heights;

static bool value_at_height(const Heights *heights, bpt_spot spot, uint32_t height, uint64_t *value)
{
    for (uint32_t i = 0; i < heights->stats->count; i++)
        if (heights->heights[i] == height) {
            *value = bpt_spot_get(spot, heights->stats->nodes[i].bytes);
            return true;
        }
    return false;
}

static bool leaves_have_tag_at(const bpt_format *format, uint32_t at)
{
    for (size_t i = 0; i < BPT_MAX_TAGS; i++)
        if (format->members[1].tags[i].repeats && format->members[1].tags[i].spot.at == at)
            return true;
    return false;
}

/* Whether a 2 may be the number of keys or of children, in every page. */
static bool may_count_two(const bpt_node_stats *stats)
{
    for (uint32_t i = 0; i < stats->count; i++)
        if (stats->nodes[i].items != stats->nodes[0].items || stats->nodes[i].items > 2)
            return false;
    return true;
}

/* False if the values at format->level make no rule. */
static bool derive_rule(const Heights *heights, bpt_format *format)
{
    uint64_t lowest = 0, higher = 0, top = 0;
    uint32_t second = 2;
    while (second < heights->tallest && !value_at_height(heights, format->level, second, &higher))
        second++;
    bool has_higher = value_at_height(heights, format->level, second, &higher);
    value_at_height(heights, format->level, heights->tallest, &top);
    if (!value_at_height(heights, format->level, 1, &lowest) || lowest > MOST_LOWEST)
        return false;
    bpt_level_rule *rule = &format->level_rule;
    *rule = (bpt_level_rule){(uint32_t)lowest, (uint32_t)higher, lowest != 1};
    if (!has_higher)
        return lowest == 1 ||
               (lowest == 2 && (leaves_have_tag_at(format, format->level.at) ||
                                bpt_has(format->internal.count) || !may_count_two(heights->stats)));
    rule->counts_up = higher == lowest + second - 1 && top == lowest + heights->tallest - 1;
    return lowest != higher && (rule->counts_up || higher <= MOST_LOWEST);
}

static uint32_t pages_that_agree(const Heights *heights, const bpt_format *format)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < heights->stats->count; i++)
        count +=
            heights->heights[i] && bpt_level_for(format, heights->heights[i]) ==
                                       bpt_spot_get(format->level, heights->stats->nodes[i].bytes);
    return count;
}

/* In a tree of two levels that counts from 0, the level is a word that nothing else needs. */
static void guess_zero_level(const bpt_node_stats *stats, bpt_format *format)
{
    const bpt_node_layout *layout = &format->internal;
    uint32_t first_array = (uint32_t)bpt_min(layout->keys.at, layout->items.at) & ~3U;
    for (uint32_t at = first_array; at >= 4 && !bpt_has(format->level); at -= 4) {
        bpt_spot spot = {at - 4, 4};
        bool fits =
            bpt_stats_have_room(stats, format, spot) && !leaves_have_tag_at(format, spot.at);
        for (uint32_t i = 0; i < stats->count; i++)
            fits &= bpt_spot_get(spot, stats->nodes[i].bytes) == 0;
        format->level = fits ? spot : format->level;
    }
    format->level_rule = (bpt_level_rule){.counts_up = true};
}

static void choose_level(const Heights *heights, bpt_format *format)
{
    const bpt_node_stats *stats = heights->stats;
    const bpt_format without = *format;
    uint32_t most = stats->count; /* in halves, so that more than half must agree */
    for (uint32_t i = 0; i < stats->word_count * 4; i++) {
        const uint32_t at = stats->words[i / 4].at;
        const bpt_spot choices[] = {{at, 4}, {at, 2}, {at + 2, 2}, {at, 1}};
        bpt_format trial = without;
        trial.level = choices[i % 4];
        if (!bpt_stats_have_room(stats, &without, trial.level) || !derive_rule(heights, &trial))
            continue;
        /* A word in which the leaves have a tag is more likely a tag here as well. */
        uint32_t votes = 2 * pages_that_agree(heights, &trial) + !leaves_have_tag_at(format, at);
        if (votes > most) {
            *format = trial;
            most = votes;
        }
    }
}

void bpt_find_level(const bpt_node_stats *internals, bpt_format *format)
{
    Heights heights = {.stats = internals};
    for (uint32_t i = 0; i < internals->count; i++) {
        uint64_t child = bpt_get32(internals->nodes[i].bytes + format->internal.items.at);
        uint32_t height = bpt_sample_height(internals->sample, format, child);
        heights.heights[i] = height;
        heights.tallest = (uint32_t)bpt_max(heights.tallest, height);
    }
    choose_level(&heights, format);
    if (!bpt_has(format->level) && heights.tallest <= 1)
        guess_zero_level(internals, format);
    bpt_level_rule rule = format->level_rule;
    bool may_count = bpt_has(format->level) && rule.counts_up;
    /* No flag is 2, so that can only be the height. */
    bool shows_all = heights.tallest >= (may_count ? TELLING_HEIGHTS : 2) ||
                     (may_count && rule.lowest == MOST_LOWEST);
    format->known_height = shows_all ? 0 : (uint32_t)bpt_max(heights.tallest, 1) + 1;
}
