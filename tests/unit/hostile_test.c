/* Hostile files that are too awkward to make in a transcript. */
#include "bpt/repair.h"
#include "support.h"

#include <unistd.h>

SUITE(hostile);

/* Past the first 20000 pages the chain is a hole, unless BPT_FULL_CHAIN asks for all 4 GiB. */
Test(hostile, a_chain_of_a_million_internal_pages)
{
    const uint64_t pages = 1000001, written = getenv("BPT_FULL_CHAIN") ? pages : 20000;
    uint8_t page[BPT_TABLE_PAGE] = {0};
    FILE *file = fopen(TABLE, "wb");
    for (uint64_t number = 0; number < written; number++) {
        bpt_put(page, 8, number ? number - 1 : 0);
        bpt_put(page + 8, 8, number ? 0 : pages);
        bpt_put(page + 16, 8, number == 0);
        bpt_put(page + 120, 8, number + 1);
        fwrite(page, 1, sizeof page, file);
    }
    cr_assert(fclose(file) == 0 && truncate(TABLE, (off_t)(pages * BPT_TABLE_PAGE)) == 0);
    bpt_report report = check_file(TABLE, NULL, NULL);
    cr_assert(report.counts[BPT_DEPTH_LIMIT] == 1 && report.height == BPT_MAX_HEIGHT);
    bpt_report_free(&report);

    bpt_table *table = open_table_with((bpt_table_options){0});
    cr_assert_eq(bpt_find(table, bpt_table_key(table, 1), NULL, NULL), BPT_DAMAGED);
    MUST(bpt_table_close(table, &failure));
    bpt_repair_report repair;
    MUST(bpt_repair(TABLE, &(bpt_repair_options){.change = {.output = "out"}}, &repair, &failure));
    bpt_repair_report_free(&repair);
}

static void shrink_at_first_leaf(void *context, const bpt_visit *visit)
{
    (void)context;
    if (visit->node.is_leaf)
        REQUIRE(truncate(TABLE, 3 * (off_t)BPT_TABLE_PAGE) == 0, "cannot truncate");
}

Test(hostile, a_file_that_shrinks_while_it_is_checked)
{
    bpt_image image;
    bpt_report report;
    generate("slotted", 20000, (bpt_orders){0}, 0);
    MUST(bpt_image_open(&image, TABLE, NULL, &failure));
    cr_assert_eq(bpt_check(&image, &(bpt_check_options){.on_visit = shrink_at_first_leaf}, &report,
                           &failure),
                 BPT_IO);
    cr_assert_str_eq(failure.message, TABLE " shrank while it was being read");
    bpt_report_free(&report);
    bpt_image_close(&image);
}

Test(hostile, every_child_of_every_page_is_the_same_page)
{
    const uint64_t pages = 100;
    uint8_t *bytes = calloc(pages, BPT_TABLE_PAGE);
    bpt_put(bytes + 8, 8, pages);
    bpt_put(bytes + 16, 8, 1);
    for (uint64_t page = 1; page < pages; page++) {
        uint8_t *node = bytes + page * BPT_TABLE_PAGE;
        bpt_put(node + 12, 4, 248);
        for (uint64_t i = 0; i <= 248; i++)
            bpt_put(node + 120 + 16 * i, 8, page + 1);
    }
    write_file(TABLE, bytes, pages * BPT_TABLE_PAGE);
    free(bytes);
    bpt_report report = check_file(TABLE, NULL, NULL);
    cr_assert_eq(report.counts[BPT_POINTER_TWICE], 98 * 248, "each page is entered once");
    bpt_report_free(&report);
}
