/* --page and --header */
#include "bptdump/bptdump.h"
#include "read/read.h"

static void load_page(Dump *dump, Page *page, uint64_t number)
{
    const bpt_format *format = &dump->image.format;
    uint32_t cell = bpt_pagemap_get(&dump->report.map, number);
    page->number = number;
    page->role = bpt_page_role(format, number, cell);
    page->kind = bpt_page_reading(format, number, cell);
    const TreePlace *place = place_of(&dump->notes, number);
    page->in_tree = place != NULL;
    page->depth = place ? place->depth : 0;
    page->range = place ? place->range : (bpt_range){0};
    page->finding_count = findings_of(&dump->notes, number, &page->findings);
    bpt_image_read(&dump->image, number, page->bytes);
    if (page->kind == BPT_PAGE_UNKNOWN)
        page->kind = bpt_page_best_guess(format, page->bytes, dump->image.pages);
    if (dump->settings->forced_kind && dump->settings->pages)
        page->kind = (bpt_page_kind)dump->settings->forced_kind;
    bpt_fields_of(&page->fields, format, page->bytes, page->kind);
    bpt_cut_fields(&dump->image, number, &page->fields);
}

static int32_t show_range(Dump *dump, uint64_t first, uint64_t last, bool *first_shown)
{
    Page *page = cli_need(calloc(1, sizeof *page));
    int32_t status = EXIT_FINE;
    for (uint64_t number = first; number <= last && !ferror(stdout); number++) {
        load_page(dump, page, number);
        status |=
            bpt_pagemap_get(&dump->report.map, number) & BPT_CELL_ERROR ? EXIT_FAULTS : EXIT_FINE;
        if (!dump->json && *first_shown)
            putchar('\n');
        *first_shown = true;
        (dump->json ? print_page_json : print_page)(dump, page);
    }
    free(page);
    return status;
}

int32_t dump_header(Dump *dump)
{
    uint64_t meta = dump->image.format.meta_page;
    bool first_shown = false;
    if (dump->json)
        bpt_json_array(dump->json, "header");
    int32_t status = show_range(dump, 0, 0, &first_shown);
    if (meta && meta < dump->image.pages)
        status |= show_range(dump, meta, meta, &first_shown);
    if (dump->json)
        bpt_json_end(dump->json);
    return status;
}

static int32_t show_item(Dump *dump, PageRange range, bool *first_shown)
{
    uint64_t end = dump->image.pages - 1;
    if (range.is_missing_root) {
        cli_message("there is no root page to show: the header has %s",
                    bpt_link_word(bpt_image_header(&dump->image).root).text);
        return EXIT_FAILED;
    }
    int32_t status = show_range(dump, range.first, bpt_min(range.last, end), first_shown);
    if (range.last <= end)
        return status;
    cli_message("there is no page %" PRIu64 "; %s has pages 0 to %" PRIu64, range.last,
                dump->image.file.path, end);
    return status | EXIT_FAILED;
}

int32_t dump_pages(Dump *dump)
{
    int32_t status = EXIT_FINE;
    bool first_shown = false;
    if (dump->json)
        bpt_json_array(dump->json, "pages");
    for (size_t i = 0; i < dump->notes.ranges.count; i++)
        status |= show_item(dump, dump->notes.ranges.items[i], &first_shown);
    if (dump->json)
        bpt_json_end(dump->json);
    if (dump->notes.dropped_findings)
        cli_message("%" PRIu64 " more findings are not shown; ask for fewer pages",
                    dump->notes.dropped_findings);
    return status;
}
