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

static void hide_from(Plan *plan, uint32_t round)
{
    for (Twig *twig = plan->root; twig; twig = twig->next)
        twig->shown = twig->shown >= round ? 0 : twig->shown;
}

static void show(Plan *plan, Twig *twig)
{
    plan->round++;
    for (; twig && !twig->shown; twig = twig->parent)
        twig->shown = plan->round;
}

static bool is_in_reach(const Plan *plan, const Twig *twig)
{
    while (twig && twig != plan->top)
        twig = twig->parent;
    return twig != NULL;
}

static bool try_showing(Plan *plan, Twig *twig)
{
    if (!is_in_reach(plan, twig))
        return false;
    show(plan, twig);
    if (place_figures(plan))
        return true;
    hide_from(plan, plan->round);
    return false;
}

/* Gives up as soon as the ends of the branches cannot fit, so a large tree is not read. */
static bool show_all(Plan *plan)
{
    size_t ends = 1, most = (size_t)plan->options->width / NARROWEST_BOX;
    for (Twig *twig = plan->root; twig; twig = twig->next) { /* children are added behind it */
        uint32_t fanout = twig_fanout(twig);
        uint32_t levels = plan->options->levels ? plan->options->levels : UINT32_MAX;
        if (twig->visit.depth < levels)
            show(plan, twig);
        if (fanout == 0 || twig->visit.depth + 1 >= levels)
            continue;
        ends += fanout - 1;
        if (ends > most || twig->visit.depth + 1 >= plan->max_levels)
            return false;
        for (uint32_t i = 0; i < fanout; i++)
            twig_child(twig, i);
    }
    return true;
}

static void set_rows(Plan *plan, int32_t height, int32_t levels, int32_t most)
{
    plan->level_rows = DIAGRAM_LEVEL_ROWS + (height >= (DIAGRAM_LEVEL_ROWS + 1) * levels - 1);
    int32_t rows = height - plan->level_rows * (levels - 1) - 2;
    plan->max_rows = rows < 1 ? 1 : rows > most ? most : rows;
}

static bool choose_whole(Plan *plan, int32_t height)
{
    plan->top = plan->root;
    if (!show_all(plan))
        return false;
    place_figures(plan);
    set_rows(plan, height, plan->levels, ROWS_IN_WHOLE);
    if (place_figures(plan))
        return true;
    plan->room = TIGHT_ROOM;
    plan->padding = 0;
    return place_figures(plan);
}

/* The part of the lead around the centre for which there are rows. Returns its length. */
static uint32_t find_spine(Plan *plan, Twig **spine)
{
    Twig *end = plan->lead;
    uint32_t depth = plan->centre->visit.depth,
             above = plan->max_levels > 2 ? plan->max_levels - 2 : plan->max_levels - 1;
    while (end->visit.depth >= depth - bpt_min(depth, above) + plan->max_levels)
        end = end->parent;
    uint32_t count = (uint32_t)bpt_min(end->visit.depth + 1, plan->max_levels);
    for (uint32_t i = count; i-- > 0; end = end->parent)
        plan->top = spine[i] = end;
    return count;
}

/* Levels take turns to grow by one node on each side, the centre's own level first. */
static void add_neighbours(Plan *plan, Twig **spine, uint32_t count)
{
    Twig *edges[2][BPT_MAX_HEIGHT + 1];
    uint32_t top = plan->top->visit.depth, centre = plan->centre->visit.depth - top;
    memcpy(edges[0], spine, count * sizeof(Twig *));
    memcpy(edges[1], spine, count * sizeof(Twig *));
    for (uint32_t distance = 1, added = 1; added > 0; distance++) {
        added = 0;
        for (uint32_t turn = 0; turn < 2 * count; turn++) {
            uint32_t level = turn / 2 + centre < count ? turn / 2 + centre : count - 1 - turn / 2;
            bool right = turn % 2;
            Twig **edge = &edges[right][level];
            if (!*edge || (level < centre && distance > ANCESTORS_NEIGHBOURS))
                continue;
            Twig *next = twig_beside(*edge, right, top + level);
            *edge = try_showing(plan, next) ? next : NULL;
            added += *edge != NULL;
        }
    }
}

static bool has_neighbours(const Plan *plan)
{
    for (int32_t side = 0; side < 2; side++) {
        const Twig *next = twig_beside(plan->centre, side, plan->centre->visit.depth);
        if (is_in_reach(plan, next) && !next->shown)
            return false;
    }
    return true;
}

static void choose_part(Plan *plan, int32_t height)
{
    Twig *spine[BPT_MAX_HEIGHT + 1] = {0};
    uint32_t count = find_spine(plan, spine);
    plan->room = USUAL_ROOM;
    plan->padding = 1;
    set_rows(plan, height, (int32_t)count, ROWS_IN_PART);
    for (;; plan->thrift++) {
        hide_from(plan, 1);
        show(plan, spine[count - 1]);
        add_neighbours(plan, spine, count);
        if (plan->thrift + 1 == THRIFT_COUNT || (has_neighbours(plan) && place_figures(plan)))
            return;
    }
}

/* The columns that are left go to more keys, and then to longer arrows. */
static void spread(Plan *plan)
{
    for (int32_t step = 64; step > 0; step /= 2) {
        plan->room += step;
        plan->room -= place_figures(plan) ? 0 : step;
    }
    plan->gap++;
    plan->gap -= !place_figures(plan);
    place_figures(plan);
}

void choose_figures(Plan *plan, int32_t height)
{
    uint32_t asked = plan->options->levels;
    hide_from(plan, 1);
    plan->max_levels = height > DIAGRAM_LEVEL_ROWS ? (uint32_t)height / DIAGRAM_LEVEL_ROWS : 1;
    plan->max_levels = asked && asked < plan->max_levels ? asked : plan->max_levels;
    plan->room = USUAL_ROOM;
    plan->padding = plan->max_rows = 1;
    plan->gap = 2;
    plan->thrift = THRIFT_NONE;
    plan->is_whole = !(asked && plan->centre->visit.depth >= asked) && choose_whole(plan, height);
    if (!plan->is_whole)
        choose_part(plan, height);
    spread(plan);
}
