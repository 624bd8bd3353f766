/* Pages that neither the tree nor the free list accounts for. */
#include "check/checker.h"
#include "read/read.h"

#include <inttypes.h>

typedef struct {
    uint64_t page, count;
} StrayLeaf;

typedef struct {
    bpt_checker *checker;
    bool reportable;     /* a format without a free list cannot help leaking */
    bool expected;       /* a broken pointer has already been reported, and explains it */
    bool saw_empty_node; /* the mark of a table that was emptied by deletes */
    uint64_t run_start;  /* of the pages without records that are yet to be reported */

    StrayLeaf first_stray;
} LeakScan;

static void end_run(LeakScan *scan, uint64_t end)
{
    uint64_t first = scan->run_start;
    scan->run_start = end + 1;
    if (first >= end || !scan->reportable || scan->expected)
        return;
    bpt_word pages = end - first == 1
                         ? bpt_wordf("page %" PRIu64 " is", first)
                         : bpt_wordf("pages %" PRIu64 "-%" PRIu64 " are", first, end - 1);
    REPORT(scan->checker, BPT_LEAK_PAGES, AT_PAGE(first), .found = pages.text,
           .expected = "in the tree or free");
}

static void report_strays(bpt_checker *checker, const StrayLeaf *stray, const char *detail)
{
    REPORT(checker, BPT_LEAK_RECORDS, AT_PAGE(stray->page),
           .found = bpt_word_plural(stray->count, "record", "records").text,
           .expected = "in the tree or free", .detail = detail);
}

static void note_stray_leaf(LeakScan *scan, uint64_t page, const bpt_node *leaf)
{
    bpt_checker *checker = scan->checker;
    bpt_key_type type = checker->format->key_type;
    StrayLeaf stray = {page, leaf->count};
    if (checker->report->stray_leaves++ == 0)
        scan->first_stray = stray;
    checker->report->stray_records += leaf->count;
    end_run(scan, page);
    if (scan->reportable && !scan->expected && checker->root)
        report_strays(checker, &stray,
                      bpt_wordf(" (keys %s to %s)", bpt_key_word(type, bpt_node_key(leaf, 0)).text,
                                bpt_key_word(type, bpt_node_key(leaf, leaf->count - 1)).text)
                          .text);
}

static bool holds_records(const bpt_node *leaf)
{
    for (uint32_t i = 0; leaf->count == leaf->stored_count && i < leaf->count; i++)
        if (bpt_node_value(leaf, i).data || leaf->cut)
            return true;
    return false;
}

static bool examine_page(void *context, uint64_t page, const uint8_t *bytes)
{
    LeakScan *scan = context;
    bpt_checker *checker = scan->checker;
    const bpt_format *format = checker->format;
    uint64_t pages = checker->image->pages;
    if (bpt_page_is_blank(format, bytes))
        return true;
    bpt_page_kind kind = bpt_page_kind_of(format, bytes, pages);
    bpt_node node = bpt_image_node(checker->image, page, bytes, kind == BPT_PAGE_LEAF);
    uint32_t cell = BPT_CELL_LEAKED;
    scan->saw_empty_node |= kind == BPT_PAGE_LEAF && node.count == 0;
    if (kind == BPT_PAGE_LEAF && holds_records(&node) &&
        (bpt_has(format->is_leaf) || !bpt_node_is_noise(&node, pages))) {
        note_stray_leaf(scan, page, &node);
        cell |= BPT_PAGE_LEAF | bpt_node_fill(&node) << BPT_CELL_FILL_SHIFT;
    } else if (kind == BPT_PAGE_INTERNAL && node.count > 0 && node.count == node.stored_count &&
               bpt_node_child(&node, 0, pages).page) {
        cell |= BPT_PAGE_INTERNAL | bpt_node_fill(&node) << BPT_CELL_FILL_SHIFT;
    }
    bpt_cell_mark(&checker->report->map, page, cell);
    return !(checker->options->cancel && *checker->options->cancel);
}

static bool is_accounted_for(const bpt_checker *checker, uint64_t page)
{
    return page == checker->format->meta_page ||
           bpt_pagemap_get(&checker->report->map, page) & (BPT_CELL_IN_TREE | BPT_CELL_FREE);
}

static uint64_t end_of_leak(const bpt_checker *checker, uint64_t page)
{
    const bpt_pagemap *map = &checker->report->map;
    uint64_t meta = checker->format->meta_page, end = page;
    do
        end = bpt_pagemap_next(map, end + 1);
    while (end < map->pages && !is_accounted_for(checker, end));
    return meta > page ? bpt_min(meta, end) : end;
}

/* Leaves that one fault has cut off together make one finding. */
static void report_cut_off(const LeakScan *scan)
{
    bpt_checker *checker = scan->checker;
    const bpt_report *report = checker->report;
    uint64_t others = report->stray_leaves - 1;
    if (!checker->root && report->whole && !scan->saw_empty_node)
        REPORT(checker, BPT_LEAK_NO_ROOT, AT_FIELD(0, checker->format->header.root),
               .expected = "a root",
               .found = bpt_word_plural(report->stray_records, "record", "records").text,
               .detail = bpt_word_plural(report->stray_leaves, "leaf", "leaves").text);
    else
        report_strays(checker, &scan->first_stray,
                      others ? bpt_wordf("; %s %" PRIu64 " more",
                                         bpt_word_plural(others, "other such leaf holds",
                                                         "other such leaves hold")
                                             .text,
                                         report->stray_records - scan->first_stray.count)
                                   .text
                             : "");
}

void bpt_check_leaks(bpt_checker *checker)
{
    LeakScan scan = {checker, bpt_has(checker->format->header.first_free),
                     checker->free_list_broken || checker->root_is_stale || !checker->report->whole,
                     .run_start = 0};
    for (uint64_t page = 1; page < checker->image->pages; page++) {
        if (is_accounted_for(checker, page))
            continue;
        uint64_t end = end_of_leak(checker, page);
        checker->report->leaked_pages += end - page;
        scan.run_start = page;
        bpt_image_scan(checker->image, page, end, examine_page, &scan);
        end_run(&scan, end);
        page = end;
    }
    if (scan.reportable && checker->report->stray_leaves && (scan.expected || !checker->root))
        report_cut_off(&scan);
}
