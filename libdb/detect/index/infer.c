/* The order in which an index's layout is inferred. */
#include "detect/index/infer.h"

#include "format/index_layout.h"

static bool place_arrays(bpt_format *format, bool is_leaf, bpt_proposal arrays)
{
    bpt_node_layout *layout = bpt_layout_of(format, is_leaf);
    layout->keys.at = arrays.first;
    layout->items.at = arrays.second;
    layout->count = *(is_leaf ? &format->sibling : &format->level) = (bpt_spot){0, 0};
    format->members[is_leaf] = (bpt_node_members){0};
    return bpt_settle_capacity(&(bpt_node_stats){.is_leaf = is_leaf}, format);
}

/* Each of these is tried on the runs, and once more on the nodes that came out of that. */
static void try_leaf_ending(const bpt_node_stats *runs, bpt_format format, bpt_ranking *ranking)
{
    bpt_node_stats nodes;
    if (!bpt_find_leaf_roles(runs, &format, false))
        return;
    bpt_fit fit = bpt_fit_of(runs->sample, &format, true);
    bpt_ranking own = {0};
    bpt_ranking_add(&own, &fit);
    bpt_stats_of_nodes(&nodes, runs->sample, &fit, true);
    if (bpt_find_leaf_roles(&nodes, &format, false) &&
        strcmp(bpt_format_name(&format).text, bpt_format_name(&fit.format).text) != 0) {
        fit = bpt_fit_of(runs->sample, &format, true);
        bpt_ranking_add(&own, &fit);
    }
    bpt_ranking_add(ranking, &own.best);
}

static void try_internal_ending(const bpt_node_stats *runs, bpt_format format, bpt_ranking *ranking)
{
    bpt_node_stats nodes;
    bpt_fit fit = bpt_fit_of(runs->sample, &format, false);
    bpt_stats_of_nodes(&nodes, runs->sample, &fit, true);
    if (!format.family && !bpt_find_leaf_roles(&nodes, &format, true))
        return;
    bpt_stats_of_nodes(&nodes, runs->sample, &fit, false);
    if (!bpt_find_internal_roles(&nodes, &format))
        return;
    fit = bpt_fit_of(runs->sample, &format, false);
    if (fit.nodes[0] > 0)
        bpt_ranking_add(ranking, &fit);
}

/* `leaves` is NULL while they are what is being looked for. */
static bpt_ranking try_arrays(const bpt_sample *sample, const bpt_format *known,
                              const bpt_format *start, const bpt_fit *leaves, bpt_shortlist arrays)
{
    const bool is_leaf = !leaves;
    const bpt_node_layout *usual = is_leaf ? &known->leaf : &known->internal;
    bpt_ranking ranking = {0};
    bpt_format endings[BPT_MAX_ENDINGS];
    bpt_node_stats runs;
    /* Keys that are out of order make no run, so only a known layout can lead to them. */
    arrays.items[arrays.count++] = (bpt_proposal){usual->keys.at, usual->items.at, 0};
    for (uint32_t i = 0; i < arrays.count; i++) {
        bpt_format format = *start;
        if (!place_arrays(&format, is_leaf, arrays.items[i]))
            continue;
        bpt_stats_of_runs(&runs, sample, &format, leaves);
        uint32_t count = runs.count ? bpt_propose_endings(&runs, &format, endings) : 0;
        for (uint32_t j = 0; j < count; j++)
            (is_leaf ? try_leaf_ending : try_internal_ending)(&runs, endings[j], &ranking);
    }
    return ranking;
}

static bool shows_separators(const bpt_sample *sample, const bpt_fit *fit)
{
    for (uint32_t i = 0; i < sample->count; i++)
        if (fit->kinds[i] == BPT_PAGE_INTERNAL && fit->quality[i] != BPT_READS_BADLY &&
            bpt_node_view(&fit->format, sample->bytes[i], false).count > 0)
            return true;
    return false;
}

