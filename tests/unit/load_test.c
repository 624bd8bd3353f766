/* Bulk loading and the sort. */
#include "support.h"

SUITE(load);

static bpt_report build(const char *name, uint64_t count, bpt_load_options options)
{
    bpt_format format = format_named(name);
    bpt_image image;
    bpt_report report;
    options.format = &format;
    options.existing = BPT_EXISTING_REPLACE;
    options.min_pages = 1;
    REQUIRE(bpt_load(TABLE, &(bpt_input){BPT_INPUT_GENERATED, .count = count}, &options, NULL,
                     &failure) == BPT_OK &&
                bpt_image_open(&image, TABLE, &(bpt_image_options){.format = &format}, &failure) ==
                    BPT_OK &&
                bpt_check(&image, &(bpt_check_options){.merge = BPT_MERGE_EAGER, .keep = 1},
                          &report, &failure) == BPT_OK,
            "%s", failure.message);
    bpt_image_close(&image);
    REQUIRE(report.records == count &&
                report.errors + report.warnings == report.counts[BPT_FILL_UNDERFULL],
            "%s with %" PRIu64 ": %s", name, count,
            report.findings.count ? report.findings.items[0].message : "records are missing");
    bpt_report_free(&report);
    return report;
}

Test(load, every_small_count_gives_a_sound_tree)
{
    const char *const names[] = {"slotted", "fixed,byte-pointers", "badger", "badger,layout=G"};
    for (size_t i = 0; i < BPT_COUNT(names); i++)
        for (uint64_t count = 0; count < 130; count++) {
            build(names[i], count, (bpt_load_options){.orders = {2, 2}});
            build(names[i], count, (bpt_load_options){.orders = {4, 5}, .fill = 50});
            build(names[i], count, (bpt_load_options){.fill = 10});
        }
    cr_assert_eq(build("fixed", 31 * 249, (bpt_load_options){0}).height, 2);
    cr_assert_eq(build("fixed", 31 * 249 + 1, (bpt_load_options){0}).height, 3);
}

Test(load, the_last_pages_are_not_left_underfull)
{
    for (uint64_t count = 31 * 249 - 2; count < 31 * 251; count++)
        cr_assert_eq(build("fixed", count, (bpt_load_options){0}).warnings, 0, "%" PRIu64, count);
    for (uint64_t count = 40; count < 140; count++)
        cr_assert_eq(build("slotted", count, (bpt_load_options){.fill = 60}).warnings, 0,
                     "%" PRIu64, count);
}

enum {
    USED_IN_HALVES = 12 << 20 /* the least memory with which runs are written by a second thread */
};

Test(load, a_run_that_a_second_thread_cannot_write_fails_the_load)
{
    bpt_input input = {BPT_INPUT_GENERATED, .count = 130000, .order = BPT_SHUFFLED};
    bpt_load_options options = {.memory = USED_IN_HALVES, .no_sync = true};
    for (uint64_t calls = 30; calls <= 48; calls += 9) { /* past the writes of the first run */
        arm_fault(FAULT_ONCE, calls);
        cr_assert_eq(bpt_load(TABLE, &input, &options, NULL, &failure), BPT_IO);
        cr_assert(disarm_fault() && strstr(failure.message, "No space left"), "%s",
                  failure.message);
        cr_assert_eq(clear_scratch(), 0);
    }
}

Test(load, a_log_larger_than_memory_leaves_what_the_model_does)
{
    bpt_model model = {0};
    bpt_load_result result;
    uint64_t state = 1;
    FILE *log = fopen("log", "w");
    for (uint64_t line = 1; line <= 620000; line++) {
        uint8_t value[BPT_FIXED_VALUE];
        uint64_t key_state = bpt_random(&state) % 50000;
        int64_t key = (int64_t)bpt_random(&key_state);
        bpt_op op = {line % 3 ? BPT_OP_INSERT : BPT_OP_DELETE,
                     bpt_key_from_int(BPT_KEY_I64, key),
                     {value, bpt_sample_value(value, key, line, 112)},
                     line};
        fprintf(log, "%c %" PRId64 " %.*s\n", "id"[op.kind], key,
                op.kind == BPT_OP_INSERT ? 112 : 0, (char *)value);
        bpt_model_apply(&model, &op, NULL);
    }
    fclose(log);
    MUST(bpt_load(TABLE, &(bpt_input){.path = "log"}, &(bpt_load_options){.memory = BPT_MIN_MEMORY},
                  &result, &failure));
    cr_assert_gt(result.spilled_runs, 64, "more runs than can be merged at once");
    require_sound(TABLE, NULL, &model, "after spilling");
    MUST(bpt_load(TABLE, &(bpt_input){.path = "log"},
                  &(bpt_load_options){.existing = BPT_EXISTING_REPLACE, .memory = USED_IN_HALVES},
                  &result, &failure));
    cr_assert_gt(result.spilled_runs, 10);
    require_sound(TABLE, NULL, &model, "after spilling on a second thread");
    bpt_model_free(&model);
    cr_assert_eq(clear_scratch(), 2);
}

Test(load, string_keys_sort_by_all_ten_bytes)
{
    bpt_format format = format_named("badger,key=string");
    bpt_load_result result;
    MUST(bpt_load(TABLE, &(bpt_input){BPT_INPUT_GENERATED, .count = 5000, .order = BPT_SHUFFLED},
                  &(bpt_load_options){.format = &format}, &result, &failure));
    cr_assert_eq(result.records, 5000);
    require_sound(TABLE, NULL, NULL, "string keys");
}

Test(load, a_failure_at_any_write_leaves_the_target_as_it_was)
{
    bpt_input input = {BPT_INPUT_GENERATED, .count = 12000, .order = BPT_SHUFFLED, .seed = 5};
    bpt_load_options options = {.existing = BPT_EXISTING_APPEND,
                                .duplicates = BPT_DUPLICATES_KEEP_LAST,
                                .memory = BPT_MIN_MEMORY,
                                .min_pages = 1};
    generate("slotted", 100, (bpt_orders){0}, 0);
    Contents before = read_file(TABLE);
    MUST(bpt_load(TABLE, &input, &options, NULL, &failure));
    Contents after = read_file(TABLE);
    for (FaultKind kind = 0; kind < FAULT_KINDS; kind++) {
        bool struck = true;
        for (uint64_t calls = 0; struck; calls++) {
            write_file(TABLE, before.data, before.size);
            arm_fault(kind, calls);
            bpt_status status = bpt_load(TABLE, &input, &options, NULL, &failure);
            struck = disarm_fault();
            cr_assert(file_equals(TABLE, status == BPT_OK ? after : before),
                      "fault %d at call %" PRIu64, kind, calls);
            cr_assert(struck || calls > 15);
            cr_assert(clear_scratch() == 1 || kind >= FAULT_KILL ||
                          strstr(failure.message, "cannot remove"),
                      "a temporary file was left");
        }
    }
    free(before.data);
    free(after.data);
}

static volatile sig_atomic_t cancelled;

static void cancel_when_writing(void *context, bool writing, uint64_t records)
{
    (void)context, (void)records;
    cancelled |= writing;
}

Test(load, cancelling_leaves_nothing)
{
    bpt_load_options options = {.cancel = &cancelled, .progress = cancel_when_writing};
    cr_assert_eq(
        bpt_load(TABLE, &(bpt_input){BPT_INPUT_GENERATED, .count = 100000}, &options, NULL, NULL),
        BPT_CANCELLED);
    cr_assert_eq(clear_scratch(), 0);
}
