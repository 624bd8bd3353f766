/* Reading the nodes of a tree one by one, and going from one to its neighbours. */
#include "diagram/subtree.h"
#include "read/read.h"

static Subtree *read_subtree(bpt_image *image, Subtree *parent, bpt_visit visit)
{
    uint64_t ancestors[BPT_MAX_HEIGHT] = {0};
    Subtree *subtree = cli_need(calloc(1, sizeof *subtree + image->format.page_size));
    subtree->image = image;
    subtree->parent = parent;
    subtree->visit = visit;
    for (const Subtree *above = parent; above; above = above->parent)
        ancestors[above->visit.depth] = above->visit.link.page;
    bpt_arrive(image, &subtree->visit, ancestors, subtree->bytes);
    subtree->children = cli_need(calloc(subtree_fanout(subtree) + 1, sizeof(Subtree *)));
    if (parent) {
        subtree->next = parent->next;
        parent->next = subtree;
    }
    return subtree;
}

Subtree *subtree_root(bpt_image *image)
{
    bpt_visit root = bpt_visit_root(image);
    return root.link.state == BPT_LINK_NONE ? NULL : read_subtree(image, NULL, root);
}

void subtree_free(Subtree *root)
{
    while (root) {
        Subtree *next = root->next;
        free(root->children);
        free(root->keys);
        free(root);
        root = next;
    }
}

bool subtree_is_leaf(const Subtree *subtree)
{
    return subtree->visit.arrival == BPT_ARRIVED && subtree->visit.node.is_leaf;
}

uint32_t subtree_fanout(const Subtree *subtree)
{
    const bpt_visit *visit = &subtree->visit;
    return visit->arrival == BPT_ARRIVED && !visit->node.is_leaf ? visit->node.count + 1 : 0;
}

Subtree *subtree_child(Subtree *subtree, uint32_t index)
{
    if (!subtree->children[index])
        subtree->children[index] =
            read_subtree(subtree->image, subtree,
                         bpt_visit_child(&subtree->visit, index, subtree->image->pages));
    return subtree->children[index];
}

Subtree *subtree_beside(Subtree *subtree, bool right, uint32_t depth)
{
    while (subtree->parent &&
           subtree->visit.index == (right ? subtree_fanout(subtree->parent) - 1 : 0))
        subtree = subtree->parent;
    if (!subtree->parent)
        return NULL;
    subtree =
        subtree_child(subtree->parent, right ? subtree->visit.index + 1 : subtree->visit.index - 1);
    while (subtree->visit.depth < depth && subtree_fanout(subtree) > 0)
        subtree = subtree_child(subtree, right ? 0 : subtree_fanout(subtree) - 1);
    return subtree;
}

Subtree *subtree_at(Subtree *root, const Route *route)
{
    Subtree *subtree = root;
    for (uint32_t i = 0; i < route->depth && route->children[i] < subtree_fanout(subtree); i++)
        subtree = subtree_child(subtree, route->children[i]);
    return subtree;
}

Route subtree_route(const Subtree *subtree)
{
    Route route = {subtree->visit.depth, {0}};
    for (; subtree->parent; subtree = subtree->parent)
        route.children[subtree->visit.depth - 1] = (uint16_t)subtree->visit.index;
    return route;
}

bool route_to_page(bpt_image *image, const ParentMap *parent_map, uint64_t page, Route *route)
{
    uint64_t pages[BPT_MAX_HEIGHT];
    size_t count = page < image->pages ? parent_map_path(parent_map, page, pages) : 0;
    Subtree *root = subtree_root(image), *subtree = root;
    for (size_t i = 1; subtree && i < count; i++) {
        int32_t index = subtree_fanout(subtree)
                            ? bpt_node_find_child(&subtree->visit.node, pages[i], image->pages)
                            : -1;
        subtree = index < 0 ? NULL : subtree_child(subtree, (uint32_t)index);
    }
    bool found = subtree && page && bpt_link_is(subtree->visit.link, page);
    if (found)
        *route = subtree_route(subtree);
    subtree_free(root);
    return found;
}

Route route_to_key(bpt_image *image, bpt_key key)
{
    Subtree *root = subtree_root(image), *subtree = root;
    while (subtree && subtree_fanout(subtree) > 0)
        subtree = subtree_child(subtree, bpt_node_rank_after(&subtree->visit.node, key));
    Route route = subtree ? subtree_route(subtree) : (Route){0};
    subtree_free(root);
    return route;
}

bool route_starts_with(const Route *route, const Route *start)
{
    return route->depth >= start->depth &&
           memcmp(route->children, start->children, start->depth * sizeof *route->children) == 0;
}
