/* Reading the records out of leaves that may be partly broken. */
#include "repair/salvage.h"

enum {
    READ_AHEAD_BYTES = 1 << 16
};

typedef struct {
    bpt_salvage *salvage;
    bpt_sink sink;
    void *context;
} Feed;

static bpt_node with_count(const bpt_node *leaf, uint32_t count)
{
    bpt_node counted = *leaf;
    counted.count = counted.stored_count = count;
    return counted;
}

uint32_t bpt_infer_count(const bpt_node *leaf)
{
    if (!bpt_is_slotted_leaf(leaf))
        return 0;
    uint64_t wanted = BPT_TABLE_PAGE - leaf->format->body -
                      bpt_spot_get(leaf->format->free_space, leaf->bytes),
             used = 0;
    uint32_t count = 0;
    while (used < wanted && count < leaf->layout->capacity)
        used += leaf->layout->keys.stride + bpt_node_extent(leaf, count++).size;
    bpt_node counted = with_count(leaf, count);
    return used == wanted && bpt_leaf_space(&counted).packed &&
                   bpt_node_sorted_prefix(&counted) == count
               ? count
               : 0;
}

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
    return feed->sink(
        feed->context,
        &(bpt_op){BPT_OP_INSERT, bpt_node_key(node, index), bpt_node_value(node, index), rank},
        error);
}

static void note_unreadable(bpt_salvage *salvage, const bpt_leaf *leaf, bpt_key key)
{
    if (rank_of(salvage, leaf, key) >= RANK_SALVAGED)
        return;
    salvage->report->unreadable++;
    bpt_note_loss(salvage, (bpt_range){{BPT_CLOSED, key}, {BPT_CLOSED, key}});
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
    bpt_node sure = with_count(node, count_too_high ? inferred : node->count),
             all = with_count(node, (uint32_t)bpt_max(inferred, node->count));
    bpt_leaf_overlaps(&sure, others);
    for (uint32_t i = 0; i < sure.count; i++) {
        bpt_key key = bpt_node_key(&sure, i);
        if (bpt_node_value(&sure, i).data)
            BPT_TRY(give(feed, &sure, i,
                         others[i] < 0 ? rank_of(feed->salvage, leaf, key) : RANK_OVERLAP, error));
        else
            note_unreadable(feed->salvage, leaf, key);
    }
    for (uint32_t i = sure.count; i < all.count; i++)
        if (bpt_node_value(&all, i).data)
            BPT_TRY(give(feed, &all, i, RANK_UNCOUNTED, error));
    return BPT_OK;
}

static bpt_status give_leaf(const Feed *feed, const bpt_leaf *leaf, const uint8_t *bytes,
                            bpt_error *error)
{
    bpt_node stored = bpt_node_view(&feed->salvage->image->format, bytes, true),
             node = with_count(&stored, leaf->count);
    if (leaf->flawed)
        return give_flawed(feed, leaf, &node, error);
    for (uint32_t i = 0; i < node.count; i++)
        if (bpt_node_value(&node, i).data)
            BPT_TRY(
                give(feed, &node, i, rank_of(feed->salvage, leaf, bpt_node_key(&node, i)), error));
    return BPT_OK;
}

bpt_status bpt_salvage_records(bpt_salvage *salvage, bpt_sink sink, void *context, bpt_error *error)
{
    uint8_t bytes[READ_AHEAD_BYTES];
    const Feed feed = {salvage, sink, context};
    const bpt_format *format = &salvage->image->format;
    const bpt_leaf *leaves = salvage->leaves.items;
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
