/* An engine without a journal dies in a split, merge or borrow: any subset of its pages is written.
 */
#include "repair/account.h"
#include "support.h"

SUITE(half_written);

#define REPAIRED "r.db"

enum {
    KEYS = 29,
    MOST_PAGES = 10 /* of an operation; larger ones repeat the same steps on more levels */
};

typedef struct {
    bpt_format format;
    bool keeps_freed; /* as most engines do; libdb empties a page that it frees */
    Contents before, after;
    bpt_model old, new;
    uint64_t pages[MOST_PAGES], page_count;
    uint32_t kinds;
    uint64_t tried, announced;
    bpt_word context;
} Crash;

static bool page_differs(const Crash *crash, uint64_t page)
{
    uint64_t at = bpt_page_offset(&crash->format, page),
             size = bpt_page_length(&crash->format, page);
    if (at < crash->before.size)
        return memcmp(crash->before.data + at, crash->after.data + at, size) != 0;
    return !bpt_all_zero(crash->after.data + at + crash->format.parent.width,
                         size - crash->format.parent.width);
}

static bool list_changed_pages(Crash *crash)
{
    crash->page_count = 0;
    for (uint64_t page = 0; page < bpt_page_total(&crash->format, crash->after.size); page++) {
        if (!page_differs(crash, page))
            continue;
        if (crash->page_count == MOST_PAGES)
            return false;
        crash->pages[crash->page_count++] = page;
    }
    return true;
}

static Contents write_subset(const Crash *crash, uint32_t subset)
{
    Contents torn = {calloc(1, crash->after.size), crash->before.size};
    memcpy(torn.data, crash->before.data, crash->before.size);
    for (uint64_t i = 0; i < crash->page_count; i++) {
        uint64_t at = bpt_page_offset(&crash->format, crash->pages[i]),
                 size = bpt_page_length(&crash->format, crash->pages[i]);
        if (subset >> i & 1) {
            memcpy(torn.data + at, crash->after.data + at, size);
            torn.size = bpt_max(torn.size, at + size);
        }
    }
    clear_scratch();
    write_file(TABLE, torn.data, torn.size);
    return torn;
}

/* Looks at every page, without regard to the tree or the free list. */
static bool is_in_a_leaf(const Crash *crash, Contents torn, bpt_key key)
{
    const bpt_format *format = &crash->format;
    uint64_t pages = bpt_page_total(format, torn.size);
    for (uint64_t page = format->meta_page + 1; page < pages; page++) {
        const uint8_t *bytes = torn.data + bpt_page_offset(format, page);
        bpt_node leaf = bpt_node_view(format, bytes, true);
        for (uint32_t i = 0; i < leaf.count; i++)
            if (bpt_key_equal(bpt_node_key(&leaf, i), key))
                if (bpt_page_kind_of(format, bytes, pages) == BPT_PAGE_LEAF)
                    return true;
    }
    return false;
}

static void require_account(Crash *crash, Contents torn, const bpt_repair_report *report)
{
    bpt_model kept = records_of(REPAIRED, &crash->format), aside = records_set_aside(report);
    for (int64_t number = 0; number < KEYS; number++) {
        bpt_key key = bpt_key_from_number(crash->format.key_type, number);
        const bpt_model_entry *old = bpt_model_find(&crash->old, key);
        bool stays = old && bpt_model_find(&crash->new, key);
        if (!stays || model_holds(&kept, key, bpt_model_value(&crash->old, old)))
            continue;
        REQUIRE(bpt_model_find(&aside, key) || !is_in_a_leaf(crash, torn, key),
                "%s: key %" PRId64 " is in a leaf, but neither kept nor set aside",
                crash->context.text, number);
        REQUIRE(bpt_model_find(&aside, key) || is_announced(report, key),
                "%s: key %" PRId64 " is lost unannounced", crash->context.text, number);
        crash->announced++;
    }
    bpt_model_free(&kept);
    bpt_model_free(&aside);
}

static void require_same_forecast(const Crash *crash, const bpt_repair_report *report)
{
    bpt_image image;
    bpt_repair_report forecast;
    REQUIRE(bpt_image_open(&image, TABLE, &(bpt_image_options){.format = &crash->format},
                           &failure) == BPT_OK &&
                bpt_forecast(&image, NULL, &forecast, &failure) == BPT_OK,
            "%s", failure.message);
    REQUIRE(forecast.kept == report->kept &&
                forecast.lost_range_count == report->lost_range_count &&
                bpt_repair_set_aside(&forecast) == bpt_repair_set_aside(report),
            "%s: the check promises something else than the repair does", crash->context.text);
    bpt_repair_report_free(&forecast);
    bpt_image_close(&image);
}

