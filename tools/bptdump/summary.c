/* The view without flags. */
#include "bptdump/bptdump.h"

enum {
    SHOWN_RUNS = 8
};

static void print_levels(const Dump *dump)
{
    const bpt_report *report = &dump->report;
    if (dump->json)
        bpt_json_array(dump->json, "levels");
    else if (report->height > 0)
        printf("%5s %9s %9s %11s %5s\n", "depth", "internal", "leaves", "keys", "fill");
    for (uint32_t depth = 0; depth < report->height; depth++) {
        const bpt_level *level = &report->levels[depth];
        uint64_t fill = level->fill / bpt_max(1, level->leaves + level->internals);
        if (!dump->json) {
            printf("%5u %9" PRIu64 " %9" PRIu64 " %11" PRIu64 " %4" PRIu64 "%%\n", depth,
                   level->internals, level->leaves, level->keys, fill);
            continue;
        }
        bpt_json_object(dump->json, NULL);
        bpt_json_number(dump->json, "internal", level->internals);
        bpt_json_number(dump->json, "leaves", level->leaves);
        bpt_json_number(dump->json, "keys", level->keys);
        bpt_json_number(dump->json, "fill", fill);
        bpt_json_end(dump->json);
    }
    if (dump->json)
        bpt_json_end(dump->json);
}

static void print_header_line(Dump *dump)
{
    const bpt_format *format = &dump->image.format;
    bpt_header header = bpt_image_header(&dump->image);
    printf("header: root %s, page count %" PRIu64, bpt_link_word(header.root).text,
           header.page_count);
    if (bpt_has(format->header.first_free))
        printf(", first free %s", bpt_link_word(header.first_free).text);
    if (bpt_has(format->header.magic))
        printf(", magic %" PRIu64, header.magic);
    if (bpt_has(format->header.relation_name))
        printf(", relation \"%s\", key offset %u",
               bpt_word_bytes(bpt_bytes_of(header.relation), 80).text, header.attribute_offset);
    putchar('\n');
}

static void print_summary_json(Dump *dump)
{
    const bpt_report *report = &dump->report;
    bpt_json_string(dump->json, "verdict", bpt_report_verdict(report));
    bpt_json_number(dump->json, "page_total", dump->image.pages);
    bpt_json_number(dump->json, "height", report->height);
    bpt_json_number(dump->json, "record_count", report->records);
    bpt_json_number(dump->json, "leaked_pages", report->leaked_pages);
    dump_header(dump);
    print_levels(dump);
    dump_free_list(dump);
}

int32_t dump_summary(Dump *dump)
{
    const bpt_report *report = &dump->report;
    bool has_free_list = bpt_has(dump->image.format.header.first_free);
    if (dump->json) {
        print_summary_json(dump);
        return report->errors ? EXIT_FAULTS : EXIT_FINE;
    }
    show_headline(stdout, &dump->image, report);
    print_header_line(dump);
    print_levels(dump);
    if (has_free_list)
        print_free_runs(dump, SHOWN_RUNS);
    if (report->leaked_pages)
        printf("%s: %s, with %s\n", has_free_list ? "leaked" : "orphans",
               bpt_word_plural(report->leaked_pages, "page", "pages").text,
               bpt_word_plural(report->stray_records, "record", "records").text);
    if (report->errors + report->warnings)
        printf("bptfsck reports %s and %s\n",
               bpt_word_plural(report->errors, "error", "errors").text,
               bpt_word_plural(report->warnings, "warning", "warnings").text);
    return report->errors ? EXIT_FAULTS : EXIT_FINE;
}
