/* Operations on damaged files: a failed one changes nothing, and a sound file stays sound. */
#include "fuzz/support.h"

static uint64_t count_errors(bpt_table *table)
{
    bpt_report report;
    ENSURE(bpt_check(bpt_table_image(table), &(bpt_check_options){.own_journal = true}, &report,
                     NULL) == BPT_OK,
           "check");
    bpt_report_free(&report);
    return report.errors;
}

static void scan(bpt_table *table)
{
    bpt_cursor *cursor = NULL;
    bpt_key key;
    bpt_bytes value;
    ENSURE(bpt_cursor_open(&cursor, table, NULL, NULL) == BPT_OK, "cursor");
    while (bpt_cursor_next(cursor, &key, &value, NULL) == BPT_OK)
        ENSURE(value.data, "a record without a value");
    bpt_cursor_close(cursor);
}

static void operate(bpt_table *table, bpt_bytes *input)
{
    uint8_t value[BPT_FIXED_VALUE];
    uint64_t choice = take(input, 1), before = choice % 16 < 2 ? hash_file(TABLE) : 0;
    int64_t number = (int64_t)take(input, 1) - 20;
    bpt_key key = bpt_table_key(table, number);
    bpt_bytes bytes = {value, bpt_sample_value(value, number, 0,
                                               bpt_table_format(table)->base == BPT_BADGER
                                                   ? BPT_RECORD_ID_SIZE
                                                   : 1 + choice % 112)};
    if (bpt_table_format(table)->base == BPT_BADGER)
        bpt_record_id_put(value, 1 + (uint32_t)choice, 1);
    bpt_status status =
        choice % 2 ? bpt_insert(table, key, bytes, NULL) : bpt_delete(table, key, NULL);
    ENSURE(status == BPT_OK || !before || hash_file(TABLE) == before,
           "a failed operation changed the file");
    bpt_find(table, key, &bytes, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bpt_bytes input = {data, size};
    uint64_t flags = take(&input, 1);
    bpt_table *table = NULL;
    make_damaged_table(&input, NULL);
    bpt_table_options options = {.merge = (bpt_merge_policy)(flags % 3),
                                 .orders = flags & 4 ? (bpt_orders){3, 2} : (bpt_orders){0, 0}};
    if (bpt_table_open(&table, TABLE, &options, NULL) != BPT_OK)
        return 0;
    bool was_sound = count_errors(table) == 0;
    for (int32_t i = 0; i < 60 && input.size > 0; i++)
        operate(table, &input);
    scan(table);
    ENSURE(!was_sound || count_errors(table) == 0, "a sound file was damaged");
    bpt_table_close(table, NULL);
    return 0;
}
