/* Whatever repair accepts must come out clean, with the records that its report claims. */
#include "bpt/repair.h"
#include "fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bpt_bytes input = {data, size};
    uint64_t flags = take(&input, 1);
    bpt_word output = scratch_path("out.db");
    bool in_place = flags & 2;
    bpt_repair_report report;
    bpt_error error;
    make_damaged_table(&input, NULL);
    uint64_t before = hash_file(TABLE);
    bpt_status status = bpt_repair(
        TABLE,
        &(bpt_repair_options){{.output = in_place ? NULL : output.text}, flags & 1, BPT_MIN_MEMORY},
        &report, &error);
    bool refused = status == BPT_NOT_A_TABLE || status == BPT_INVALID; /* as for deletion flags */
    ENSURE(status == BPT_OK || (refused && !bpt_path_exists(output.text)), error.message);
    if (status == BPT_OK)
        ensure_sound(in_place ? TABLE : output.text, &report.format, report.kept, NULL);
    if (report.lost_and_found) {
        bpt_format format = report.format; /* only the text is on trial, not a layout in doubt */
        format.known_height = 0;
        format.has_unknown_member = false;
        bpt_load_options options = {&format, .min_pages = 1, .memory = BPT_MIN_MEMORY,
                                    .no_sync = true};
        ENSURE(bpt_load(scratch_path("found.db").text, &(bpt_input){.path = report.lost_and_found},
                        &options, NULL, &error) == BPT_OK,
               error.message);
    }
    if (report.undo_file)
        ENSURE(bpt_undo(TABLE, &error) == BPT_OK, error.message);
    ENSURE(hash_file(TABLE) == before, "the original bytes are gone");
    bpt_repair_report_free(&report);
    return 0;
}
