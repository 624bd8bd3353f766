/* The free list. */
#include "check/checker.h"
#include "format/has.h"

#include <inttypes.h>

static bpt_spot link_field(const bpt_format *format, uint64_t holder)
{
    return holder ? bpt_next_free_spot(format) : format->header.first_free;
}

static void report_end(bpt_checker *checker, uint64_t holder, bpt_link link)
{
    bpt_spot field = link_field(checker->format, holder);
    if (link.state == BPT_LINK_NONE) {
        bpt_notice_null(checker, link);
    } else if (link.page == checker->image->pages) {
        REPORT(checker, BPT_FREELIST_PAST_END, AT_FIELD(holder, field),
               .found = bpt_word_number(link.page).text, .expected = "none");
    } else {
        checker->free_list_broken = true;
        REPORT(
            checker, BPT_FREELIST_POINTER, AT_FIELD(holder, field), .expected = "a page or none",
            .found =
                bpt_wordf("%s%s", bpt_link_word(link).text, bpt_link_hint(checker, link).text).text,
            .detail = holder ? bpt_wordf("the free page after page %" PRIu64, holder).text
                             : "the first free page");
    }
}

/* Returns whether the list can be followed through this page. */
static bool take_page(bpt_checker *checker, uint64_t holder, bpt_link link)
{
    bpt_report *report = checker->report;
    uint32_t cell = bpt_pagemap_get(&report->map, link.page);
    if (cell & BPT_CELL_FREE) {
        REPORT(checker, BPT_FREELIST_CYCLE, AT_FIELD(holder, link_field(checker->format, holder)),
               .found = bpt_link_word(link).text, .expected = "another page or none");
        return false;
    }
    if (cell & BPT_CELL_IN_TREE) {
        REPORT(checker, BPT_FREELIST_IN_TREE, AT_PAGE(link.page), .found = "both",
               .expected = "in the tree or free",
               .detail =
                   holder ? bpt_wordf("after page %" PRIu64, holder).text : "as its first page");
        /* In a live node the link's place holds the parent, which is no way to go on. */
        if (!(cell & (CELL_BAD_PARENT | BPT_CELL_BROKEN)))
            return false;
    }
    bpt_cell_mark(&report->map, link.page, BPT_CELL_FREE);
    report->free_pages++;
    return !report->map.failed && !(checker->options->cancel && *checker->options->cancel);
}

void bpt_check_free_list(bpt_checker *checker)
{
    uint64_t holder = 0;
    bpt_link link = checker->header.first_free;
    checker->free_list_broken = checker->header_lost;
    while (!checker->free_list_broken && link.state == BPT_LINK_PAGE) {
        checker->free_list_broken = !take_page(checker, holder, link);
        holder = link.page;
        uint64_t known = checker->previews ? checker->previews[holder].link : 0;
        link = known ? bpt_link_decode(checker->format, known * checker->format->pointer_unit,
                                       checker->image->pages)
                     : bpt_image_link(checker->image, holder, link_field(checker->format, holder));
    }
    if (!checker->free_list_broken)
        report_end(checker, holder, link);
}

bpt_run bpt_free_list_take(bpt_image *image, bpt_free_cursor *cursor)
{
    bpt_run run = {cursor->next.page, cursor->next.page};
    for (;;) {
        cursor->next = bpt_image_link(image, run.last, link_field(&image->format, run.last));
        uint64_t next = cursor->next.page;
        bool goes_on = (next == run.last + 1 && run.first <= run.last) ||
                       (next + 1 == run.last && run.first >= run.last);
        if (--cursor->left == 0 || !goes_on)
            return run;
        run.last = next;
    }
}

bpt_word bpt_run_word(bpt_run run)
{
    return run.first == run.last ? bpt_word_number(run.first)
                                 : bpt_wordf("%" PRIu64 "-%" PRIu64, run.first, run.last);
}
