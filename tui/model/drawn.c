/* Moving about in the drawn tree. It has no cursor of its own, but uses the outline's. */
#include "model/app.h"

Route selected_route(const App *app)
{
    size_t row = app->cursors[PANE_TREE].at;
    return row < app->outline.count ? outline_route(&app->outline, row) : (Route){0};
}

static void select_route(App *app, const Route *route)
{
    if (app->outline.count > 0)
        show_row(app, outline_follow(&app->outline, &app->image, route));
}

void drawn_move_down(App *app, int32_t levels)
{
    Route route = selected_route(app);
    if (levels < 0 && route.depth > 0) {
        app->trail = route_starts_with(&app->trail, &route) ? app->trail : route;
        route.depth--;
    } else if (levels > 0 && route.depth < BPT_MAX_HEIGHT) {
        const Route *lead = &app->diagram.lead;
        bool leads_on = route_starts_with(lead, &route) && lead->depth > route.depth;
        route.children[route.depth] = leads_on ? lead->children[route.depth] : 0;
        route.depth++;
    }
    select_route(app, &route);
}

void drawn_move_along(App *app, int32_t places)
{
    Route route = selected_route(app);
    Subtree *root = subtree_root(&app->image), *subtree = root ? subtree_at(root, &route) : NULL;
    for (int32_t i = 0; subtree && i < abs(places); i++) {
        Subtree *next = subtree_beside(subtree, places > 0, route.depth);
        subtree = next ? next : subtree;
    }
    if (subtree)
        route = subtree_route(subtree);
    subtree_free(root);
    select_route(app, &route);
}

void drawn_move_to_end(App *app, bool last)
{
    Route route = selected_route(app);
    Subtree *root = subtree_root(&app->image), *subtree = root;
    while (subtree && subtree_fanout(subtree) > 0 &&
           (route.depth == 0 || subtree->visit.depth < route.depth))
        subtree = subtree_child(subtree, last ? subtree_fanout(subtree) - 1 : 0);
    if (subtree)
        route = subtree_route(subtree);
    subtree_free(root);
    select_route(app, &route);
}

void drawn_click(App *app, size_t index)
{
    if (index >= app->diagram.places.count)
        return;
    const DiagramPlace *place = &app->diagram.places.items[index];
    Route now = selected_route(app);
    bool again = app->pane == PANE_TREE && app->row != NO_ROW && now.depth == place->route.depth &&
                 route_starts_with(&now, &place->route);
    app->centre = app->is_pinned ? app->centre : now;
    app->is_pinned = !place->is_folded;
    app->pane = PANE_TREE;
    select_route(app, &place->route);
    if (again)
        focus_page(app);
}
