/* Detection, the checker and every view of bptdump. */
#include "bptdump/bptdump.h"
#include "fuzz/support.h"

static void show_everything(Dump *dump, bool as_json)
{
    static int32_t (*const views[])(Dump *) = {dump_summary, dump_pages,      dump_free_list,
                                               dump_map,     dump_tree,       dump_path,
                                               dump_records, dump_difference, dump_graph};
    bpt_json json = {.out = stdout};
    dump->json = as_json ? &json : NULL;
    for (size_t i = 0; i < BPT_COUNT(views); i++)
        views[i](dump);
    dump->json = NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bpt_bytes input = {data, size};
    uint64_t flags = take(&input, 1);
    bpt_format format;
    make_damaged_table(&input, &format);
    bpt_word page = bpt_word_number(take(&input, 1) % 24), other = scratch_path("other.db");
    DumpSettings settings = {.pages = page.text,
                             .key = "7",
                             .other = other.text,
                             .hex = flags & 1,
                             .csv = flags & 2,
                             .forced_kind = flags >> 2 & 3,
                             .levels = UINT64_MAX};
    Dump dump = {.settings = &settings};
    bpt_error error;
    cli_set_up("bptdump");
    uint64_t before = hash_file(TABLE);
    bpt_load(other.text, &(bpt_input){BPT_INPUT_GENERATED, .count = 5},
             &(bpt_load_options){&format, .min_pages = 1, .no_sync = true}, NULL, NULL);
    bpt_status status = bpt_image_open(
        &dump.image, TABLE, &(bpt_image_options){.format = flags & 16 ? &format : NULL}, &error);
    ENSURE(status == BPT_OK || status == BPT_NOT_A_TABLE, error.message);
    if (status != BPT_OK)
        return 0;
    ENSURE(bpt_check(&dump.image, &(bpt_check_options){BPT_MERGE_EAGER, &format, .keep = 3},
                     &dump.report, &error) == BPT_OK,
           error.message);
    bpt_report_free(&dump.report);
    ENSURE(check_and_take_notes(&dump.image, settings.pages, &dump.notes, &dump.report, &error) ==
               BPT_OK,
           error.message);
    show_everything(&dump, flags & 32);
    page_notes_free(&dump.notes);
    ENSURE(hash_file(TABLE) == before, "inspection wrote");
    bpt_report_free(&dump.report);
    bpt_image_close(&dump.image);
    return 0;
}
