/* Adding up the grades of an index's pages under one layout. */
#include "detect/index/fit.h"

#include "detect/index/grade.h"
#include "format/index_layout.h"

enum {
    POOR_LEAF = 3,
    SMALL_CAPACITY = 400,
    PLAIN_LEAF = 8,          /* entries */
    BELIEVABLE_MISCOUNTS = 2 /* if more counts are impossible, the member is no count */
};

static uint64_t hash_entries(uint64_t digest, const bpt_node *leaf)
{
    const bpt_column keys = leaf->layout->keys, ids = leaf->layout->items;
    digest = bpt_hash(digest, leaf->bytes + keys.at, (size_t)keys.stride * leaf->count);
    return bpt_hash(digest, leaf->bytes + ids.at, (size_t)ids.stride * leaf->count);
}

/* First as the tools would read the page when no parent says what it is. */
static bpt_grade grade_page(const bpt_sample *sample, const bpt_format *format, uint32_t index)
{
    bool is_leaf = bpt_page_kind_of(format, sample->bytes[index], sample->pages) == BPT_PAGE_LEAF;
    bpt_grade grade = (is_leaf ? bpt_grade_leaf : bpt_grade_internal)(sample, format, index);
    if (!grade.doubted)
        return grade;
    bpt_grade other = (is_leaf ? bpt_grade_internal : bpt_grade_leaf)(sample, format, index);
    other.points--;
    other.doubted = other.is_flawed = true;
    return other.explained && (!grade.explained || other.points > grade.points) ? other : grade;
}

static void add_node(bpt_fit *fit, uint32_t index, const bpt_grade *grade)
{
    const bpt_node *node = &grade->node;
    fit->kinds[index] = node->is_leaf ? BPT_PAGE_LEAF : BPT_PAGE_INTERNAL;
    fit->sound[index] = grade->sound;
    if (grade->sound && !grade->is_unfounded)
        fit->quality[index] = grade->is_flawed ? BPT_READS_SOUND : BPT_READS_FLAWLESS;
    fit->flawless_pages += fit->quality[index] == BPT_READS_FLAWLESS;
    fit->sound_internals += fit->quality[index] != BPT_READS_BADLY && !node->is_leaf;
    fit->nodes[node->is_leaf]++;
    fit->unnamed[node->is_leaf] += grade->unnamed;
    fit->doubted[node->is_leaf] += grade->doubted;
    fit->chained += grade->chained;
    fit->points += grade->points > 0 ? grade->points : 0;
    fit->measure.explained++;
    if (node->is_leaf && node->count > 0) {
        fit->filled++;
        fit->entries += node->count;
        fit->flawless_entries += grade->is_flawed ? 0 : node->count;
        fit->digest = hash_entries(fit->digest, node);
    }
}

/* Pages that an engine abandoned name children that the fullest internal page has taken over. */
static void set_aside_abandoned(bpt_fit *fit, const bpt_sample *sample, const bpt_grade *grades)
{
    bpt_node fullest = {0};
    for (uint32_t i = 0; i < sample->count; i++) {
        if (fit->kinds[i] != BPT_PAGE_INTERNAL || !fit->sound[i])
            continue;
        bpt_node node = bpt_node_view(&fit->format, sample->bytes[i], false);
        fullest = node.count > fullest.count ? node : fullest;
    }
    for (uint32_t i = 0; i < sample->count && fullest.count > 1; i++) {
        uint64_t child = bpt_get32(sample->bytes[i] + fit->format.internal.items.at);
        if (fit->kinds[i] != BPT_PAGE_INTERNAL || sample->bytes[i] == fullest.bytes ||
            bpt_node_find_child(&fullest, child, sample->pages) < 0)
            continue;
        fit->kinds[i] = BPT_PAGE_FREE;
        fit->nodes[0]--;
        fit->doubted[0] -= grades[i].doubted;
        fit->unnamed[0] -= grades[i].unnamed;
    }
}

