/* A repair, an edit or an undo is stopped at every write in turn. */
#include "bpt/repair.h"
#include "support.h"

SUITE(undo);

static bpt_status repair_in_place(void)
{
    bpt_repair_report report;
    bpt_status status = bpt_repair(TABLE, NULL, &report, &failure);
    bpt_repair_report_free(&report);
    return status;
}

static bpt_status edit_in_place(void)
{
    bpt_edit edits[] = {{1, .field = "count", .value = "1"},
                        {4, .field = "sibling", .value = "none"}};
    char *undo = NULL;
    bpt_status status =
        bpt_edit_fields(TABLE, &(bpt_change_options){0}, edits, BPT_COUNT(edits), &undo, &failure);
    free(undo);
    return status;
}

static void undo_with_interruptions(Contents original)
{
    for (uint64_t calls = 0; bpt_path_exists(TABLE ".undo"); calls++) {
        arm_fault(FAULT_KILL_TORN, calls);
        bpt_status status = bpt_undo(TABLE, &failure);
        REQUIRE(disarm_fault() || status == BPT_OK, "%s", failure.message);
    }
    REQUIRE(file_equals(TABLE, original), "undo did not restore the bytes");
}

static void torture(Contents damaged, bpt_status (*change)(void), bool sets_aside)
{
    uint64_t halfway = 0;
    write_file(TABLE, damaged.data, damaged.size);
    MUST(change());
    Contents changed = read_file(TABLE);
    cr_assert_not(file_equals(TABLE, damaged));
    for (FaultKind kind = 0; kind < FAULT_KINDS; kind++) {
        bool struck = true;
        for (uint64_t calls = 0; struck; calls++) {
            clear_scratch();
            write_file(TABLE, damaged.data, damaged.size);
            arm_fault(kind, calls);
            bpt_status status = change();
            struck = disarm_fault();
            bool is_old = file_equals(TABLE, damaged), is_new = file_equals(TABLE, changed);
            REQUIRE(status == BPT_OK ? is_new : is_old || kind != FAULT_ONCE,
                    "fault %d at call %" PRIu64, kind, calls);
            REQUIRE(is_old || !sets_aside || bpt_path_exists(TABLE ".lost+found"),
                    "records were dropped before they were saved");
            halfway += !is_old && !is_new;
            undo_with_interruptions(damaged);
        }
    }
    cr_assert_gt(halfway, 0, "no fault struck in the middle");
    free(changed.data);
    free(damaged.data);
}

static Contents table_with(uint64_t count, bpt_orders orders, size_t offset, uint64_t junk)
{
    generate("slotted", count, orders, 0);
    Contents contents = read_file(TABLE);
    bpt_put(contents.data + offset, 8, junk);
    return contents;
}

Test(undo, a_mend_that_lengthens_the_file)
{
    Contents damaged = table_with(12, (bpt_orders){3, 2}, BPT_TABLE_PAGE + 120, 5);
    damaged.size -= 3000;
    torture(damaged, repair_in_place, false);
}

Test(undo, a_rebuild_that_shortens_it_and_sets_records_aside)
{
    const uint64_t overlapping_slot = UINT64_C(3990) << 48 | UINT64_C(60) << 32;
    torture(table_with(30, (bpt_orders){3, 2}, BPT_TABLE_PAGE + 144, overlapping_slot),
            repair_in_place, true);
}

Test(undo, surgery)
{
    torture(table_with(12, (bpt_orders){3, 2}, 100, 0), edit_in_place, false);
}

Test(undo, an_output_file_is_whole_or_absent)
{
    Contents damaged = table_with(12, (bpt_orders){3, 2}, 2 * BPT_TABLE_PAGE + 120, 99);
    bool struck = true;
    for (uint64_t calls = 0; struck; calls++) {
        bpt_repair_report report;
        clear_scratch();
        write_file(TABLE, damaged.data, damaged.size);
        arm_fault(FAULT_KILL_TORN, calls);
        bpt_status status = bpt_repair(TABLE, &(bpt_repair_options){.change = {.output = "out"}},
                                       &report, &failure);
        struck = disarm_fault();
        bpt_repair_report_free(&report);
        cr_assert(file_equals(TABLE, damaged) && bpt_path_exists("out") == (status == BPT_OK));
        if (status == BPT_OK)
            require_sound("out", NULL, NULL, "the output");
    }
    free(damaged.data);
}
