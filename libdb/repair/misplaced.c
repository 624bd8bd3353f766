/*
 * A key outside its leaf's place may be a true record that an engine put there, a record of an old
 * or misdirected page, or junk. An engine's mistake repeats itself, so such keys are kept if it
 * shows in several leaves. In a single leaf they are kept only if nothing speaks against them.
 */
#include "read/read.h"
#include "repair/salvage.h"

typedef struct {
    uint32_t copies;  /* of keys that a search finds in another leaf */
    uint32_t foreign; /* beyond all the keys that fit their places */
} KeyCounts;

static bpt_range span_of_fitting_keys(const bpt_salvage *salvage)
{
    bpt_range span = bpt_range_from_to((bpt_key){UINT64_MAX, UINT64_MAX}, (bpt_key){0, 0});
    for (size_t i = 0; i < salvage->leaves.count; i++) {
        const bpt_leaf *leaf = &salvage->leaves.items[i];
        if (!bpt_leaf_is_kept(leaf) || leaf->keys == KEYS_MISPLACED ||
            leaf->count == leaf->misplaced)
            continue;
        span.low.key = bpt_key_less(leaf->first, span.low.key) ? leaf->first : span.low.key;
        span.high.key = bpt_key_less(span.high.key, leaf->last) ? leaf->last : span.high.key;
    }
    return span;
}

static KeyCounts count_keys(bpt_salvage *salvage, const bpt_leaf *leaf, const bpt_range *span)
{
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_path path;
    bpt_image *image = salvage->image;
    bpt_link root =
        salvage->root ? (bpt_link){0, salvage->root, BPT_LINK_PAGE} : salvage->header.root;
    KeyCounts counts = {0, 0};
    bpt_image_read(image, leaf->page, bytes);
    bpt_node node = bpt_image_node(image, leaf->page, bytes, true);
    for (uint32_t i = 0; i < leaf->count; i++) {
        bpt_key key = bpt_node_key(&node, i);
        if (bpt_range_holds(&leaf->place, key))
            continue;
        counts.foreign += !bpt_range_holds(span, key);
        counts.copies += bpt_descend(image, root, BPT_PAGE_UNKNOWN, BPT_AIM_KEY, key, &path) &&
                         path.found && path.end.link.page != leaf->page;
    }
    return counts;
}

void bpt_judge_misplaced(bpt_salvage *salvage)
{
    const bpt_range span = span_of_fitting_keys(salvage);
    bpt_leaf *leaves = salvage->leaves.items;
    uint32_t mistakes = 0;
    for (size_t i = 0; i < salvage->leaves.count && mistakes < 2; i++) {
        bpt_leaf *leaf = &leaves[i];
        bool ascends = leaf->keys == KEYS_MISPLACED;
        if (leaf->standing != LEAF_LIVE || !(ascends || leaf->keys == KEYS_UNSORTED))
            continue;
        KeyCounts counts = count_keys(salvage, leaf, &span);
        mistakes += !ascends || 2 * counts.copies <= leaf->misplaced; /* or else an old page */
        leaf->keeps_misplaced |=
            !counts.copies && !counts.foreign && (ascends || leaf->misplaced > 1);
    }
    for (size_t i = 0; i < salvage->leaves.count; i++)
        leaves[i].keeps_misplaced |= mistakes > 1;
}
