/* A leaf's values: slots and free space, or record ids. */
#include "check/checker.h"
#include "format/deleted.h"
#include "format/has.h"

#include <inttypes.h>

static bpt_word extent_word(bpt_extent extent)
{
    return bpt_wordf("%u-%u", extent.at, extent.at + (uint32_t)bpt_max(extent.size, 1) - 1);
}

static void check_record_ids(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_node *leaf = &visit->node;
    uint32_t bad = 0;
    for (uint32_t i = 0; i < leaf->count; i++)
        if (!bpt_node_value(leaf, i).data && bad++ == 0)
            REPORT(checker, BPT_SLOT_RECORD_ID, AT_ENTRY(visit->link.page, leaf->layout->items, i),
                   .expected = "a page and a slot from 1",
                   .found =
                       bpt_value_word(leaf->format,
                                      (bpt_bytes){bpt_node_item(leaf, i), BPT_RECORD_ID_SIZE}, 0)
                           .text);
    checker->report->records -= bad;
    checker->report->whole &= bad == 0;
}

static void report_stray_slots(bpt_checker *checker, const bpt_visit *visit, const bpt_space *space)
{
    const bpt_node *leaf = &visit->node;
    uint32_t index = 0;
    while (bpt_node_value(leaf, index).data)
        index++;
    checker->report->records -= space->stray_slots;
    checker->report->whole = false;
    REPORT(checker, BPT_SLOT_BOUNDS, AT_ENTRY(visit->link.page, leaf->layout->items, index),
           .found = extent_word(bpt_node_extent(leaf, index)).text,
           .expected = bpt_wordf("%u-%d", space->slots_end, BPT_TABLE_PAGE - 1).text,
           .detail =
               space->stray_slots > 1
                   ? bpt_wordf(" (%u of its %u slots do)", space->stray_slots, leaf->count).text
                   : "");
}

static bool report_overlaps(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_node *leaf = &visit->node;
    int16_t others[BPT_MAX_ENTRIES];
    uint32_t overlapping = bpt_leaf_overlaps(leaf, others), index = 0;
    if (overlapping == 0)
        return false;
    while (others[index] < 0)
        index++;
    checker->report->doubtful += overlapping;
    bpt_word other = extent_word(bpt_node_extent(leaf, (uint32_t)others[index]));
    REPORT(checker, BPT_SLOT_OVERLAP, AT_ENTRY(visit->link.page, leaf->layout->items, index),
           .found = extent_word(bpt_node_extent(leaf, index)).text,
           .expected = bpt_wordf("slot %d, bytes %s", others[index], other.text).text);
    return true;
}

static void report_space(bpt_checker *checker, const bpt_visit *visit, const bpt_space *space)
{
    const bpt_node *leaf = &visit->node;
    int64_t stored = (int64_t)bpt_spot_get(checker->format->free_space, leaf->bytes),
            slot = leaf->layout->keys.stride;
    bool near = stored > -BPT_TABLE_PAGE && stored < (int64_t)2 * BPT_TABLE_PAGE;
    int64_t excess = near ? stored - space->free_space : 1,
            slots = (excess < 0 ? -excess : excess) / slot;
    /* Any error is a multiple of the slot width now and then; few slots, or all, are telling. */
    bool telling = excess % slot == 0 && (slots <= 4 || slots == leaf->count);
    REPORT(checker, telling ? BPT_SPACE_SLOTS_NOT_COUNTED : BPT_SPACE_WRONG,
           AT_FIELD(visit->link.page, checker->format->free_space),
           .found = bpt_wordf("%" PRId64, stored).text,
           .expected = bpt_wordf("%" PRId64, space->free_space).text,
           .detail = bpt_word_plural((uint64_t)slots, "slot", "slots").text);
}

static void report_odd_sizes(bpt_checker *checker, const bpt_visit *visit, const bpt_space *space)
{
    const bpt_node *leaf = &visit->node;
    uint32_t index = 0;
    while (bpt_node_extent(leaf, index).size - BPT_SLOTTED_VALUE_MIN <=
           BPT_SLOTTED_VALUE_MAX - BPT_SLOTTED_VALUE_MIN)
        index++;
    checker->odd_values += space->odd_sizes;
    REPORT(checker, BPT_SLOT_VALUE_SIZE, AT_ENTRY(visit->link.page, leaf->layout->items, index),
           .found = bpt_word_number(bpt_node_extent(leaf, index).size).text, .expected = "50-112",
           .detail =
               space->odd_sizes > 1
                   ? bpt_wordf(" (%u of its %u values are)", space->odd_sizes, leaf->count).text
                   : "");
}

static void check_slots(bpt_checker *checker, const bpt_visit *visit, const bpt_space *space)
{
    const bpt_node *leaf = &visit->node;
    if (space->stray_slots)
        report_stray_slots(checker, visit, space);
    /* With a wrong size or offset, the sums below are wrong as a matter of course. */
    if ((!space->packed && report_overlaps(checker, visit)) || space->stray_slots)
        return;
    int64_t holes = space->free_space - (space->values_start - space->slots_end);
    if (!bpt_leaf_space_agrees(leaf, space))
        report_space(checker, visit, space);
    else if (holes > 0)
        REPORT(checker, BPT_SLOT_HOLE, AT_PAGE(visit->link.page),
               .found = bpt_word_number((uint64_t)holes).text, .expected = "0");
    if (space->odd_sizes)
        report_odd_sizes(checker, visit, space);
    if (leaf->count > BPT_MAX_SLOTS)
        REPORT(checker, BPT_SLOT_COUNT, AT_FIELD(visit->link.page, leaf->layout->count),
               .found = bpt_word_number(leaf->count).text, .expected = "64");
}

uint32_t bpt_check_values(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_node *leaf = &visit->node;
    uint32_t deleted = bpt_deleted_count(leaf);
    checker->report->deleted += deleted;
    for (uint32_t i = 0; leaf->cut && i < leaf->count; i++)
        checker->report->records += bpt_node_record(leaf, i).data != NULL;
    if (leaf->cut) /* its sums cannot come out right */
        return bpt_node_fill(leaf);
    checker->report->records += leaf->count - deleted;
    if (bpt_has_record_ids(checker->format))
        check_record_ids(checker, visit);
    if (!bpt_has_slots(checker->format))
        return bpt_node_fill(leaf);
    bpt_space space = bpt_leaf_space(leaf);
    check_slots(checker, visit, &space);
    return bpt_space_fill(leaf, &space);
}
