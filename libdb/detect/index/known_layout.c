/* Choosing between an inferred layout and a damaged known one. */
#include "detect/index/fit.h"

#include "format/index_layout.h"

enum {
    FEW_ENTRIES = 16,
    FEW_PAGES = 2,
    COUNT_PART = BPT_FIRST_MEMBER_PART,
    LINK_PART, /* the sibling or the level */
    FIRST_ADDED_PART
};

static bool is_at(bpt_spot spot, uint32_t at)
{
    return bpt_has(spot) && spot.at == at;
}

/* Whether the inferred layout has a good account of what the known layout's member holds. */
static bool accounts_for(const bpt_sample *sample, const bpt_fit *inferred, bool is_leaf,
                         bpt_spot member)
{
    bpt_parts parts = bpt_index_parts(&inferred->format, is_leaf);
    bool is_used = false;
    for (uint32_t i = 0; i < sample->count; i++)
        is_used |= inferred->kinds[i] == (is_leaf ? BPT_PAGE_LEAF : BPT_PAGE_INTERNAL) &&
                   bpt_spot_get(member, sample->bytes[i]) != 0;
    if (!is_used || is_at(parts.spots[COUNT_PART], member.at) ||
        is_at(parts.spots[LINK_PART], member.at))
        return true;
    for (size_t i = FIRST_ADDED_PART; i < BPT_MAX_PARTS; i++)
        if (is_at(parts.spots[i], member.at) && inferred->doubts == 0)
            return true;
    return false;
}

/* The two differ only in members of a page or two, as they would after damage to one field. */
static bool only_hides_damage(const bpt_sample *sample, const bpt_fit *inferred,
                              const bpt_fit *named)
{
    for (uint32_t is_leaf = 2; is_leaf-- > 0 && named->doubts <= FEW_PAGES;) {
        bpt_parts ours = bpt_index_parts(&inferred->format, is_leaf),
                  theirs = bpt_index_parts(&named->format, is_leaf);
        bool shows_keys = is_leaf || inferred->filled > 1;
        if (inferred->nodes[is_leaf] == 0 || ours.spots[1].at != theirs.spots[1].at ||
            (shows_keys && ours.spots[0].at != theirs.spots[0].at))
            return false;
        bpt_spot count = theirs.spots[COUNT_PART];
        if (bpt_has(count) && !is_at(ours.spots[COUNT_PART], count.at) &&
            inferred->doubts >= named->doubts)
            return true;
        if (!accounts_for(sample, inferred, is_leaf, count) ||
            !accounts_for(sample, inferred, is_leaf, theirs.spots[LINK_PART]))
            return true;
    }
    return false;
}

static bool reads_same_entries(const bpt_sample *sample, const bpt_fit *a, const bpt_fit *b,
                               uint32_t index)
{
    bool is_leaf = a->kinds[index] == BPT_PAGE_LEAF;
    bpt_node ours = bpt_node_view(&a->format, sample->bytes[index], is_leaf),
             theirs = bpt_node_view(&b->format, sample->bytes[index], is_leaf);
    return is_leaf == (b->kinds[index] == BPT_PAGE_LEAF) && ours.count == theirs.count &&
           (ours.count == 0 || (ours.layout->keys.at == theirs.layout->keys.at &&
                                ours.layout->items.at == theirs.layout->items.at));
}

bool bpt_known_layout_holds(const bpt_sample *sample, const bpt_fit *inferred, const bpt_fit *named,
                            bool only_leaves)
{
    uint32_t improved = 0, spoiled = 0;
    /* One damaged page puts in doubt no leaves but itself and the one before it. */
    if (named->contradicts_meta || named->doubted[1] > bpt_min(inferred->doubted[1] + 1, FEW_PAGES))
        return false;
    for (uint32_t i = 0; i < sample->count; i++) {
        if (only_leaves && named->kinds[i] && named->kinds[i] != BPT_PAGE_LEAF)
            continue;
        /* Reading less of a damaged leaf makes it look sound, but never flawless. */
        improved += inferred->quality[i] > named->quality[i] &&
                    (inferred->quality[i] == BPT_READS_FLAWLESS ||
                     named->kinds[i] != BPT_PAGE_LEAF || inferred->kinds[i] != BPT_PAGE_LEAF);
        spoiled += named->quality[i] == BPT_READS_FLAWLESS &&
                   (inferred->quality[i] != BPT_READS_FLAWLESS ||
                    !reads_same_entries(sample, inferred, named, i));
    }
    return named->flawless_entries > 0 && improved <= spoiled;
}

/* Junk behind the last key of a lone leaf is no reason to drop its first key, which is often 0. */
static bool only_drops_first_key(const bpt_sample *sample, const bpt_fit *inferred,
                                 const bpt_fit *named)
{
    const bpt_format *ours = &inferred->format, *theirs = &named->format;
    for (uint32_t i = 0; i < sample->count; i++)
        if (named->quality[i] == BPT_READS_BADLY)
            return false;
    return named->filled == 1 && !named->contradicts_meta &&
           named->unnamed[0] + named->unnamed[1] == 0 && inferred->entries == named->entries &&
           ours->leaf.items.at == theirs->leaf.items.at &&
           ours->leaf.keys.at == bpt_column_at(theirs->leaf.keys, 1) &&
           ours->leaf.count.width == theirs->leaf.count.width && !ours->members[1].tags[0].repeats;
}

bool bpt_could_be_damaged_known_layout(const bpt_fit *inferred, const bpt_fit *named)
{
    return named->doubts > 0 && named->doubts <= FEW_PAGES && named->nodes[1] > FEW_PAGES &&
           named->digest == inferred->digest;
}

bool bpt_beats_known_layout(const bpt_sample *sample, const bpt_fit *inferred, const bpt_fit *named)
{
    if (inferred->points <= named->points ||
        bpt_known_layout_holds(sample, inferred, named, false) ||
        only_drops_first_key(sample, inferred, named) ||
        (named->nodes[1] > 0 && only_hides_damage(sample, inferred, named)))
        return false;
    if (named->measure.explained < named->measure.written || named->filled == 0 ||
        named->unnamed[0] + named->unnamed[1] > 0)
        return true;
    /* A known layout that accounts for every page is only beaten by a reading that does too. */
    if (inferred->entries >= FEW_ENTRIES && inferred->digest != named->digest)
        return inferred->entries * 4 >= named->entries;
    return inferred->unnamed[0] + inferred->unnamed[1] == 0 &&
           (inferred->digest == named->digest ||
            (inferred->doubts == 0 && inferred->entries >= named->entries &&
             !inferred->format.has_unknown_member));
}
