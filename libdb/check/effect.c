/*
 * Searching and scanning a damaged tree as its engine would. Unlike bpt_descend, a searcher keeps
 * every page of its last path, or a search for each record would read the tree a million times.
 */
#include "check/effect.h"

#include "read/read.h"

#include <stdlib.h>

typedef struct {
    bpt_visit visit;
    uint8_t bytes[BPT_MAX_PAGE];
} CachedNode;

struct bpt_searcher {
    bpt_image *image;
    bpt_visit root;
    uint32_t known; /* how many levels are from the last search */
    CachedNode levels[BPT_MAX_HEIGHT];
};

bpt_searcher *bpt_searcher_open(bpt_image *image)
{
    bpt_searcher *searcher = malloc(sizeof *searcher); /* only the levels in use are touched */
    if (searcher) {
        searcher->image = image;
        searcher->root = bpt_visit_root(image);
        searcher->known = 0;
    }
    return searcher;
}

void bpt_searcher_close(bpt_searcher *searcher)
{
    free(searcher);
}

/* NULL where an engine would go astray. */
static const bpt_node *enter(bpt_searcher *searcher, uint32_t depth, uint32_t index)
{
    CachedNode *level = &searcher->levels[depth];
    if (depth >= searcher->known || (depth > 0 && level->visit.index != index)) {
        level->visit = depth ? bpt_visit_child(&level[-1].visit, index, searcher->image->pages)
                             : searcher->root;
        level->visit.arrival = BPT_BAD_LINK;
        searcher->known = depth + 1;
        if (level->visit.link.state == BPT_LINK_PAGE) {
            bpt_image_read(searcher->image, level->visit.link.page, level->bytes);
            bpt_visit_read(searcher->image, &level->visit, level->bytes);
        }
    }
    return level->visit.arrival == BPT_ARRIVED && !level->visit.mistyped ? &level->visit.node
                                                                         : NULL;
}

static bool search(bpt_searcher *searcher, bpt_key key, bool keep_left)
{
    for (uint32_t depth = 0, index = 0; depth < BPT_MAX_HEIGHT; depth++) {
        const bpt_node *node = enter(searcher, depth, index);
        if (!node)
            return false;
        index = node->is_leaf || keep_left ? bpt_node_rank_before(node, key)
                                           : bpt_node_rank_after(node, key);
        if (node->is_leaf)
            return index < node->count && bpt_key_equal(bpt_node_key(node, index), key) &&
                   bpt_node_record(node, index).data;
    }
    return false;
}

bool bpt_searcher_finds(bpt_searcher *searcher, bpt_key key)
{
    return (searcher->image->format.inclusive_separators && search(searcher, key, true)) ||
           search(searcher, key, false);
}

static void follow_links(bpt_image *image, bpt_link link, bpt_pagemap *seen, bpt_chain_scan *scan)
{
    uint8_t bytes[BPT_MAX_PAGE];
    while (link.state == BPT_LINK_PAGE && !seen->failed) {
        scan->loops = bpt_pagemap_get(seen, link.page);
        bpt_pagemap_set(seen, link.page, 1);
        bpt_image_read(image, link.page, bytes);
        bpt_node leaf = bpt_image_node(image, link.page, bytes, true);
        if (scan->loops || leaf.count != leaf.stored_count ||
            bpt_page_kind_of(&image->format, bytes, image->pages) != BPT_PAGE_LEAF)
            return;
        for (uint32_t i = 0; i < leaf.count; i++)
            scan->records += bpt_node_record(&leaf, i).data != NULL;
        link = bpt_node_sibling(&leaf, image->pages);
    }
}

bpt_status bpt_scan_siblings(bpt_image *image, bpt_chain_scan *scan, bpt_error *error)
{
    bpt_path path;
    bpt_pagemap seen;
    bpt_visit root = bpt_visit_root(image);
    *scan = (bpt_chain_scan){0};
    if (!bpt_descend(image, root.link, root.expected, BPT_AIM_FIRST, (bpt_key){0, 0}, &path))
        return bpt_file_status(&image->file, error);
    BPT_TRY(bpt_pagemap_init(&seen, image->pages, error));
    follow_links(image, path.end.link, &seen, scan);
    bool failed = seen.failed;
    bpt_pagemap_free(&seen);
    return failed ? bpt_fail_memory(error) : bpt_file_status(&image->file, error);
}
