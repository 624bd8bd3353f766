/* Seeded random operations against a simple model, with the checker along the way. */
#include "support.h"

SUITE(model);

typedef struct {
    const char *format;
    bpt_orders orders;
    bpt_merge_policy merge;
    uint64_t keys, steps;
    size_t smallest; /* value size; 0 for the assignment's range */
} Plan;

static void compare_scan(bpt_table *table, const bpt_model *model, bpt_range range)
{
    const bpt_format *format = bpt_table_format(table);
    bpt_cursor *cursor = NULL;
    bpt_key key, previous = {0, 0};
    bpt_bytes value;
    size_t expected = 0, seen = 0;
    for (size_t i = 0; i < model->capacity; i++)
        expected += model->entries[i].live && bpt_range_holds(&range, model->entries[i].key);
    MUST(bpt_cursor_open(&cursor, table, &range, &failure));
    for (; bpt_cursor_next(cursor, &key, &value, &failure) == BPT_OK; seen++, previous = key)
        REQUIRE(bpt_range_holds(&range, key) &&
                    model_holds(model, key, bpt_value_text(format, value)) &&
                    (seen == 0 || bpt_key_less(previous, key)),
                "a wrong record");
    bpt_cursor_close(cursor);
    cr_assert_eq(seen, expected);
}

static void step(bpt_table *table, bpt_model *model, bpt_op op)
{
    const bpt_model_entry *entry = bpt_model_find(model, op.key);
    bool live = entry && entry->live;
    bpt_bytes value = {0};
    bpt_status status = op.kind == BPT_OP_INSERT   ? bpt_insert(table, op.key, op.value, &failure)
                        : op.kind == BPT_OP_DELETE ? bpt_delete(table, op.key, &failure)
                                                   : bpt_find(table, op.key, &value, &failure);
    bpt_status expected = op.kind == BPT_OP_INSERT ? (live ? BPT_DUPLICATE : BPT_OK)
                          : live                   ? BPT_OK
                                                   : BPT_NOT_FOUND;
    REQUIRE(status == expected, "%s: status %d, not %d: %s",
            bpt_format_name(bpt_table_format(table)).text, status, expected, failure.message);
    REQUIRE(!value.data ||
                model_holds(model, op.key, bpt_value_text(bpt_table_format(table), value)),
            "find gave a wrong value");
    bpt_model_apply(model, &op, NULL);
}

static bpt_op random_op(const Plan *plan, const bpt_format *format, uint64_t *state, bool growing)
{
    int64_t number = (int64_t)(bpt_random(state) % plan->keys);
    size_t size =
        plan->smallest ? plan->smallest + bpt_random(state) % (bpt_random(state) % 2 ? 8 : 100) : 0;
    bool can_be_negative = format->key_type != BPT_KEY_STRING && !format->key_ends_entries;
    bpt_op op =
        sample_record(format, can_be_negative ? number - (int64_t)plan->keys / 2 : number, size);
    uint64_t dice = bpt_random(state) % 20;
    op.kind = dice < 2 ? BPT_OP_FIND : (dice < 3) == growing ? BPT_OP_DELETE : BPT_OP_INSERT;
    return op;
}

static void inspect(const Plan *plan, bpt_table *table, const bpt_model *model, uint64_t *state)
{
    const bpt_format *format = bpt_table_format(table);
    bpt_key a = random_op(plan, format, state, true).key,
            b = random_op(plan, format, state, true).key;
    bpt_range range = {{(bpt_bound_kind)(bpt_random(state) % 3), bpt_key_less(a, b) ? a : b},
                       {(bpt_bound_kind)(bpt_random(state) % 3), bpt_key_less(a, b) ? b : a}};
    bpt_report report;
    bool keeps_half_full = !plan->orders.leaf &&
                           (plan->merge == BPT_MERGE_EAGER || format->base != BPT_FIXED) &&
                           !plan->smallest;
    require_sound(TABLE, format, model, plan->format);
    MUST(bpt_check(bpt_table_image(table), &(bpt_check_options){.merge = BPT_MERGE_EAGER}, &report,
                   &failure));
    cr_assert(
        !report.counts[BPT_SLOT_COUNT] &&
            (!keeps_half_full || !report.counts[BPT_FILL_UNDERFULL] || format->root_never_leaf),
        "%s", plan->format);
    bpt_report_free(&report);
    compare_scan(table, model, range);
}