/* Damage can be made to fit some layout too, but not so that most leaves come out sound. */
static bool is_confirmed(const bpt_sample *sample, const bpt_fit *fit)
{
    uint32_t sound = 0;
    for (uint32_t i = 0; i < sample->count; i++)
        sound += fit->kinds[i] == BPT_PAGE_LEAF && fit->sound[i];
    return fit->filled > 0 &&
           (sound * 2 > fit->nodes[1] || (fit->chained > 1 && fit->nodes[0] > 0));
}

static void complete(const bpt_sample *sample, const bpt_fit *known, const bpt_fit *leaves,
                     bool leaves_unsettled, bpt_ranking *ranking)
{
    bool has_arrays = bpt_fit_settles_leaves(known) && known->doubted[0] * 2 < known->nodes[0];
    bpt_ranking whole =
        try_arrays(sample, &known->format, &leaves->format, leaves,
                   has_arrays ? (bpt_shortlist){0} : bpt_propose_internal_arrays(sample, leaves));
    bpt_fit without = bpt_fit_of(sample, &leaves->format, false);
    bool has_internals = whole.has_best && whole.best.points >= without.points;
    bpt_fit fit = has_internals ? whole.best : without;
    fit.format.family = 0;
    if (!has_internals || whole.is_unsettled[0] || !shows_separators(sample, &fit))
        fit.format.known_height = 1;
    /* A level that was missed is 0 in most pages, and shows only near the root. */
    fit.format.has_unknown_member |=
        leaves_unsettled || (!bpt_has(fit.format.level) && fit.unnamed[0] > 0);
    if (!bpt_index_name_is_whole(&fit.format)) {
        memset(fit.format.members[0].tags, 0, sizeof fit.format.members[0].tags);
        memset(fit.format.members[1].tags, 0, sizeof fit.format.members[1].tags);
        fit.format.has_unknown_member = true;
    }
    if (is_confirmed(sample, &fit) && bpt_index_validate(&fit.format, NULL) == BPT_OK)
        bpt_ranking_add(ranking, &fit);
}

/* The known layout is kept until the layout is complete, to say that the leaves are settled. */
static const bpt_format *with_leaves_of(bpt_format *format, const bpt_format *letter)
{
    format->family = letter->family;
    format->leaf = letter->leaf;
    format->sibling = letter->sibling;
    format->members[1].unused_key = letter->key_ends_entries ? BPT_MARK_MINUS_ONE : BPT_MARK_NONE;
    return format;
}

void bpt_infer_layouts(const bpt_sample *sample, const bpt_fit *known, uint64_t meta_page,
                       bpt_ranking *ranking)
{
    const bool has_arrays = bpt_fit_settles_leaves(known);
    bpt_format start;
    if (has_arrays && known->nodes[0] > 0 && known->doubted[0] == 0)
        return;
    /* The stock layout stands in for what the file does not show. */
    bpt_format_index(&start, 'S', known->format.key_type);
    start.family = 0;
    start.meta_page = meta_page;
    bpt_ranking leaves = try_arrays(sample, &known->format, &start, NULL,
                                    has_arrays ? (bpt_shortlist){0}
                                               : bpt_propose_leaf_arrays(sample, start.key_type));
    if (leaves.has_best)
        complete(sample, known, &leaves.best, leaves.is_unsettled[1], ranking);
    if (leaves.has_best && (!ranking->has_best || ranking->best.doubts > 0) &&
        bpt_known_layout_holds(sample, &leaves.best, known, true)) {
        bpt_fit kept = bpt_fit_of(sample, with_leaves_of(&start, &known->format), true);
        *ranking = (bpt_ranking){0};
        complete(sample, known, &kept, false, ranking);
        return;
    }
    /* The internal pages can still turn a close result around. */
    if (leaves.has_rival && leaves.rival.points * 4 >= leaves.best.points * 3 &&
        (bpt_ranking_is_tied(&leaves) || !ranking->has_best || ranking->best.doubts > 0))
        complete(sample, known, &leaves.rival, false, ranking);
}
