/* Visiting every pointer of a tree once, in key order. */
#include "read/read.h"

#include <stdlib.h>

/* Small enough to stay in the processor's cache between the read and the visits. */
enum {
    WINDOW_BYTES = 96 << 10
};

typedef struct {
    bpt_visit visit;
    uint32_t next;
    uint8_t bytes[BPT_MAX_PAGE];
} StackFrame;

typedef struct {
    bpt_image *image;
    bpt_pagemap *map;
    bpt_shortcut shortcut;
    bpt_visit root;
    uint32_t depth;
    uint64_t window_first, window_pages;
    uint8_t window[WINDOW_BYTES];
    StackFrame *frames[BPT_MAX_HEIGHT];
    uint32_t frames_made;
    bpt_path path;
} Walker;

void bpt_cell_mark(bpt_pagemap *map, uint64_t page, uint32_t flags)
{
    bpt_pagemap_set(map, page, bpt_pagemap_get(map, page) | flags);
}

/* How many children, from the visit's on, are neighbours in the file in the given direction. */
static uint64_t run_length(const Walker *walker, const bpt_visit *visit, int64_t direction)
{
    const bpt_node *parent = &walker->frames[walker->depth - 1]->visit.node;
    uint32_t length = 1, limit = WINDOW_BYTES / walker->image->format.page_size;
    while (length < limit && visit->index + length <= parent->count) {
        bpt_link next = bpt_node_child(parent, visit->index + length, walker->image->pages);
        if (next.state != BPT_LINK_PAGE ||
            next.page != visit->link.page + (uint64_t)(direction * length))
            break;
        length++;
    }
    return length;
}

static const uint8_t *fetch(Walker *walker, const bpt_visit *visit)
{
    const bpt_format *format = &walker->image->format;
    uint64_t page = visit->link.page;
    if (page - walker->window_first >= walker->window_pages) {
        uint64_t up = walker->depth ? run_length(walker, visit, 1) : 1,
                 down = walker->depth ? run_length(walker, visit, -1) : 1;
        walker->window_first = page - (down - 1);
        walker->window_pages = bpt_max(up, down);
        bpt_file_read(&walker->image->file, bpt_page_offset(format, walker->window_first),
                      walker->window, walker->window_pages * format->page_size);
    }
    return walker->window + (page - walker->window_first) * format->page_size;
}

/*
 * When two pointers name one page, the walk may meet the wrong one first. To take it would blame
 * the right one, and the page's keys, parent and sibling as well.
 */
static bool belongs_elsewhere(Walker *walker, const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    if (node->count == 0 || !(bpt_range_above(&visit->range, bpt_node_key(node, 0)) &&
                              bpt_range_above(&visit->range, bpt_node_key(node, node->count - 1))))
        return false;
    if (bpt_pagemap_get(walker->map, visit->link.page) & BPT_CELL_MISPLACED)
        return true;
    const bpt_path *path = &walker->path;
    bpt_descend(walker->image, walker->root.link, walker->root.expected, BPT_AIM_KEY,
                bpt_node_key(node, 0), &walker->path);
    for (uint32_t i = 1; i < path->length; i++)
        if (path->steps[i].page == visit->link.page &&
            bpt_range_holds(&path->steps[i].range, bpt_node_key(node, 0)))
            return path->steps[i - 1].page != visit->parent ||
                   path->steps[i - 1].index != visit->index;
    return false;
}

static bpt_arrival refusal(const Walker *walker, const bpt_visit *visit)
{
    if (visit->link.state != BPT_LINK_PAGE)
        return BPT_BAD_LINK;
    if (!(bpt_pagemap_get(walker->map, visit->link.page) & BPT_CELL_IN_TREE))
        return walker->depth == BPT_MAX_HEIGHT ? BPT_TOO_DEEP : BPT_ARRIVED;
    for (uint32_t i = 0; i < walker->depth; i++)
        if (walker->frames[i]->visit.link.page == visit->link.page)
            return BPT_CYCLE;
    return BPT_TWICE;
}

