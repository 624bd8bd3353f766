/* Reading the records out of leaves that may be partly broken, freed or emptied. */
#include "read/read.h"
#include "repair/salvage.h"

enum {
    READ_AHEAD_BYTES = 1 << 16
};

typedef struct {
    bpt_salvage *salvage;
    bpt_sink sink;
    void *context;
} SalvageFeed;

static bpt_rank rank_of(const bpt_salvage *salvage, const bpt_leaf *leaf, bpt_key key)
{
    bool take_all = salvage->options->salvage;
    if (leaf->standing == LEAF_STRAY)
        return take_all ? RANK_SALVAGED : RANK_STRAY;
    if (!bpt_range_holds(&leaf->place, key))
        return leaf->keeps_misplaced ? RANK_OUT_OF_PLACE : RANK_MISPLACED;
    /* A key that equals a separator may be on either side in an index, but is usually right. */
    bool is_on_edge = leaf->place.high.kind && bpt_key_equal(key, leaf->place.high.key);
    return leaf->standing == LEAF_LIVE && leaf->keys == KEYS_FIT && !is_on_edge ? RANK_LIVE
                                                                                : RANK_ADOPTED;
}

static bpt_status give(const SalvageFeed *feed, const bpt_node *node, uint32_t index, bpt_rank rank,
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
static void note_broken_slot(bpt_salvage *salvage, bpt_key key, bool follows_one)
{
    bpt_ranges *broken = &salvage->broken_slots;
    if (follows_one && broken->count &&
        bpt_key_less(broken->items[broken->count - 1].high.key, key))
        broken->items[broken->count - 1].high.key = key;
    else
        bpt_note_range(salvage, broken, bpt_range_from_to(key, key));
}

static bpt_status give_counted(const SalvageFeed *feed, const bpt_leaf *leaf, const bpt_node *node,
                               bpt_error *error)
{
    bpt_salvage *salvage = feed->salvage;
    int16_t others[BPT_MAX_ENTRIES];
    bpt_overwritten parts;
    bool may_overlap = bpt_is_slotted_leaf(node) && !bpt_leaf_space(node).packed &&
                       bpt_leaf_overlaps(node, others),
         in_broken_run = false;
    parts.any = false;
    if (leaf->keys == KEYS_OVERWRITTEN)
        bpt_find_overwritten(node, &leaf->place, &parts);
    for (uint32_t i = 0; i < node->count; i++) {
        bpt_key key = bpt_node_key(node, i);
        bpt_entry_state state = bpt_entry_state_of(node, i, &leaf->place, &parts);
        bpt_rank rank = state == ENTRY_WHOLE ? rank_of(salvage, leaf, key) : RANK_OVERWRITTEN;
        bool readable = state != ENTRY_GONE && bpt_node_value(node, i).data,
             overlaps = may_overlap && others[i] >= 0,
             broken = rank < RANK_STRAY && (!readable || overlaps);
        if (readable)
            BPT_TRY(give(feed, node, i, overlaps ? RANK_OVERLAP : rank, error));
        salvage->report->unreadable += !readable;
        if (broken)
            note_broken_slot(salvage, key, in_broken_run);
        in_broken_run = broken;
    }
    return BPT_OK;
}

/*
 * What an engine has freed or counted out is stale wherever the keys are proved whole. Elsewhere it
 * may be the only copy.
 */
static bpt_status give_discarded(const SalvageFeed *feed, const bpt_node *node, bpt_entry_run run,
                                 bpt_rank rank, bpt_error *error)
{
    bpt_node all = bpt_with_count(node, run.end);
    for (uint32_t i = run.first; i < run.end; i++) {
        bpt_key key = bpt_node_key(&all, i);
        if (bpt_node_value(&all, i).data &&
            bpt_ranges_meet_range(&feed->salvage->gaps, bpt_range_from_to(key, key)))
            BPT_TRY(give(feed, &all, i, rank, error));
        else
            feed->salvage->report->stale += rank == RANK_FREED;
    }
    return BPT_OK;
}

static bpt_status give_leaf(const SalvageFeed *feed, const bpt_leaf *leaf, const uint8_t *bytes,
                            bpt_error *error)
{
    bpt_salvage *salvage = feed->salvage;
    bpt_node stored = bpt_image_node(salvage->image, leaf->page, bytes, true),
             node = bpt_recounted_leaf(salvage, leaf->page, &stored, leaf->count);
    bpt_entry_run run = {0, node.count};
    BPT_TRY(leaf->standing == LEAF_UNUSED ? give_discarded(feed, &node, run, RANK_FREED, error)
                                          : give_counted(feed, leaf, &node, error));
    bool takes_run = leaf->standing == LEAF_UNCOUNTED && salvage->options->salvage;
    for (; salvage->gaps.count; takes_run = false) {
        run = bpt_next_leftovers(&node, run.end, salvage->image->pages);
        if (run.end == 0)
            break;
        BPT_TRY(
            give_discarded(feed, &node, run, takes_run ? RANK_SALVAGED : RANK_UNCOUNTED, error));
    }
    return BPT_OK;
}

bpt_status bpt_salvage_records(bpt_salvage *salvage, bpt_sink sink, void *context, bpt_error *error)
{
    uint8_t bytes[READ_AHEAD_BYTES];
    const SalvageFeed feed = {salvage, sink, context};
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
