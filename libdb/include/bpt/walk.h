/* Going through a tree that may be damaged: along one path, or to every node in key order. */
#ifndef BPT_WALK_H
#define BPT_WALK_H

#include "image.h"
#include "pagemap.h"

BPT_BEGIN_DECLS

/* A page's cell in a bpt_pagemap: its bpt_page_kind, these flags, and its fill in the top byte. */
enum {
    BPT_CELL_KIND = 0x7,
    BPT_CELL_IN_TREE = 1 << 3,
    BPT_CELL_BROKEN = 1 << 4,    /* the tree points here, but it cannot be read as a node */
    BPT_CELL_MISPLACED = 1 << 5, /* some pointer led here by mistake */
    BPT_CELL_FREE = 1 << 6,
    BPT_CELL_LEAKED = 1 << 7, /* so is a page whose cell is 0, once a check has ended */
    BPT_CELL_WARNING = 1 << 8,
    BPT_CELL_ERROR = 1 << 9,
    BPT_CELL_FIRST_PRIVATE = 1 << 12,
    BPT_CELL_FILL_SHIFT = 24,
};

static inline bpt_page_kind bpt_cell_kind(uint32_t cell)
{
    return (bpt_page_kind)(cell & BPT_CELL_KIND);
}

void bpt_cell_mark(bpt_pagemap *map, uint64_t page, uint32_t flags);

typedef enum {
    BPT_ARRIVED,
    BPT_BAD_LINK,
    BPT_CYCLE, /* the page is an ancestor */
    BPT_TWICE, /* the page has another place in the tree */
    BPT_NO_NODE,
    BPT_BAD_TYPE,
    BPT_BAD_COUNT,
    BPT_TOO_DEEP,
} bpt_arrival;

/* Where a bound comes from. */
typedef struct {
    uint64_t page;
    uint32_t index;
} bpt_separator;

typedef struct {
    bpt_link link;
    uint64_t parent; /* 0 for the root */
    uint32_t index, depth;
    bpt_range range; /* from all ancestors; separators that are out of order do not narrow it */
    bpt_separator low_from, high_from;
    bpt_page_kind expected; /* what an index's parent says that this page is */

    bpt_arrival arrival;
    bool mistyped; /* the node is plainly not of the kind recorded, and is read as what it is */
    bpt_node node; /* valid during the callback, for BPT_ARRIVED, BPT_BAD_TYPE and BPT_BAD_COUNT */
} bpt_visit;

typedef enum {
    BPT_WALK_INTO,
    BPT_WALK_PAST,
    BPT_WALK_STOP
} bpt_step;
typedef bpt_step (*bpt_visitor)(void *context, const bpt_visit *visit);

typedef struct {
    uint64_t root;    /* instead of the header's, if not 0 */
    bpt_range only;   /* leave out subtrees that cannot hold such keys */
    bpt_pagemap *map; /* gets each page's kind; pages already marked count as reached */
} bpt_walk_options;

/* Visits each pointer once, parents first, so no file can make it loop. `options` may be NULL. */
bpt_status bpt_walk(bpt_image *image, const bpt_walk_options *options, bpt_visitor visitor,
                    void *context, bpt_error *error);

/* For callers that keep their own path: the visit of the root or of a child, not yet arrived. */
bpt_visit bpt_visit_root(bpt_image *image);
bpt_visit bpt_visit_child(const bpt_visit *parent, uint32_t index, uint64_t pages);
/* Decides what the page in `bytes` is, and sets the arrival and the node. */
void bpt_visit_read(bpt_image *image, bpt_visit *visit, const uint8_t *bytes);

typedef enum {
    BPT_AIM_KEY,
    BPT_AIM_FIRST,
    BPT_AIM_LAST
} bpt_aim;

typedef struct {
    uint64_t page;
    uint32_t index, count; /* the child taken, or the key's place in the leaf */
    bpt_range range;
} bpt_path_step;

typedef struct {
    bpt_path_step steps[BPT_MAX_HEIGHT];
    uint32_t length;
    bpt_visit end; /* where it stopped: at a leaf, or at the reason why not */
    bpt_node leaf;
    bool found; /* and not flagged as deleted */
    uint8_t bytes[BPT_MAX_PAGE];
} bpt_path;

/* Searches as an engine would. False when it reaches no leaf. `key` counts for BPT_AIM_KEY. */
bool bpt_descend(bpt_image *image, bpt_link from, bpt_page_kind kind, bpt_aim aim, bpt_key key,
                 bpt_path *path);
/* Whether a search that reached a leaf found the key there, but flagged as deleted. */
bool bpt_path_ends_deleted(const bpt_path *path, bpt_key key);
/* Why a visit did not arrive, as the end of a sentence about its link. */
const char *bpt_arrival_text(bpt_arrival arrival);

BPT_END_DECLS
#endif
