/* Reading the nodes of a tree one by one, and going from one to its neighbours. */
#include "diagram/subtree.h"
#include "read/read.h"

static Twig *read_twig(bpt_image *image, Twig *parent, bpt_visit visit)
{
    uint64_t ancestors[BPT_MAX_HEIGHT] = {0};
    Twig *twig = cli_need(calloc(1, sizeof *twig + image->format.page_size));
    twig->image = image;
    twig->parent = parent;
    twig->visit = visit;
    for (const Twig *above = parent; above; above = above->parent)
        ancestors[above->visit.depth] = above->visit.link.page;
    bpt_arrive(image, &twig->visit, ancestors, twig->bytes);
    twig->children = cli_need(calloc(twig_fanout(twig) + 1, sizeof(Twig *)));
    if (parent) {
        twig->next = parent->next;
        parent->next = twig;
    }
    return twig;
}

Twig *twig_root(bpt_image *image)
{
    bpt_visit root = bpt_visit_root(image);
    return root.link.state == BPT_LINK_NONE ? NULL : read_twig(image, NULL, root);
}

void twig_free(Twig *root)
{
    while (root) {
        Twig *next = root->next;
        free(root->children);
        free(root->keys);
        free(root);
        root = next;
    }
}

bool twig_is_leaf(const Twig *twig)
{
    return twig->visit.arrival == BPT_ARRIVED && twig->visit.node.is_leaf;
}

uint32_t twig_fanout(const Twig *twig)
{
    const bpt_visit *visit = &twig->visit;
    return visit->arrival == BPT_ARRIVED && !visit->node.is_leaf ? visit->node.count + 1 : 0;
}

Twig *twig_child(Twig *twig, uint32_t index)
{
    if (!twig->children[index])
        twig->children[index] =
            read_twig(twig->image, twig, bpt_visit_child(&twig->visit, index, twig->image->pages));
    return twig->children[index];
}

Twig *twig_beside(Twig *twig, bool right, uint32_t depth)
{
    while (twig->parent && twig->visit.index == (right ? twig_fanout(twig->parent) - 1 : 0))
        twig = twig->parent;
    if (!twig->parent)
        return NULL;
    twig = twig_child(twig->parent, right ? twig->visit.index + 1 : twig->visit.index - 1);
    while (twig->visit.depth < depth && twig_fanout(twig) > 0)
        twig = twig_child(twig, right ? 0 : twig_fanout(twig) - 1);
    return twig;
}

Twig *twig_at(Twig *root, const Route *route)
{
    Twig *twig = root;
    for (uint32_t i = 0; i < route->depth && route->children[i] < twig_fanout(twig); i++)
        twig = twig_child(twig, route->children[i]);
    return twig;
}

Route twig_route(const Twig *twig)
{
    Route route = {twig->visit.depth, {0}};
    for (; twig->parent; twig = twig->parent)
        route.children[twig->visit.depth - 1] = (uint16_t)twig->visit.index;
    return route;
}

bool route_to_page(bpt_image *image, const Lineage *lineage, uint64_t page, Route *route)
{
    uint64_t pages[BPT_MAX_HEIGHT];
    size_t count = page < image->pages ? lineage_path(lineage, page, pages) : 0;
    Twig *root = twig_root(image), *twig = root;
    for (size_t i = 1; twig && i < count; i++) {
        int32_t index =
            twig_fanout(twig) ? bpt_node_find_child(&twig->visit.node, pages[i], image->pages) : -1;
        twig = index < 0 ? NULL : twig_child(twig, (uint32_t)index);
    }
    bool found = twig && page && bpt_link_is(twig->visit.link, page);
    if (found)
        *route = twig_route(twig);
    twig_free(root);
    return found;
}

Route route_to_key(bpt_image *image, bpt_key key)
{
    Twig *root = twig_root(image), *twig = root;
    while (twig && twig_fanout(twig) > 0)
        twig = twig_child(twig, bpt_node_rank_after(&twig->visit.node, key));
    Route route = twig ? twig_route(twig) : (Route){0};
    twig_free(root);
    return route;
}

bool route_starts_with(const Route *route, const Route *start)
{
    return route->depth >= start->depth &&
           memcmp(route->children, start->children, start->depth * sizeof *route->children) == 0;
}
