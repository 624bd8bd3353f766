/* Reading the list of pages, and noting their places and findings as the check meets them. */
#include "bptdump/page_notes.h"

#include "common/cli.h"

enum {
    MAX_FINDINGS = 1 << 16,
    KEPT_FINDINGS = 1000 /* of each code, for the drawing and the free list */
};

static PageRange parse_item(bpt_image *image, char *item, const char *list)
{
    PageRange range = {0};
    char *dash = strchr(item, '-');
    if (strcmp(item, "root") == 0) {
        bpt_link root = bpt_image_header(image).root;
        return (PageRange){root.page, root.page, root.state != BPT_LINK_PAGE};
    }
    if (dash)
        *dash = '\0';
    bool readable = bpt_parse_u64(item, &range.first);
    range.last = dash ? bpt_max(range.first, image->pages - 1) : range.first;
    if (!readable || (dash && dash[1] && !bpt_parse_u64(dash + 1, &range.last)) ||
        range.first > range.last)
        cli_usage_error("--page takes numbers, ranges and root, such as 1,4-6,root, not \"%s\"",
                        list);
    return range;
}

static bool is_wanted(const PageNotes *notes, uint64_t page)
{
    for (size_t i = 0; i < notes->ranges.count; i++)
        if (notes->ranges.items[i].first <= page && page <= notes->ranges.items[i].last)
            return true;
    return page == 0 || page == notes->meta_page;
}

static void note_place(void *context, const bpt_visit *visit)
{
    PageNotes *notes = context;
    if (parent_map_note(&notes->parent_map, visit) && is_wanted(notes, visit->link.page))
        CLI_PUSH(notes->places, ((TreePlace){visit->link.page, visit->depth, visit->range}));
}

static void note_finding(void *context, const bpt_finding *finding)
{
    PageNotes *notes = context;
    if (!is_wanted(notes, finding->page))
        return;
    if (notes->findings.count < MAX_FINDINGS)
        CLI_PUSH(notes->findings, *finding);
    else
        notes->dropped_findings++;
}

static int compare_places(const void *left, const void *right)
{
    const TreePlace *a = left, *b = right;
    return (a->page > b->page) - (a->page < b->page);
}

static int compare_findings(const void *left, const void *right)
{
    const bpt_finding *a = left, *b = right;
    if (a->page != b->page)
        return a->page < b->page ? -1 : 1;
    return a->code != b->code ? (int32_t)a->code - (int32_t)b->code : a->slot - b->slot;
}

bpt_status check_and_take_notes(bpt_image *image, const char *list, PageNotes *notes,
                                bpt_report *report, bpt_error *error)
{
    bpt_check_options options = {.keep = KEPT_FINDINGS,
                                 .on_finding = note_finding,
                                 .on_visit = list || notes->for_drawing ? note_place : NULL,
                                 .context = notes};
    char *copy = list ? cli_need(strdup(list)) : NULL;
    notes->meta_page = image->format.meta_page;
    for (char *rest = copy; rest;) {
        PageRange range = parse_item(image, strsep(&rest, ","), list);
        CLI_PUSH(notes->ranges, range);
    }
    free(copy);
    BPT_TRY(notes->for_drawing ? parent_map_init(&notes->parent_map, image->pages, error) : BPT_OK);
    BPT_TRY(bpt_check(image, &options, report, error));
    if (notes->for_drawing)
        parent_map_finish(&notes->parent_map, report);
    BPT_SORT(notes->places, compare_places);
    BPT_SORT(notes->findings, compare_findings);
    return BPT_OK;
}

const TreePlace *place_of(const PageNotes *notes, uint64_t page)
{
    return notes->places.count ? bsearch(&(TreePlace){.page = page}, notes->places.items,
                                         notes->places.count, sizeof(TreePlace), compare_places)
                               : NULL;
}

size_t findings_of(const PageNotes *notes, uint64_t page, const bpt_finding **first)
{
    size_t low = 0, end = notes->findings.count;
    while (low < end) {
        size_t middle = (low + end) / 2;
        if (notes->findings.items[middle].page < page)
            low = middle + 1;
        else
            end = middle;
    }
    while (end < notes->findings.count && notes->findings.items[end].page == page)
        end++;
    *first = end > low ? &notes->findings.items[low] : NULL;
    return end - low;
}

void page_notes_free(PageNotes *notes)
{
    free(notes->ranges.items);
    free(notes->places.items);
    free(notes->findings.items);
    parent_map_free(&notes->parent_map);
}
