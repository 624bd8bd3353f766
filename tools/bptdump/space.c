/* --free-list and --map: how the file's pages are used. */
#include "bptdump/bptdump.h"

enum {
    LINE_WIDTH = 78
};

static void open_run_json(bpt_json *json, bpt_run run)
{
    bpt_json_object(json, NULL);
    bpt_json_number(json, "first", run.first);
    bpt_json_number(json, "last", run.last);
}

void print_free_runs(Dump *dump, uint64_t limit)
{
    bpt_free_cursor list = {bpt_image_header(&dump->image).first_free, dump->report.free_pages};
    int32_t column =
        dump->json
            ? 0
            : printf("free list: %s",
                     list.left ? bpt_word_plural(list.left, "page:", "pages:").text : "empty");
    for (uint64_t shown = 0; list.left > 0 && shown < limit && !ferror(stdout); shown++) {
        bpt_run run = bpt_free_list_take(&dump->image, &list);
        if (dump->json) {
            open_run_json(dump->json, run);
            bpt_json_end(dump->json);
            continue;
        }
        bpt_word word = bpt_wordf(" %s%s", bpt_run_word(run).text, list.left ? "," : "");
        if (column + (int32_t)strlen(word.text) > LINE_WIDTH)
            column = printf("\n ") - 1;
        column += printf("%s", word.text);
    }
    if (!dump->json)
        puts(list.left ? " ... (--free-list has all)" : "");
}

int32_t dump_free_list(Dump *dump)
{
    int32_t status = EXIT_FINE;
    if (dump->json) {
        bpt_json_object(dump->json, "free_list");
        bpt_json_number(dump->json, "pages", dump->report.free_pages);
        bpt_json_array(dump->json, "runs");
    }
    print_free_runs(dump, UINT64_MAX);
    if (dump->json) {
        bpt_json_end(dump->json);
        bpt_json_array(dump->json, "findings");
    }
    for (size_t i = 0; i < dump->report.findings.count; i++) {
        const bpt_finding *finding = &dump->report.findings.items[i];
        if (!bpt_code_in_family(finding->code, "freelist"))
            continue;
        status |= bpt_problem_of(finding->code)->severity == BPT_ERROR ? EXIT_FAULTS : EXIT_FINE;
        if (dump->json)
            bpt_json_finding(dump->json, finding);
        else
            show_finding(stdout, "", finding);
    }
    for (uint32_t open = 2; dump->json && open > 0; open--)
        bpt_json_end(dump->json);
    return status;
}

static const char *role_of(const Dump *dump, uint64_t page)
{
    return bpt_page_role(&dump->image.format, page, bpt_pagemap_get(&dump->report.map, page));
}

static const char *trouble_of(const Dump *dump, uint64_t page)
{
    uint32_t cell = bpt_pagemap_get(&dump->report.map, page);
    return cell & BPT_CELL_ERROR ? "error" : cell & BPT_CELL_WARNING ? "warning" : NULL;
}

static bpt_run run_of_like_pages(const Dump *dump, uint64_t first)
{
    const bpt_pagemap *map = &dump->report.map;
    bpt_run run = {first, first};
    while (run.last + 1 < map->pages && role_of(dump, run.last + 1) == role_of(dump, first) &&
           trouble_of(dump, run.last + 1) == trouble_of(dump, first)) {
        bool in_hole =
            run.last > dump->image.format.meta_page && bpt_pagemap_get(map, run.last + 1) == 0;
        run.last = in_hole ? bpt_pagemap_next(map, run.last + 1) - 1 : run.last + 1;
    }
    return run;
}

int32_t dump_map(Dump *dump)
{
    if (dump->json)
        bpt_json_array(dump->json, "map");
    for (uint64_t page = 0; page < dump->image.pages && !ferror(stdout);) {
        bpt_run run = run_of_like_pages(dump, page);
        const char *trouble = trouble_of(dump, page);
        if (dump->json) {
            open_run_json(dump->json, run);
            bpt_json_string(dump->json, "role", role_of(dump, page));
            bpt_json_string(dump->json, "severity", trouble);
            bpt_json_end(dump->json);
        } else {
            printf("%-15s %s%s\n", bpt_run_word(run).text, role_of(dump, page),
                   trouble ? bpt_wordf("  (%s)", trouble).text : "");
        }
        page = run.last + 1;
    }
    if (dump->json)
        bpt_json_end(dump->json);
    return dump->report.errors ? EXIT_FAULTS : EXIT_FINE;
}