/* The one place where a page becomes part of the tree. */
static void claim(Walker *walker, bpt_visit *visit)
{
    visit->arrival = refusal(walker, visit);
    if (visit->arrival != BPT_ARRIVED)
        return;
    bpt_visit_read(walker->image, visit, fetch(walker, visit));
    uint32_t cell = BPT_CELL_IN_TREE | (visit->node.is_leaf ? BPT_PAGE_LEAF : BPT_PAGE_INTERNAL);
    if (visit->arrival == BPT_BAD_COUNT) {
        cell |= BPT_CELL_BROKEN;
    } else if (visit->arrival != BPT_ARRIVED) {
        cell = BPT_CELL_IN_TREE | BPT_CELL_BROKEN;
    } else if (belongs_elsewhere(walker, visit)) {
        cell = BPT_CELL_MISPLACED;
        visit->arrival = BPT_TWICE;
    }
    bpt_cell_mark(walker->map, visit->link.page, cell);
}

static void push(Walker *walker, const bpt_visit *visit)
{
    if (walker->depth == walker->frames_made) {
        walker->frames[walker->depth] = malloc(sizeof(StackFrame));
        walker->map->failed |= !walker->frames[walker->depth];
        if (!walker->frames[walker->depth])
            return;
        walker->frames_made++;
    }
    StackFrame *frame = walker->frames[walker->depth++];
    memcpy(frame->bytes, visit->node.bytes, walker->image->format.page_size);
    frame->visit = *visit;
    frame->visit.node.bytes = frame->bytes;
    frame->next = 0;
}

static bool advance(Walker *walker, const bpt_range *only, bpt_visit *visit)
{
    while (walker->depth > 0) {
        StackFrame *top = walker->frames[walker->depth - 1];
        if (top->next > top->visit.node.count) {
            walker->depth--;
            continue;
        }
        bpt_aim_at_child(visit, &top->visit, top->next++, walker->image->pages);
        if (bpt_ranges_meet(&visit->range, only))
            return true;
    }
    return false;
}

static void run(Walker *walker, const bpt_range *only, bpt_visitor visitor, void *context)
{
    bpt_visit visit = walker->root;
    if (visit.link.state == BPT_LINK_NONE)
        return;
    do {
        if (walker->shortcut && visit.depth > 0 && walker->shortcut(context, &visit))
            continue;
        claim(walker, &visit);
        if (walker->image->file.failure.status != BPT_OK || walker->map->failed)
            return;
        bpt_step step = visitor(context, &visit);
        if (step == BPT_WALK_STOP)
            return;
        if (step == BPT_WALK_INTO && visit.arrival == BPT_ARRIVED && !visit.node.is_leaf)
            push(walker, &visit);
    } while (advance(walker, only, &visit));
}

bpt_status bpt_walk(bpt_image *image, const bpt_walk_options *options, bpt_visitor visitor,
                    void *context, bpt_error *error)
{
    return bpt_walk_with_shortcut(image, options, NULL, visitor, context, error);
}

bpt_status bpt_walk_with_shortcut(bpt_image *image, const bpt_walk_options *options,
                                  bpt_shortcut shortcut, bpt_visitor visitor, void *context,
                                  bpt_error *error)
{
    const bpt_walk_options defaults = {0};
    bpt_pagemap own = {0};
    options = options ? options : &defaults;
    if (!options->map)
        BPT_TRY(bpt_pagemap_init(&own, image->pages, error));
    Walker *walker = malloc(sizeof *walker); /* not calloc: the window need not be cleared */
    bool failed = !walker;
    if (walker) {
        walker->image = image;
        walker->shortcut = shortcut;
        walker->map = options->map ? options->map : &own;
        walker->depth = walker->frames_made = 0;
        walker->window_first = walker->window_pages = 0;
        walker->root = bpt_visit_root(image);
        if (options->root)
            walker->root = (bpt_visit){
                .link = bpt_link_decode(&image->format, options->root * image->format.pointer_unit,
                                        image->pages)};
        run(walker, &options->only, visitor, context);
        failed = walker->map->failed;
        while (walker->frames_made > 0)
            free(walker->frames[--walker->frames_made]);
    }
    free(walker);
    bpt_pagemap_free(&own);
    return failed ? bpt_fail_memory(error) : bpt_file_status(&image->file, error);
}
