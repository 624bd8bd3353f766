/* Whether the page that the header names is really the top of the tree. */
#include "check/checker.h"
#include "format/has.h"

#include <inttypes.h>

typedef struct {
    const bpt_checker *checker;
    uint64_t above;
} ParentSearch;

static bool is_outside(const bpt_checker *checker, uint64_t page)
{
    return !(bpt_pagemap_get(&checker->report->map, page) & (BPT_CELL_IN_TREE | BPT_CELL_FREE));
}

static bool look_for_parent(void *context, uint64_t page, const uint8_t *bytes)
{
    ParentSearch *search = context;
    const bpt_checker *checker = search->checker;
    uint64_t pages = checker->image->pages;
    if (!is_outside(checker, page) ||
        bpt_page_kind_of(checker->format, bytes, pages) != BPT_PAGE_INTERNAL)
        return true;
    bpt_node node = bpt_node_view(checker->format, bytes, false);
    if (node.count > 0 && bpt_node_find_child(&node, checker->root, pages) >= 0)
        search->above = page;
    return !search->above;
}

void bpt_check_root(bpt_checker *checker)
{
    if (!checker->root)
        return;
    /* An old root that collapsed lists the root too, but then the chain ends where the tree does.
     */
    ParentSearch search = {checker, 0};
    bpt_link onward = checker->previous_link,
             parent = bpt_image_link(checker->image, checker->root, checker->format->parent);
    if (checker->previous_leaf && onward.state == BPT_LINK_PAGE && is_outside(checker, onward.page))
        bpt_image_scan(checker->image, 1, checker->image->pages, look_for_parent, &search);
    checker->root_is_stale = search.above != 0;
    bpt_notice_null(checker, parent);
    if (search.above)
        REPORT(checker, BPT_POINTER_STALE_ROOT, AT_PAGE(checker->root),
               .found = bpt_wordf("page %" PRIu64, search.above).text, .expected = "no parent");
    else if (parent.state != BPT_LINK_NONE)
        REPORT(checker, BPT_PARENT_OF_ROOT, AT_FIELD(checker->root, checker->format->parent),
               .found = bpt_link_word(parent).text, .expected = "none");
}

/* An index's orphans are normal, so a wrong or wiped root that reads as a leaf would hide them all.
 */
void bpt_check_lone_leaf(bpt_checker *checker)
{
    const bpt_format *format = checker->format;
    bpt_report *report = checker->report;
    uint8_t bytes[BPT_MAX_PAGE];
    if (!bpt_has_meta_page(format) || report->height != 1 || !report->levels[0].leaves ||
        !report->stray_records || checker->root_is_stale)
        return;
    bpt_image_read(checker->image, checker->root, bytes);
    bool wiped = bpt_all_zero(bytes, format->page_size);
    if (!wiped &&
        (checker->root <= format->meta_page + 1 || checker->header.root_kind == BPT_PAGE_LEAF))
        return;
    report->whole = false;
    REPORT(checker, BPT_POINTER_ROOT, AT_FIELD(format->meta_page, format->header.root),
           .expected = "the top of the tree",
           .found = bpt_wordf("page %" PRIu64, checker->root).text,
           .detail = wiped ? ", which is all zeros although other leaves hold entries"
                           : ", a leaf, but a root leaf is always page 2");
}
