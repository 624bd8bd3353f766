/* Reading all pages of a table and keeping a few bytes of each. */
#include "check/checker.h"

#include "base/base.h"
#include "format/deleted.h"
#include "format/has.h"
#include "io/files.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    SHARE_PAGES = 64,        /* that a thread reads at a time */
    PAGES_PER_THREAD = 2048, /* under this, starting one costs more than it saves */
    MAX_THREADS = 4
};

typedef struct {
    const bpt_image *image;
    const bpt_check_options *options;
    bpt_page_preview *previews;
    uint8_t *buffers; /* a share for each thread */
    uint64_t whole_pages;
    atomic_size_t buffers_taken, shares_taken;
} PreviewPass;

static bool slots_are_plain(const bpt_node *leaf, const bpt_space *space)
{
    return space->packed && !space->odd_sizes && leaf->count <= BPT_MAX_SLOTS &&
           bpt_leaf_space_agrees(leaf, space);
}

/* Whether anything but its place in the tree could give the leaf a finding. */
static bool is_plain(const PreviewPass *pass, const bpt_node *leaf)
{
    const bpt_format *format = leaf->format;
    uint64_t pages = pass->image->pages;
    bpt_node internal = bpt_node_view(format, leaf->bytes, false);
    bool may_hold_flags = format->open & (BPT_OPEN_RESERVED | BPT_DELETION_TRAITS);
    return leaf->count > 0 && leaf->count == leaf->stored_count &&
           bpt_node_sibling(leaf, pages).state == BPT_LINK_PAGE &&
           bpt_node_child(&internal, 1, pages).state != BPT_LINK_PAGE &&
           bpt_node_sorted_prefix(leaf) == leaf->count &&
           !(may_hold_flags && bpt_reserved_of(leaf).used) &&
           !(pass->options->merge == BPT_MERGE_EAGER && bpt_node_is_underfull(leaf));
}

static void preview_page(const PreviewPass *pass, uint64_t page, const uint8_t *bytes)
{
    const bpt_format *format = &pass->image->format;
    bpt_page_preview *preview = &pass->previews[page];
    bpt_node leaf = bpt_node_view(format, bytes, true);
    bpt_link link = bpt_node_parent(&leaf, pass->image->pages);
    preview->link = link.state == BPT_LINK_PAGE ? (uint32_t)link.page : 0;
    if (bpt_spot_get(format->is_leaf, bytes) != 1 || !is_plain(pass, &leaf))
        return;
    bpt_space space = bpt_has_slots(format) ? bpt_leaf_space(&leaf) : (bpt_space){0};
    if (bpt_has_slots(format) && !slots_are_plain(&leaf, &space))
        return;
    preview->first = bpt_node_key(&leaf, 0).high;
    preview->last = bpt_node_key(&leaf, leaf.count - 1).high;
    preview->sibling = (uint32_t)bpt_node_sibling(&leaf, pass->image->pages).page;
    preview->count = (uint16_t)leaf.count;
    preview->deleted = (uint8_t)bpt_deleted_count(&leaf);
    preview->fill =
        (uint8_t)(bpt_has_slots(format) ? bpt_space_fill(&leaf, &space) : bpt_node_fill(&leaf));
}

static size_t share_size(const bpt_image *image)
{
    return (size_t)bpt_min(SHARE_PAGES, image->pages) * image->format.page_size;
}

/* A page that cannot be read gets no preview, so the walk meets the failure itself. */
static void *take_shares(void *context)
{
    PreviewPass *pass = context;
    const bpt_format *format = &pass->image->format;
    bpt_file file = pass->image->file;
    bpt_cancel cancel = pass->options->cancel;
    uint8_t *bytes =
        pass->buffers + atomic_fetch_add(&pass->buffers_taken, 1) * share_size(pass->image);
    while (file.failure.status == BPT_OK && !(cancel && *cancel)) {
        uint64_t first = atomic_fetch_add(&pass->shares_taken, 1) * (uint64_t)SHARE_PAGES,
                 end = bpt_min(first + SHARE_PAGES, pass->whole_pages);
        if (first >= end)
            break;
        first += first == 0; /* the header */
        bpt_file_read(&file, bpt_page_offset(format, first), bytes,
                      (end - first) * format->page_size);
        for (uint64_t page = first; page < end && file.failure.status == BPT_OK; page++)
            preview_page(pass, page, bytes + (page - first) * format->page_size);
    }
    return NULL;
}

static uint64_t threads_wanted(uint64_t pages)
{
    uint64_t wanted = bpt_min(pages / PAGES_PER_THREAD, MAX_THREADS);
    return wanted > 1 ? bpt_min(wanted, bpt_processor_count()) : 1;
}

/* The buffers lie behind the previews. */
static bool allocate(PreviewPass *pass, uint64_t threads)
{
    const uint64_t pages = pass->image->pages,
                   start = (pages * sizeof *pass->previews / BPT_CACHE_LINE + 1) * BPT_CACHE_LINE,
                   size = start + threads * share_size(pass->image);
    void *block = size == (size_t)size ? malloc(size) : NULL;
    if (!block)
        return false;
    pass->previews = memset(block, 0, start);
    pass->buffers = (uint8_t *)block + start;
    return true;
}

bpt_page_preview *bpt_preview_pages(const bpt_image *image, const bpt_check_options *options)
{
    const bpt_format *format = &image->format;
    bool needs_every_leaf = options->on_visit || options->model || options->relation;
    if (needs_every_leaf || !bpt_has(format->is_leaf) || !bpt_has(format->parent) ||
        bpt_file_is_mostly_holes(&image->file))
        return NULL;
    PreviewPass pass = {image, options, .whole_pages = bpt_page_at(format, image->file.size)};
    uint64_t threads = threads_wanted(pass.whole_pages);
    if (allocate(&pass, threads))
        bpt_run_on_threads(threads, take_shares, &pass);
    return pass.previews;
}
