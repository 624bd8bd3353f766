/* A file is cut off at every few bytes of its last page. */
#include "support.h"

SUITE(cut);

#define REPAIRED "r.db"

/* Returns whether anything was lost. */
static bool try_cut(const bpt_format *format, const bpt_model *whole, Contents cut)
{
    bpt_repair_report report;
    size_t found = 0;
    clear_scratch();
    write_file(TABLE, cut.data, cut.size);
    REQUIRE(bpt_repair(TABLE, &(bpt_repair_options){.change = {format, REPAIRED, .dry_run = false}},
                       &report, &failure) == BPT_OK,
            "%zu bytes: %s", cut.size, failure.message);
    bpt_model kept = records_of(REPAIRED, format);
    for (const bpt_model_entry *entry = whole->entries; entry < whole->entries + whole->capacity;
         entry++) {
        bool is_kept = entry->live && model_holds(&kept, entry->key, bpt_model_value(whole, entry));
        found += is_kept;
        REQUIRE(!entry->live || is_kept || (report.errors && is_announced(&report, entry->key)),
                "%zu bytes: key %s is lost unannounced", cut.size,
                bpt_key_word(format->key_type, entry->key).text);
    }
    REQUIRE(found == kept.live, "%zu bytes: a record was invented", cut.size);
    bpt_model_free(&kept);
    bpt_repair_report_free(&report);
    return found < whole->live;
}

static void cut_everywhere(const char *name, uint64_t count)
{
    bpt_format format = format_named(name);
    uint64_t losses = 0;
    generate(name, count, (bpt_orders){0}, 0);
    Contents contents = read_file(TABLE);
    bpt_model whole = records_of(TABLE, &format);
    for (size_t missing = 1; missing <= format.page_size; missing += format.page_size / 128 - 3)
        losses += try_cut(&format, &whole, (Contents){contents.data, contents.size - missing});
    cr_assert_gt(losses, 20, "%s", name);
    bpt_model_free(&whole);
    free(contents.data);
}

Test(cut, tables)
{
    for (const char *const *name = table_formats; *name; name++)
        cut_everywhere(*name, 120);
}

Test(cut, indexes)
{
    for (const char *const *name = index_formats; *name; name++)
        cut_everywhere(*name, 1200);
}
