/* Reading the records out of leaves that may be partly broken, freed or emptied. */
#include "read/cut.h"
#include "repair/salvage.h"

enum {
    READ_AHEAD_BYTES = 1 << 16
};

typedef struct {
    bpt_salvage *salvage;
    bpt_sink sink;
    void *context;
} Feed;

static bpt_rank rank_of(const bpt_salvage *salvage, const bpt_leaf *leaf, bpt_key key)
{
    bool take_all = salvage->options->salvage;
    switch (leaf->standing) {
    case LEAF_LIVE:
        return leaf->out_of_place || bpt_key_less(key, leaf->first) || bpt_key_less(leaf->last, key)
                   ? RANK_OUT_OF_PLACE
                   : RANK_LIVE;
    case LEAF_ADOPTED:
        return RANK_ADOPTED;
    case LEAF_STRAY:
        return take_all ? RANK_SALVAGED : RANK_STRAY;
    case LEAF_UNCOUNTED:
        return take_all ? RANK_SALVAGED : RANK_UNCOUNTED;
    default:
        return RANK_FREED;
    }
}

static bpt_status give(const Feed *feed, const bpt_node *node, uint32_t index, bpt_rank rank,
                       bpt_error *error)
{
    if (bpt_node_is_deleted(node, index)) {
        feed->salvage->report->stale++;
        return BPT_OK;
    }
    return feed->sink(
        feed->context,
        &(bpt_op){BPT_OP_INSERT, bpt_node_key(node, index), bpt_node_value(node, index), rank},
        error);
}

/* Neighbouring slots make one range. */
static void note_broken_slot(bpt_salvage *salvage, const bpt_node *node, uint32_t index,
                             bool follows_one)
{
    bpt_ranges *broken = &salvage->broken_slots;
    bpt_key key = bpt_node_key(node, index);
    if (follows_one && broken->count &&
        bpt_key_less(broken->items[broken->count - 1].high.key, key))
        broken->items[broken->count - 1].high.key = key;
    else
        bpt_note_loss(salvage, broken, bpt_range_from_to(key, key));
}

static bpt_status give_counted(const Feed *feed, const bpt_leaf *leaf, const bpt_node *node,
                               bpt_error *error)
{
    bpt_salvage *salvage = feed->salvage;
    int16_t others[BPT_MAX_ENTRIES];
    bool superseded = !bpt_leaf_is_kept(leaf) && leaf->shadowed, in_broken_run = false;
    bpt_leaf_overlaps(node, others);
    for (uint32_t i = 0; i < node->count; i++) {
        bool readable = bpt_node_value(node, i).data, broken = !readable || others[i] >= 0;
        bpt_rank rank = broken ? RANK_OVERLAP : rank_of(salvage, leaf, bpt_node_key(node, i));
        if (readable)
            BPT_TRY(give(feed, node, i, rank, error));
        else
            ++*(superseded ? &salvage->report->stale : &salvage->report->unreadable);
        if (broken && !superseded)
            note_broken_slot(salvage, node, i, in_broken_run);
        in_broken_run = broken;
    }
    return BPT_OK;
}

/*
 * When the count and the free space disagree, either may be the wrong one. The slots that only
 * one of them vouches for are set aside, unless the count's reading is sound by itself.
 */
static bpt_status give_flawed(const Feed *feed, const bpt_leaf *leaf, const bpt_node *node,
                              bpt_error *error)
{
    int16_t others[BPT_MAX_ENTRIES];
    uint32_t inferred = bpt_infer_count(node);
    bool count_too_high = inferred && inferred < node->count &&
                          (bpt_leaf_space(node).stray_slots || bpt_leaf_overlaps(node, others));
    bpt_node sure = bpt_with_count(node, count_too_high ? inferred : node->count),
             all = bpt_with_count(node, (uint32_t)bpt_max(inferred, node->count));
    BPT_TRY(give_counted(feed, leaf, &sure, error));
    for (uint32_t i = sure.count; i < all.count; i++)
        if (bpt_node_value(&all, i).data)
            BPT_TRY(give(feed, &all, i, RANK_UNCOUNTED, error));
    return BPT_OK;
}

/*
 * What an engine has freed or counted out is stale wherever the tree is intact. Where records are
 * missing, it may be the only copy.
 */
static bpt_status give_discarded(const Feed *feed, const bpt_node *node, uint32_t first,
                                 bpt_rank rank, bpt_error *error)
{
    for (uint32_t i = first; i < node->count; i++) {
        bpt_key key = bpt_node_key(node, i);
        if (bpt_node_value(node, i).data &&
            bpt_ranges_meet_range(&feed->salvage->gaps, bpt_range_from_to(key, key)))
            BPT_TRY(give(feed, node, i, rank, error));
        else
            feed->salvage->report->stale += rank == RANK_FREED;
    }
    return BPT_OK;
}

static bpt_status give_leaf(const Feed *feed, const bpt_leaf *leaf, const uint8_t *bytes,
                            bpt_error *error)
{
    bpt_salvage *salvage = feed->salvage;
    bpt_node stored = bpt_image_node(salvage->image, leaf->page, bytes, true),
             node = bpt_with_count(&stored, leaf->count);
    if (leaf->standing == LEAF_FREED && !leaf->in_use)
        return give_discarded(feed, &node, 0, leaf->emptied ? RANK_UNCOUNTED : RANK_FREED, error);
    if (leaf->flawed)
        return give_flawed(feed, leaf, &node, error);
    for (uint32_t i = 0; i < node.count; i++)
        BPT_TRY(give(feed, &node, i, rank_of(salvage, leaf, bpt_node_key(&node, i)), error));
    bpt_node all = salvage->gaps.count ? bpt_with_count(&node, bpt_remnants_end(&node)) : node;
    return give_discarded(feed, &all, node.count, RANK_UNCOUNTED, error);
}

bpt_status bpt_salvage_records(bpt_salvage *salvage, bpt_sink sink, void *context, bpt_error *error)
{
    uint8_t bytes[READ_AHEAD_BYTES];
    const Feed feed = {salvage, sink, context};
    const bpt_format *format = &salvage->image->format;
    const bpt_leaf *leaves = salvage->leaves.items;
    salvage->broken_slots.count = salvage->report->unreadable = salvage->report->stale = 0;
    for (size_t first = 0, run = 0; first < salvage->leaves.count; first += run) {
        run = 1;
        while (first + run < salvage->leaves.count && run < sizeof bytes / format->page_size &&
               leaves[first + run].page == leaves[first].page + run)
            run++;
        bpt_file_read(&salvage->image->file, bpt_page_offset(format, leaves[first].page), bytes,
                      run * format->page_size);
        BPT_TRY(bpt_file_status(&salvage->image->file, error));
        for (size_t i = 0; i < run; i++)
            BPT_TRY(give_leaf(&feed, &leaves[first + i], bytes + i * format->page_size, error));
    }
    return BPT_OK;
}
