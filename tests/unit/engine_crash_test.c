/* Every write of every kind of update fails, or is cut off, in turn. */
#include "open/open.h"
#include "support.h"

SUITE(crash);

#define JOURNAL TABLE ".journal"

typedef struct {
    bpt_format format;
    bpt_op op;
    bool sync;
    Contents before, after;
} Update;

static uint32_t kinds_seen;
static uint64_t faults_survived;

static bpt_table *open_for(const Update *update, uint32_t *kinds)
{
    return open_table_with(
        (bpt_table_options){&update->format, .sync = update->sync, .merge = BPT_MERGE_EAGER,
                            .orders = {3, 2}, .trace = kinds ? note_kind : NULL, .context = kinds});
}

static bpt_status apply(bpt_table *table, const bpt_op *op)
{
    return op->kind == BPT_OP_INSERT ? bpt_insert(table, op->key, op->value, &failure)
                                     : bpt_delete(table, op->key, &failure);
}

/* Recovery is interrupted at each of its own writes, too. */
static void recover(const Update *update)
{
    bool struck = true;
    for (uint64_t calls = 0; struck; calls++) {
        bpt_table *table = NULL;
        arm_fault(FAULT_KILL_TORN, calls);
        bpt_status status = bpt_table_open(
            &table, TABLE, &(bpt_table_options){.format = &update->format}, &failure);
        struck = disarm_fault();
        REQUIRE(struck || status == BPT_OK, "%s", failure.message);
        bpt_table_close(table, NULL);
    }
}

static bool survives_fault(const Update *update, FaultKind kind, uint64_t calls)
{
    write_file(TABLE, update->before.data, update->before.size);
    bpt_table *table = open_for(update, NULL);
    arm_fault(kind, calls);
    bpt_status status = apply(table, &update->op);
    if (kind == FAULT_ONCE &&
        status != BPT_OK) { /* the handle must still be good for another try */
        REQUIRE(file_equals(TABLE, update->before), "a failed update changed the file");
        status = apply(table, &update->op);
        REQUIRE(status == BPT_OK, "%s", failure.message);
    }
    REQUIRE(status != BPT_OK || file_equals(TABLE, update->after),
            "the table itself must hold the update");
    bpt_table_close(table, NULL);
    bool struck = disarm_fault();
    recover(update);
    bool is_after = file_equals(TABLE, update->after);
    REQUIRE(is_after || (status != BPT_OK && file_equals(TABLE, update->before)),
            "fault %d at call %" PRIu64 " left a third state", kind, calls);
    REQUIRE(!bpt_path_exists(JOURNAL), "recovery left the journal");
    faults_survived += struck;
    return struck;
}

static void torture(Update *update)
{
    uint32_t kinds = 0;
    update->before = read_file(TABLE);
    bpt_table *table = open_for(update, &kinds);
    MUST(apply(table, &update->op));
    MUST(bpt_table_close(table, &failure));
    update->after = read_file(TABLE);
    bool is_tried = is_worth_trying(kinds);
    kinds_seen |= kinds;
    for (FaultKind kind = 0; is_tried && kind < FAULT_KINDS; kind++)
        for (uint64_t calls = 0; survives_fault(update, kind, calls);)
            calls++;
    free(update->before.data);
    free(update->after.data);
}

static void grow_and_drain(const char *name, bool sync)
{
    const int64_t count = 53;
    Update update = {format_named(name), .sync = sync};
    generate(name, 0, (bpt_orders){0}, 0);
    for (int64_t i = 0; i < 2 * count; i++) {
        update.op = sample_record(&update.format, i < count ? i * 10 % count : i * 5 % count, 0);
        update.op.kind = i < count ? BPT_OP_INSERT : BPT_OP_DELETE;
        torture(&update);
    }
    /* Splits, merges and borrowing on both levels, a new root, a collapse and growth. */
    const uint32_t wanted = 0x3f | 1 << 2 * BPT_EVENT_NEW_ROOT | 1 << 2 * BPT_EVENT_COLLAPSE |
                            1 << 2 * BPT_EVENT_GROWTH;
    cr_assert_eq(kinds_seen & wanted, wanted, "only %#x of the kinds of update were tried",
                 kinds_seen);
    cr_assert_gt(faults_survived, fewest_cases());
}

Test(crash, slotted)
{
    grow_and_drain("slotted", false);
}

Test(crash, fixed_with_sync)
{
    grow_and_drain("fixed,byte-pointers", true);
}

Test(crash, index)
{
    grow_and_drain("badger,key=int,layout=L", false);
}

Test(crash, a_new_table_appears_whole_or_not_at_all)
{
    bool struck = true;
    for (uint64_t calls = 0; struck; calls++) {
        bpt_table *table = NULL;
        clear_scratch();
        arm_fault(FAULT_KILL_TORN, calls);
        bpt_table_open(&table, TABLE, &(bpt_table_options){.create = true}, NULL);
        bpt_table_close(table, NULL);
        struck = disarm_fault();
        if (bpt_path_exists(TABLE))
            require_sound(TABLE, NULL, NULL, "a new table");
    }
    cr_assert(bpt_path_exists(TABLE));
}

Test(crash, with_sync_each_stage_is_on_the_disk_before_the_next_starts)
{
    generate("slotted", 9, (bpt_orders){3, 0}, 0);
    Update update = {format_named("slotted"), .sync = true};
    bpt_table *table = open_for(&update, NULL);
    int32_t fd = bpt_table_image(table)->file.fd;
    update.op = sample_record(&update.format, 10, 0);
    recent_calls(fd);
    MUST(apply(table, &update.op));
    /* The journal with its folder; the new free pages; the six changed pages; the journal retired.
     */
    cr_assert_str_eq(recent_calls(fd), "wssWSWWWWWWSw");
    MUST(bpt_table_close(table, &failure));
}

/* Released journals must stay readable, so this one is put together from the manual's description.
 */
Test(crash, a_version_1_journal_is_rolled_back)
{
    uint8_t journal[56 + 16 + 8] = "BPTJRNL\n\1";
    bpt_put(journal + 16, 8, 1);
    bpt_put(journal + 24, 8, 8);
    bpt_put(journal + 32, 8, 8);
    bpt_put(journal + 56, 8, 2);
    bpt_put(journal + 64, 8, 4);
    memcpy(journal + 72, "old!NEW?", 8);
    bpt_put(journal + 48, 8, UINT64_C(0x263873f4bff5255e));
    write_file(JOURNAL, journal, sizeof journal);
    write_file(TABLE, "..NEd!..", 8);
    bpt_file file;
    MUST(bpt_file_open(&file, TABLE, BPT_EXCLUSIVE, &failure));
    MUST(bpt_recover(&file, BPT_EXCLUSIVE, &failure));
    bpt_file_close(&file);
    cr_assert(file_equals(TABLE, (Contents){(uint8_t[]){"..old!.."}, 8}));
}