static void run(Plan plan)
{
    bpt_format format = format_named(plan.format);
    bpt_table_options options = {&format, .merge = plan.merge, .orders = plan.orders};
    bpt_model model = {0};
    uint64_t state = bpt_hash(plan.keys, (const uint8_t *)plan.format, strlen(plan.format));
    clear_scratch();
    generate(plan.format, 0, plan.orders, 2);
    bpt_table *table = open_table_with(options);
    for (uint64_t i = 1; i <= plan.steps; i++) {
        step(table, &model, random_op(&plan, &format, &state, i * 4 / plan.steps % 2 == 0));
        if (i % (plan.steps / 24) == 0)
            inspect(&plan, table, &model, &state);
        if (i % (plan.steps / 5) == 0) {
            MUST(bpt_table_close(table, &failure));
            table = open_table_with(options);
        }
    }
    for (size_t i = 0; i < model.capacity; i++)
        if (model.entries[i].live)
            step(table, &model, (bpt_op){BPT_OP_DELETE, model.entries[i].key, .origin = 0});
    inspect(&plan, table, &model, &state);
    MUST(bpt_table_close(table, &failure));
    bpt_model_free(&model);
    cr_assert_eq(clear_scratch(), 1, "the journal should be gone");
}

Test(model, deep_tables_in_every_format)
{
    for (const char *const *name = table_formats; *name; name = next_format(name)) {
        run((Plan){*name, {2, 2}, BPT_MERGE_DEFAULT, 300, 3000, 0});
        run((Plan){*name, {5, 3}, BPT_MERGE_EAGER, 600, 4000, 0});
        run((Plan){*name, {3, 4}, BPT_MERGE_DELAYED, 300, 3000, 0});
    }
}

Test(model, deletion_flags)
{
    run((Plan){"fixed,deleted-bits", {3, 2}, BPT_MERGE_DEFAULT, 300, 3000, 0});
    run((Plan){"fixed,byte-pointers,deleted-bits", {0, 0}, BPT_MERGE_DEFAULT, 2000, 8000, 0});
    run((Plan){"fixed,byte-pointers,deleted-bytes", {0, 0}, BPT_MERGE_DEFAULT, 2000, 8000, 0});
}

Test(model, deep_indexes_in_every_layout)
{
    for (const char *const *name = index_formats; *name; name = next_format(name)) {
        run((Plan){*name, {2, 2}, BPT_MERGE_DEFAULT, 200, 1500, 0});
        run((Plan){*name, {5, 4}, BPT_MERGE_DEFAULT, 400, 2500, 0});
    }
}

Test(model, full_sized_pages)
{
    run((Plan){"slotted", {0, 0}, BPT_MERGE_DEFAULT, 24000, 160000, 0});
    run((Plan){"fixed", {0, 0}, BPT_MERGE_EAGER, 16000, 100000, 0});
    run((Plan){"badger,key=string,layout=S", {0, 0}, BPT_MERGE_DEFAULT, 3000, 16000, 0});
    run((Plan){"badger,key=int,layout=A", {0, 0}, BPT_MERGE_DEFAULT, 4000, 20000, 0});
}

Test(model, tiny_values)
{
    run((Plan){"slotted", {0, 0}, BPT_MERGE_DEFAULT, 2000, 20000, 1});
    run((Plan){"slotted,slot16,body-offsets", {0, 0}, BPT_MERGE_DEFAULT, 2000, 20000, 1});
}