static void try_subset(Crash *crash, uint32_t subset)
{
    bpt_repair_options options = {{&crash->format, REPAIRED, .dry_run = false}, .salvage = false};
    bpt_repair_report report;
    Contents torn = write_subset(crash, subset);
    REQUIRE(bpt_repair(TABLE, &options, &report, &failure) == BPT_OK, "%s: %s", crash->context.text,
            failure.message);
    /* If only the page that gives records away is written, the file is as after their deletion. */
    if (report.errors > 0 || report.set_aside[BPT_ASIDE_STRAY])
        require_account(crash, torn, &report);
    require_same_forecast(crash, &report);
    crash->tried++;
    bpt_repair_report_free(&report);
    free(torn.data);
}

static void restore_freed_pages(Crash *crash)
{
    const bpt_format *format = &crash->format;
    bpt_report report = check_file(TABLE, format, NULL);
    for (uint64_t page = format->meta_page + 1; page < bpt_page_total(format, crash->before.size);
         page++) {
        uint64_t at = bpt_page_offset(format, page) + format->parent.width;
        if (!(bpt_pagemap_get(&report.map, page) & BPT_CELL_IN_TREE))
            memcpy(crash->after.data + at, crash->before.data + at,
                   format->page_size - format->parent.width);
    }
    bpt_report_free(&report);
}

static uint32_t run_whole(Crash *crash, const bpt_op *op)
{
    uint32_t kinds = 0;
    crash->before = read_file(TABLE);
    crash->old = records_of(TABLE, &crash->format);
    bpt_table *table = open_table_with((bpt_table_options){&crash->format, .merge = BPT_MERGE_EAGER,
                                                           .orders = {3, 2}, .trace = note_kind,
                                                           .context = &kinds});
    MUST(op->kind == BPT_OP_INSERT ? bpt_insert(table, op->key, op->value, &failure)
                                   : bpt_delete(table, op->key, &failure));
    MUST(bpt_table_close(table, &failure));
    crash->after = read_file(TABLE);
    crash->new = records_of(TABLE, &crash->format);
    if (crash->keeps_freed)
        restore_freed_pages(crash);
    return kinds;
}

static void crash_in(Crash *crash, int64_t step, const bpt_op *op)
{
    uint32_t kinds = run_whole(crash, op);
    if (list_changed_pages(crash) && is_worth_trying(kinds)) {
        crash->kinds |= kinds;
        for (uint32_t subset = 1; subset + 1 < 1U << crash->page_count; subset++) {
            crash->context = bpt_wordf("step %" PRId64 ", of pages", step);
            for (uint64_t i = 0; i < crash->page_count; i++)
                bpt_append(crash->context.text, sizeof crash->context.text,
                           subset >> i & 1 ? " %" PRIu64 : " (%" PRIu64 ")", crash->pages[i]);
            try_subset(crash, subset);
        }
    }
    write_file(TABLE, crash->after.data, crash->after.size);
    free(crash->before.data);
    free(crash->after.data);
    bpt_model_free(&crash->old);
    bpt_model_free(&crash->new);
}

/* Grows, shrinks, grows again into the freed pages, and drains. */
static void crash_everywhere(const char *name, bool keeps_freed)
{
    const int64_t count = KEYS, strides[] = {10, 5, 12, 28};
    Crash crash = {format_named(name), keeps_freed, .tried = 0};
    generate(name, 0, (bpt_orders){0}, 0);
    for (int64_t step = 0; step < 4 * count; step++) {
        bpt_op op = sample_record(&crash.format, step * strides[step / count] % count, 0);
        op.kind = step / count % 2 ? BPT_OP_DELETE : BPT_OP_INSERT;
        crash_in(&crash, step, &op);
    }
    /* Splits, merges and borrowing on both levels, a new root and a collapse. */
    const uint32_t wanted = 0x3f | 1 << 2 * BPT_EVENT_NEW_ROOT | 1 << 2 * BPT_EVENT_COLLAPSE;
    cr_assert_eq(crash.kinds & wanted, wanted, "only %#x of the kinds were tried", crash.kinds);
    cr_assert(crash.tried > fewest_cases() && crash.announced > 0);
}

Test(half_written, slotted)
{
    crash_everywhere("slotted", false);
}

Test(half_written, slotted_with_freed_pages_left_whole)
{
    crash_everywhere("slotted,magic=2022,slot16", true);
}

Test(half_written, fixed)
{
    crash_everywhere("fixed", false);
}

Test(half_written, fixed_with_freed_pages_left_whole)
{
    crash_everywhere("fixed,byte-pointers", true);
}

Test(half_written, index)
{
    crash_everywhere("badger,key=int,layout=L", false);
}

Test(half_written, index_with_freed_pages_left_whole)
{
    crash_everywhere("badger,key=int,layout=S", true);
}
