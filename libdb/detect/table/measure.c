/* How much of a table a format explains. */
#include "bpt/pagemap.h"
#include "detect/detect.h"
#include "format/has.h"

enum {
    MEASURED_PAGES = 64
};

typedef struct {
    bpt_image *image;
    bpt_measure measure;
    bool root_is_node;
    bpt_pagemap *marks; /* NULL for a sample */
    uint64_t maybe_free;
} PageCounts;

enum {
    ON_FREE_LIST = 1,
    NAMED_ONCE = 2,
    NAMED_AGAIN = 4
};

/* Most entries are what entries are, as they still are in a node with a bad field or two. */
static bool reads_as_node(const bpt_node *node, uint64_t pages)
{
    uint32_t good = 0, items = node->count + !node->is_leaf;
    for (uint32_t i = 0; i < items; i++)
        good += node->is_leaf ? bpt_node_value(node, i).data != NULL
                              : bpt_node_child(node, i, pages).page != 0;
    if (!node->is_leaf && node->count == 0)
        return good > 0;
    return good * 4 >= items && (node->count == node->stored_count || !bpt_is_slotted_leaf(node));
}

/*
 * How many unexplained pages this one shows, which is no node but starts with a link. Behind its
 * link a free page holds junk. But no two free pages name the same page, as the children of one
 * parent do, so nodes of an unknown layout do not pass for a free list that the header has lost.
 */
static uint32_t count_unless_free(PageCounts *tally, uint64_t page, bpt_link link,
                                  const uint8_t *bytes)
{
    const uint32_t width = tally->image->format.pointer_width;
    if (bpt_all_zero(bytes + width, BPT_TABLE_PAGE - width))
        return 0;
    /* Many engines drop a page by clearing its link. That is believed if the root is in order. */
    if (link.state == BPT_LINK_NONE)
        return !tally->root_is_node;
    if (!tally->marks) { /* free pages that were never used link to a neighbour */
        tally->maybe_free += link.page + 1 != page && link.page != page + 1;
        return 0;
    }
    if (link.state == BPT_LINK_PAST_END)
        return 0;
    uint32_t marks = bpt_pagemap_get(tally->marks, link.page);
    bpt_pagemap_set(tally->marks, link.page,
                    marks | (marks & NAMED_ONCE ? NAMED_AGAIN : NAMED_ONCE));
    return marks & NAMED_AGAIN ? 1 : marks & NAMED_ONCE ? 2 : 0;
}

static bool tally_page(void *context, uint64_t page, const uint8_t *bytes)
{
    PageCounts *tally = context;
    const bpt_format *format = &tally->image->format;
    uint64_t pages = tally->image->pages;
    bpt_page_kind kind = bpt_page_kind_of(format, bytes, pages);
    bpt_node node = bpt_node_view(format, bytes, kind == BPT_PAGE_LEAF);
    bpt_link link = bpt_node_parent(&node, pages);
    bool has_link = link.state != BPT_LINK_JUNK;
    bool has_head = kind != BPT_PAGE_UNKNOWN && node.stored_count > 0 &&
                    (node.stored_count == node.count || (node.is_leaf && has_link));
    bool is_node = has_head && (node.stored_count != node.count || reads_as_node(&node, pages));
    if (!is_node && has_link && tally->marks && bpt_pagemap_get(tally->marks, page) & ON_FREE_LIST)
        return true;
    /* Deletes empty a node, but so does reading its count in the wrong place. */
    if (kind == BPT_PAGE_LEAF && node.stored_count == 0 && (tally->root_is_node || !has_link))
        return true;
    if (!has_head && has_link) {
        tally->measure.written += count_unless_free(tally, page, link, bytes);
        return true;
    }
    tally->measure.written++;
    tally->measure.explained += is_node;
    return true;
}

static bpt_measure measure_header(const bpt_image *image, const bpt_header *header)
{
    bool makes_sense =
        header->root.state == BPT_LINK_PAGE || header->page_count == image->pages ||
        (header->root.state == BPT_LINK_NONE && header->first_free.state != BPT_LINK_JUNK);
    return (bpt_measure){!header->blank, !header->blank && makes_sense};
}

/* An empty table counts, but an internal page without keys does not. */
static bool root_is_node(bpt_image *image, bpt_link root)
{
    uint8_t bytes[BPT_TABLE_PAGE];
    if (root.state != BPT_LINK_PAGE)
        return true;
    bpt_image_read(image, root.page, bytes);
    return bpt_page_kind_of(&image->format, bytes, image->pages) == BPT_PAGE_LEAF ||
           bpt_node_view(&image->format, bytes, false).count > 0;
}

static bpt_status tally_every_page(PageCounts *tally, bpt_link link, bpt_error *error)
{
    bpt_image *image = tally->image;
    bpt_pagemap marks;
    BPT_TRY(bpt_pagemap_init(&marks, image->pages, error));
    while (link.state == BPT_LINK_PAGE && !bpt_pagemap_get(&marks, link.page) && !marks.failed) {
        bpt_pagemap_set(&marks, link.page, ON_FREE_LIST);
        link = bpt_image_link(image, link.page, bpt_next_free_spot(&image->format));
    }
    tally->marks = &marks;
    bpt_image_scan(image, 1, image->pages, tally_page, tally);
    tally->marks = NULL;
    bool failed = marks.failed;
    bpt_pagemap_free(&marks);
    return failed ? bpt_fail_memory(error) : BPT_OK;
}

bpt_status bpt_measure_table(bpt_image *image, bpt_error *error)
{
    uint8_t bytes[BPT_TABLE_PAGE];
    const bpt_header header = bpt_image_header(image);
    PageCounts tally = {image, measure_header(image, &header), root_is_node(image, header.root),
                        NULL};
    PageCounts sample = tally;
    bool is_large = image->pages > 2 * (uint64_t)MEASURED_PAGES;
    for (uint64_t i = 0; is_large && i < MEASURED_PAGES; i++) {
        /* Half from the start, where a small tree in a large file mostly is. */
        uint64_t page = i % 2 ? 1 + i * (image->pages - 2) / (MEASURED_PAGES - 1) : 1 + i / 2;
        bpt_image_read(image, page, bytes);
        tally_page(&sample, page, bytes);
    }
    /* A sample cannot tell which pages are free, so it only shows whether they could matter. */
    bool suffices = is_large &&
                    bpt_explains_enough((bpt_measure){sample.measure.written + sample.maybe_free,
                                                      sample.measure.explained}) &&
                    tally.root_is_node;
    if (!suffices)
        BPT_TRY(tally_every_page(&tally, header.first_free, error));
    image->measure = suffices ? sample.measure : tally.measure;
    return BPT_OK;
}
