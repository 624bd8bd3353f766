/*
 * A tree that may be damaged, read only as far as someone looks at it. A drawing goes up, down and
 * sideways among a few nodes of a large tree, which a walk in key order cannot do.
 */
#ifndef DIAGRAM_SUBTREE_H
#define DIAGRAM_SUBTREE_H

#include "common/parent_map.h"
#include "common/show.h"

/* A place in the tree: which child to take at each level. All zeros is the root. */
typedef struct {
    uint32_t depth;
    uint16_t children[BPT_MAX_HEIGHT];
} Route;

typedef struct Subtree Subtree;
struct Subtree {
    bpt_image *image;
    Subtree *parent, **children; /* a child is NULL until it has been read */
    Subtree *next;               /* from the root on, all that have been read */
    bpt_visit visit;

    /* These are the drawing's. */
    uint32_t shown; /* the round in which it was chosen, or 0 */
    struct KeyInfo *keys;
    uint8_t bytes[];
};

/* NULL if the tree is empty. */
Subtree *subtree_root(bpt_image *image);
void subtree_free(Subtree *root);
bool subtree_is_leaf(const Subtree *subtree);
/* 0 for a leaf, and for a pointer that leads to no node. */
uint32_t subtree_fanout(const Subtree *subtree);
Subtree *subtree_child(Subtree *subtree, uint32_t index);
/* The next place to one side, at `depth` or wherever the tree ends above it. NULL at the edge. */
Subtree *subtree_beside(Subtree *subtree, bool right, uint32_t depth);
/* As far along the route as the tree goes. */
Subtree *subtree_at(Subtree *root, const Route *route);
Route subtree_route(const Subtree *subtree);
/* False, and the route stays as it is, if the page is not in the tree. */
bool route_to_page(bpt_image *image, const ParentMap *parent_map, uint64_t page, Route *route);
Route route_to_key(bpt_image *image, bpt_key key);
bool route_starts_with(const Route *route, const Route *start);

#endif
