/* Indexes in seeded random layouts, read and written without being told the layout. */
#include "layouts.h"
#include "support.h"

#include <unistd.h>

SUITE(infer);

enum {
    SEEDS = 40
};

/* Keys with gaps, some of them negative, and record ids in no order. */
static bpt_op entry(const bpt_format *format, uint64_t number, uint8_t *id)
{
    uint64_t state = number, chance = bpt_random(&state);
    int64_t key = (int64_t)number * 3 - (format->key_type == BPT_KEY_STRING ? 0 : 100);
    bpt_record_id_put(id, 1 + (uint32_t)(chance % 53), (uint16_t)(1 + chance / 53 % 95));
    return (bpt_op){
        BPT_OP_INSERT, bpt_key_from_number(format->key_type, key), {id, BPT_RECORD_ID_SIZE}};
}

static void load_entries(const bpt_format *format, uint64_t count, bpt_orders orders, uint32_t fill)
{
    FILE *text = fopen("entries", "w");
    uint8_t id[BPT_RECORD_ID_SIZE];
    cr_assert(text);
    for (uint64_t i = 0; i < count; i++) {
        bpt_op op = entry(format, 2 * i, id);
        fprintf(text, "%s\t%u\t%u\n", bpt_key_word(format->key_type, op.key).text, bpt_get32(id),
                bpt_get16(id + 4));
    }
    cr_assert(fclose(text) == 0);
    unlink(TABLE);
    MUST(bpt_load(TABLE, &(bpt_input){BPT_INPUT_FILE, .path = "entries"},
                  &(bpt_load_options){format, .orders = orders, .fill = fill, .no_sync = true},
                  NULL, &failure));
}

/* Sound but for the overflow of its structs, and with the same entries as the true layout gives. */
static void require_read_as(const bpt_format *truth, const bpt_format *given, uint64_t count)
{
    bpt_word name = bpt_format_name(truth);
    bpt_image image;
    REQUIRE(bpt_image_open(&image, TABLE, &(bpt_image_options){.format = given}, &failure) ==
                BPT_OK,
            "%s, %" PRIu64 " entries: %s", name.text, count, failure.message);
    bpt_word found = bpt_format_name(&image.format);
    bpt_image_close(&image);
    bpt_model entries = records_of(TABLE, truth);
    bpt_report report = check_file(TABLE, given, &entries);
    REQUIRE(report.errors == 0 && report.warnings == report.counts[BPT_NODE_OVERSIZED] &&
                report.records == count,
            "%s, %" PRIu64 " entries, read as %s: %s", name.text, count, found.text,
            report.findings.count ? report.findings.items[0].message : "");
    bpt_report_free(&report);
    bpt_model_free(&entries);
}

static void require_inferred(bpt_format (*make)(uint64_t))
{
    static const uint64_t counts[] = {5000, 300, 1500, 40, 900};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        bpt_format truth = make(seed);
        uint64_t count = counts[seed % BPT_COUNT(counts)];
        bpt_orders orders = seed % 7 == 0 ? (bpt_orders){30, 4} : (bpt_orders){0};
        load_entries(&truth, count, orders, seed % 2 ? 100 : 60);
        require_read_as(&truth, NULL, count);
        /* Keys from 1 on look like counts, page numbers and record ids. */
        generate(bpt_format_name(&truth).text, count, orders, 0);
        require_read_as(&truth, NULL, count);
    }
}

Test(infer, changed_structs_are_read_without_a_format)
{
    require_inferred(random_structs);
}

Test(infer, any_offsets_are_read_without_a_format)
{
    require_inferred(random_offsets);
}

/* The root of a lone leaf is page 2, and so is the code of string keys. */
Test(infer, the_smallest_indexes_are_read_wherever_the_meta_members_lie)
{
    static const char *const nodes[] = {"int,leaf=682:-:0:2728:8184,internal=1023:0:-:4:4096",
                                        "double,leaf=511:-:0:4088:8176,internal=681:0:-:8:5456",
                                        "string,leaf=454:-:0:4540:8172,internal=584:0:-:4:5844"};
    static const char *const metas[] = {"0:20:24:28", "0:20:24:32", "0:28:32:20", "4:24:28:0",
                                        "8:0:4:28",   "12:0:4:8",   "12:4:8:0",   "44:20:24:28"};
    for (size_t i = 0; i < BPT_COUNT(nodes) * BPT_COUNT(metas); i++) {
        bpt_format truth =
            format_named(bpt_wordf("badger,key=%s,meta=1:%s", nodes[i % BPT_COUNT(nodes)],
                                   metas[i / BPT_COUNT(nodes)])
                             .text);
        for (uint64_t count = 0; count <= 30; count += 30) {
            load_entries(&truth, count, (bpt_orders){0}, 100);
            require_read_as(&truth, NULL, count);
        }
    }
}

/* Returns how many entries the index has gained. Updates stop where the layout is not known. */
static int64_t update(const bpt_format *truth, const bpt_format *given, bpt_orders orders,
                      uint64_t count)
{
    bpt_table *table = open_table_with((bpt_table_options){.format = given, .orders = orders});
    uint8_t id[BPT_RECORD_ID_SIZE];
    bpt_status status = BPT_OK;
    int64_t gained = 0;
    for (uint64_t i = 0; i < 2 * count && status == BPT_OK; i++) {
        bool inserts = i < count;
        bpt_op op = entry(truth, inserts ? 2 * i + 1 : i - count / 2, id);
        status = inserts ? bpt_insert(table, op.key, op.value, &failure)
                         : bpt_delete(table, op.key, &failure);
        gained += status != BPT_OK ? 0 : inserts ? 1 : -1;
    }
    cr_assert(status == BPT_OK || (!given && strstr(failure.message, "without a guess")), "%s: %s",
              bpt_format_name(truth).text, failure.message);
    MUST(bpt_table_close(table, &failure));
    return gained;
}

Test(infer, the_engine_keeps_every_member_right)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        bpt_format truth = random_structs(seed);
        load_entries(&truth, 60, (bpt_orders){4, 3}, 100);
        cr_assert_eq(update(&truth, &truth, (bpt_orders){4, 3}, 60), 0);
        require_read_as(&truth, &truth, 60);
    }
}

Test(infer, updates_through_an_inferred_layout_suit_the_true_one_or_are_refused)
{
    uint32_t finished = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        bpt_format truth = random_structs(seed);
        const uint64_t count = seed % 4 ? 1500 : 100;
        const bpt_orders orders = seed % 2 ? (bpt_orders){0} : (bpt_orders){8, 3};
        load_entries(&truth, count, seed % 8 ? orders : (bpt_orders){0}, 100);
        int64_t gained = update(&truth, NULL, orders, 100);
        require_read_as(&truth, &truth, (uint64_t)((int64_t)count + gained));
        finished += gained == 0;
    }
    cr_assert_gt(finished, SEEDS / 2);
}

Test(infer, the_printed_name_writes_what_the_true_layout_reads)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        bpt_format truth = seed % 3 ? random_structs(seed) : random_offsets(seed);
        bpt_image image;
        load_entries(&truth, 600, (bpt_orders){12, 3}, 100);
        MUST(bpt_image_open(&image, TABLE, NULL, &failure));
        bpt_format printed = format_named(bpt_format_name(&image.format).text);
        bpt_image_close(&image);
        load_entries(&printed, 700, (bpt_orders){5, 2}, 100);
        require_read_as(&truth, &truth, 700);
    }
}
