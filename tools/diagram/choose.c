/* Choosing what to draw: the whole tree if it fits, or else what is nearest to one page. */
#include "diagram/layout.h"

enum {
    TIGHT_ROOM = 5,
    USUAL_ROOM = 11,
    NARROWEST_BOX = 7, /* with its arrow */
    ROWS_IN_WHOLE = 8,
    ROWS_IN_PART = 4,
    ANCESTORS_NEIGHBOURS = 1
};

static void hide_from(Layout *layout, uint32_t round)
{
    for (Subtree *subtree = layout->root; subtree; subtree = subtree->next)
        subtree->shown = subtree->shown >= round ? 0 : subtree->shown;
}

static void show(Layout *layout, Subtree *subtree)
{
    layout->round++;
    for (; subtree && !subtree->shown; subtree = subtree->parent)
        subtree->shown = layout->round;
}

static bool is_in_reach(const Layout *layout, const Subtree *subtree)
{
    while (subtree && subtree != layout->top)
        subtree = subtree->parent;
    return subtree != NULL;
}

static bool try_showing(Layout *layout, Subtree *subtree)
{
    if (!is_in_reach(layout, subtree))
        return false;
    show(layout, subtree);
    if (place_figures(layout))
        return true;
    hide_from(layout, layout->round);
    return false;
}

/* Gives up as soon as the ends of the branches cannot fit, so a large tree is not read. */
static bool show_all(Layout *layout)
{
    size_t ends = 1, most = (size_t)layout->options->width / NARROWEST_BOX;
    for (Subtree *subtree = layout->root; subtree;
         subtree = subtree->next) { /* children are added behind it */
        uint32_t fanout = subtree_fanout(subtree);
        uint32_t levels = layout->options->levels ? layout->options->levels : UINT32_MAX;
        if (subtree->visit.depth < levels)
            show(layout, subtree);
        if (fanout == 0 || subtree->visit.depth + 1 >= levels)
            continue;
        ends += fanout - 1;
        if (ends > most || subtree->visit.depth + 1 >= layout->max_levels)
            return false;
        for (uint32_t i = 0; i < fanout; i++)
            subtree_child(subtree, i);
    }
    return true;
}

static void set_rows(Layout *layout, int32_t height, int32_t levels, int32_t most)
{
    layout->level_rows = DIAGRAM_LEVEL_ROWS + (height >= (DIAGRAM_LEVEL_ROWS + 1) * levels - 1);
    int32_t rows = height - layout->level_rows * (levels - 1) - 2;
    layout->max_rows = rows < 1 ? 1 : rows > most ? most : rows;
}

static bool choose_whole(Layout *layout, int32_t height)
{
    layout->top = layout->root;
    if (!show_all(layout))
        return false;
    place_figures(layout);
    set_rows(layout, height, layout->levels, ROWS_IN_WHOLE);
    if (place_figures(layout))
        return true;
    layout->room = TIGHT_ROOM;
    layout->padding = 0;
    return place_figures(layout);
}

/* The part of the lead around the centre for which there are rows. Returns its length. */
static uint32_t find_central_path(Layout *layout, Subtree **central)
{
    Subtree *end = layout->lead;
    uint32_t depth = layout->centre->visit.depth,
             above = layout->max_levels > 2 ? layout->max_levels - 2 : layout->max_levels - 1;
    while (end->visit.depth >= depth - bpt_min(depth, above) + layout->max_levels)
        end = end->parent;
    uint32_t count = (uint32_t)bpt_min(end->visit.depth + 1, layout->max_levels);
    for (uint32_t i = count; i-- > 0; end = end->parent)
        layout->top = central[i] = end;
    return count;
}

/* Levels take turns to grow by one node on each side, the centre's own level first. */
static void add_neighbours(Layout *layout, Subtree **central, uint32_t count)
{
    Subtree *edges[2][BPT_MAX_HEIGHT + 1];
    uint32_t top = layout->top->visit.depth, centre = layout->centre->visit.depth - top;
    memcpy(edges[0], central, count * sizeof(Subtree *));
    memcpy(edges[1], central, count * sizeof(Subtree *));
    for (uint32_t distance = 1, added = 1; added > 0; distance++) {
        added = 0;
        for (uint32_t turn = 0; turn < 2 * count; turn++) {
            uint32_t level = turn / 2 + centre < count ? turn / 2 + centre : count - 1 - turn / 2;
            bool right = turn % 2;
            Subtree **edge = &edges[right][level];
            if (!*edge || (level < centre && distance > ANCESTORS_NEIGHBOURS))
                continue;
            Subtree *next = subtree_beside(*edge, right, top + level);
            *edge = try_showing(layout, next) ? next : NULL;
            added += *edge != NULL;
        }
    }
}

static bool has_neighbours(const Layout *layout)
{
    for (int32_t side = 0; side < 2; side++) {
        const Subtree *next = subtree_beside(layout->centre, side, layout->centre->visit.depth);
        if (is_in_reach(layout, next) && !next->shown)
            return false;
    }
    return true;
}

static void choose_part(Layout *layout, int32_t height)
{
    Subtree *central[BPT_MAX_HEIGHT + 1] = {0};
    uint32_t count = find_central_path(layout, central);
    layout->room = USUAL_ROOM;
    layout->padding = 1;
    set_rows(layout, height, (int32_t)count, ROWS_IN_PART);
    for (;; layout->shortening++) {
        hide_from(layout, 1);
        show(layout, central[count - 1]);
        add_neighbours(layout, central, count);
        if (layout->shortening + 1 == SHORTENINGS ||
            (has_neighbours(layout) && place_figures(layout)))
            return;
    }
}

/* The columns that are left go to more keys, and then to longer arrows. */
static void use_spare_columns(Layout *layout)
{
    for (int32_t step = 64; step > 0; step /= 2) {
        layout->room += step;
        layout->room -= place_figures(layout) ? 0 : step;
    }
    layout->gap++;
    layout->gap -= !place_figures(layout);
    place_figures(layout);
}

void choose_figures(Layout *layout, int32_t height)
{
    uint32_t asked = layout->options->levels;
    hide_from(layout, 1);
    layout->max_levels = height > DIAGRAM_LEVEL_ROWS ? (uint32_t)height / DIAGRAM_LEVEL_ROWS : 1;
    layout->max_levels = asked && asked < layout->max_levels ? asked : layout->max_levels;
    layout->room = USUAL_ROOM;
    layout->padding = layout->max_rows = 1;
    layout->gap = 2;
    layout->shortening = SHORTEN_NOTHING;
    layout->is_whole =
        !(asked && layout->centre->visit.depth >= asked) && choose_whole(layout, height);
    if (!layout->is_whole)
        choose_part(layout, height);
    use_spare_columns(layout);
}
