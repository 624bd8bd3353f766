/* --page and --header: which pages to show, and what the checker knows about them. */
#include "bptdump/bptdump.h"
#include "read/cut.h"

enum {
    BATCH_PAGES = 4096,
    MAX_FINDINGS = 20000
};

typedef struct {
    bool in_tree;
    uint32_t depth;
    bpt_range range;
} Place;

/* One check gathers the places and findings of a whole run of pages. */
typedef struct {
    uint64_t first, count;
    Place places[BATCH_PAGES];
    BPT_VEC(bpt_finding) findings;
    Page page;
} Batch;

static void note_place(void *context, const bpt_visit *visit)
{
    Batch *batch = context;
    uint64_t index = visit->link.page - batch->first;
    if (visit->link.state == BPT_LINK_PAGE && index < batch->count && visit->arrival != BPT_TWICE &&
        visit->arrival != BPT_CYCLE)
        batch->places[index] = (Place){true, visit->depth, visit->range};
}

static void note_finding(void *context, const bpt_finding *finding)
{
    Batch *batch = context;
    if (finding->page - batch->first < batch->count && batch->findings.count < MAX_FINDINGS)
        CLI_PUSH(batch->findings, *finding);
}

static int compare_findings(const void *left, const void *right)
{
    const bpt_finding *a = left, *b = right;
    if (a->page != b->page)
        return a->page < b->page ? -1 : 1;
    return a->code != b->code ? (int32_t)a->code - (int32_t)b->code : a->slot - b->slot;
}

static void load_page(Dump *dump, const Batch *batch, Page *page, uint64_t number)
{
    const bpt_format *format = &dump->image.format;
    const Place *place = &batch->places[number - batch->first];
    uint32_t cell = bpt_pagemap_get(&dump->report.map, number);
    page->number = number;
    page->role = bpt_page_role(format, number, cell);
    page->kind = bpt_page_reading(format, number, cell);
    page->in_tree = place->in_tree;
    page->depth = place->depth;
    page->range = place->range;
    bpt_image_read(&dump->image, number, page->bytes);
    if (page->kind == BPT_PAGE_UNKNOWN)
        page->kind = bpt_page_best_guess(format, page->bytes, dump->image.pages);
    if (dump->settings->forced_kind && dump->settings->pages)
        page->kind = (bpt_page_kind)dump->settings->forced_kind;
    bpt_fields_of(&page->fields, format, page->bytes, page->kind);
    bpt_cut_fields(&dump->image, number, &page->fields);
}

static int32_t show_batch(Dump *dump, Batch *batch, bool *first_shown)
{
    int32_t status = EXIT_FINE;
    Page *page = &batch->page;
    size_t next = 0;
    for (uint64_t number = batch->first; number < batch->first + batch->count && !ferror(stdout);
         number++) {
        load_page(dump, batch, page, number);
        page->findings = batch->findings.items ? batch->findings.items + next : NULL;
        for (page->finding_count = 0; page->findings && next < batch->findings.count &&
                                      batch->findings.items[next].page == number;
             next++)
            page->finding_count++;
        status |=
            bpt_pagemap_get(&dump->report.map, number) & BPT_CELL_ERROR ? EXIT_FAULTS : EXIT_FINE;
        if (!dump->json && *first_shown)
            putchar('\n');
        *first_shown = true;
        (dump->json ? print_page_json : print_page)(dump, page);
    }
    return status;
}

static int32_t show_range(Dump *dump, uint64_t first, uint64_t last, bool *first_shown)
{
    Batch *batch = cli_need(calloc(1, sizeof *batch));
    bpt_check_options options = {
        .on_finding = note_finding, .on_visit = note_place, .context = batch};
    int32_t status = EXIT_FINE;
    for (; first <= last && status < EXIT_FAILED && !ferror(stdout); first += BATCH_PAGES) {
        bpt_report report;
        bpt_error error;
        batch->first = first;
        batch->count = bpt_min(BATCH_PAGES, last - first + 1);
        batch->findings.count = 0;
        memset(batch->places, 0, sizeof batch->places);
        bool checked = bpt_check(&dump->image, &options, &report, &error) == BPT_OK;
        bpt_report_free(&report);
        BPT_SORT(batch->findings, compare_findings);
        status |= checked ? show_batch(dump, batch, first_shown) : cli_fail(&error);
    }
    free(batch->findings.items);
    free(batch);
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

static int32_t show_item(Dump *dump, char *item, bool *first_shown)
{
    bpt_link root = bpt_image_header(&dump->image).root;
    uint64_t first = root.page, last = root.page, end = dump->image.pages - 1;
    char *dash = strchr(item, '-');
    if (dash)
        *dash = '\0';
    if (!dash && strcmp(item, "root") == 0) {
        if (root.state != BPT_LINK_PAGE) {
            cli_message("there is no root page to show: the header has %s",
                        bpt_link_word(root).text);
            return EXIT_FAILED;
        }
    } else if (!bpt_parse_u64(item, &first) ||
               !bpt_parse_u64(!dash     ? item
                              : dash[1] ? dash + 1
                                        : bpt_word_number(bpt_max(first, end)).text,
                              &last) ||
               first > last) {
        cli_usage_error("--page takes numbers, ranges and root, such as 1,4-6,root, not \"%s\"",
                        dump->settings->pages);
    }
    int32_t status =
        first <= end ? show_range(dump, first, bpt_min(last, end), first_shown) : EXIT_FINE;
    if (last <= end)
        return status;
    cli_message("there is no page %" PRIu64 "; %s has pages 0 to %" PRIu64, last,
                dump->image.file.path, end);
    return status | EXIT_FAILED;
}

int32_t dump_pages(Dump *dump)
{
    char *list = cli_need(strdup(dump->settings->pages));
    int32_t status = EXIT_FINE;
    bool first_shown = false;
    if (dump->json)
        bpt_json_array(dump->json, "pages");
    for (char *rest = list; rest;)
        status |= show_item(dump, strsep(&rest, ","), &first_shown);
    if (dump->json)
        bpt_json_end(dump->json);
    free(list);
    return status;
}
