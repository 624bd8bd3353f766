/* bptcross's workloads must reach what real engines get wrong. */
#include "engine/hanyang/hanyang.h"
#include "support.h"

SUITE(workloads);

typedef struct {
    bool events[BPT_EVENT_GROWTH + 1][2][2]; /* by kind, of leaves, with the left neighbour */
    bool emptied, reopened, negative, wide, smallest, largest;
    uint32_t height;
} Reach;

static void note(void *context, const bpt_event *event)
{
    Reach *reach = context;
    reach->events[event->kind][event->is_leaf][event->other_is_left] = true;
    reach->emptied |= event->kind == BPT_EVENT_COLLAPSE && event->page == 0;
}

static void play(const Workload *workload, Reach *reach)
{
    bpt_format format = bpt_format_table(BPT_SLOTTED, 0, 0);
    Log log = make_workload(workload, 1, &format);
    clear_scratch();
    bpt_table *table =
        open_table_with((bpt_table_options){.create = true, .trace = note, .context = reach});
    for (const Op *op = log.items; op < log.items + log.count; op++) {
        reach->reopened |= op->kind == OP_REOPEN;
        reach->negative |= op->key < 0;
        reach->wide |= op->key > UINT32_MAX;
        reach->smallest |= op->size == BPT_SLOTTED_VALUE_MIN;
        reach->largest |= op->size == BPT_SLOTTED_VALUE_MAX;
        if (op->kind == OP_INSERT)
            bpt_insert(table, bpt_table_key(table, op->key), (bpt_bytes){op->value, op->size},
                       NULL);
        else if (op->kind == OP_DELETE)
            bpt_delete(table, bpt_table_key(table, op->key), NULL);
    }
    MUST(bpt_table_close(table, &failure));
    bpt_report report = check_file(TABLE, NULL, NULL);
    cr_assert(report.errors + report.warnings == 0 && report.records > 0, "%s", workload->name);
    reach->height = (uint32_t)bpt_max(reach->height, report.height);
    bpt_report_free(&report);
    free(log.items);
}

Test(workloads, reach_every_hard_case)
{
    Reach reach = {0};
    for (size_t i = 0; i < hanyang_course.workload_count; i++)
        play(&workloads[i], &reach);
    for (int32_t i = 0; i < 4; i++) {
        cr_expect(reach.events[BPT_EVENT_MERGE][i / 2][i % 2], "no merge: leaf %d, left %d", i / 2,
                  i % 2);
        cr_expect(reach.events[BPT_EVENT_BORROW][i / 2][i % 2], "no borrowing: leaf %d, left %d",
                  i / 2, i % 2);
    }
    cr_expect(reach.events[BPT_EVENT_SPLIT][false][false] &&
              reach.events[BPT_EVENT_GROWTH][false][false] && reach.height == 3);
    cr_expect(reach.emptied && reach.reopened && reach.negative && reach.wide && reach.smallest &&
              reach.largest);
}