/* Internal pages pass for poor leaves in some layouts, which must not gain by that. */
static void drop_poor_leaves(bpt_grade *grades, uint32_t count)
{
    int32_t most = 0;
    for (uint32_t i = 0; i < count; i++) {
        grades[i].points = (grades[i].points - POOR_LEAF) / (grades[i].sound ? 1 : 2);
        most = grades[i].points > most ? grades[i].points : most;
    }
    for (uint32_t i = 0; i < count; i++)
        grades[i].explained &= grades[i].points * 2 > most || grades[i].node.count >= PLAIN_LEAF;
}

bpt_fit bpt_fit_of(const bpt_sample *sample, const bpt_format *format, bool only_leaves)
{
    bpt_fit fit = {.format = *format};
    uint32_t emptied = 0, miscounted = 0, chain_ends = 0;
    bpt_grade grades[BPT_SAMPLE_PAGES];
    for (uint32_t i = 0; i < sample->count; i++)
        grades[i] = (only_leaves ? bpt_grade_leaf : grade_page)(sample, format, i);
    if (only_leaves)
        drop_poor_leaves(grades, sample->count);
    for (uint32_t i = 0; i < sample->count; i++) {
        if (sample->page[i] == format->meta_page)
            continue;
        const bpt_grade grade = grades[i];
        fit.measure.written++;
        fit.doubts += grade.doubted;
        emptied += grade.emptied;
        if (!grade.explained || grade.is_misread ||
            (grade.miscounted && ++miscounted > BELIEVABLE_MISCOUNTS))
            continue;
        chain_ends += grade.ends_chain;
        add_node(&fit, i, &grade);
    }
    set_aside_abandoned(&fit, sample, grades);
    fit.doubts += chain_ends > 1;
    /* The last of the keys 1 to n would also do as the count of an array that ends before it. */
    fit.points -= format->leaf.capacity < SMALL_CAPACITY &&
                          fit.entries == (uint64_t)fit.filled * format->leaf.capacity
                      ? 2
                      : 0;
    fit.points -= format->members[1].count != BPT_COUNTS_KEYS;
    /* Anything that is constant passes for a tag, so of two readings the one with fewer wins. */
    for (size_t i = 0; i < BPT_MAX_TAGS; i++)
        fit.points -= format->members[1].tags[i].repeats > 0;
    /* Pages that merges have emptied are as good as free, once other leaves bear the layout out. */
    if (fit.filled > 0 && (fit.chained > 0 || fit.doubts == emptied))
        fit.measure.written -= emptied;
    return fit;
}

static bool same_offsets(const bpt_format *a, const bpt_format *b, bool is_leaf)
{
    bpt_parts ours = bpt_index_parts(a, is_leaf), theirs = bpt_index_parts(b, is_leaf);
    bpt_spot count = ours.spots[BPT_FIRST_MEMBER_PART], other = theirs.spots[BPT_FIRST_MEMBER_PART];
    return ours.spots[0].at == theirs.spots[0].at && ours.spots[1].at == theirs.spots[1].at &&
           count.at == other.at && bpt_has(count) == bpt_has(other);
}

void bpt_ranking_add(bpt_ranking *ranking, const bpt_fit *fit)
{
    const bpt_fit *best = &ranking->best;
    bool differs = ranking->has_best && fit->digest != best->digest;
    if (!ranking->has_best || fit->points > best->points) {
        ranking->rival = differs ? *best : ranking->rival;
        ranking->has_rival |= differs;
        ranking->best = *fit;
        ranking->has_best = true;
        ranking->is_unsettled[0] = ranking->is_unsettled[1] = false;
    } else if (differs) {
        if (!ranking->has_rival || fit->points > ranking->rival.points)
            ranking->rival = *fit;
        ranking->has_rival = true;
    } else if (fit->points == best->points) {
        for (uint32_t is_leaf = 0; is_leaf < 2; is_leaf++)
            ranking->is_unsettled[is_leaf] |= !same_offsets(&fit->format, &best->format, is_leaf);
    }
}
