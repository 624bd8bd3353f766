/* Placing the boxes: each level from left to right, and every parent over its children. */
#include "diagram/layout.h"

static int32_t larger(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static bool is_shown(const Twig *twig, uint32_t index)
{
    return twig->children[index] && twig->children[index]->shown;
}

static void list_children(Plan *plan, size_t above)
{
    Twig *twig = plan->figures.items[above].twig;
    uint32_t fanout = plan->figures.items[above].hidden ? 0 : twig_fanout(twig), shown = 0;
    size_t first = plan->figures.count;
    for (uint32_t i = 0; i < fanout; i++)
        shown += is_shown(twig, i);
    for (uint32_t i = 0, hidden = 0; shown > 0 && i < fanout; i += hidden ? hidden : 1) {
        for (hidden = 0; i + hidden < fanout && !is_shown(twig, i + hidden);)
            hidden++;
        CLI_PUSH(plan->figures, ((Figure){twig_child(twig, i), hidden,
                                          plan->figures.items[above].level + 1, .above = above}));
    }
    plan->figures.items[above].first_below = first;
    plan->figures.items[above].below = plan->figures.count - first;
}

int32_t inlet_of(const Plan *plan, const Figure *figure)
{
    int32_t after_title = figure->hidden ? 0 : 1 + (int32_t)strlen(title_of(plan, figure).text);
    return figure->x + larger(figure->width / 2, after_title);
}

/* A parent may be as wide as the lines to its children are. */
static void measure(Plan *plan, Figure *figure, int32_t span)
{
    bool is_leaf = twig_is_leaf(figure->twig) && figure->level + 1 == plan->levels;
    int32_t frame = 2 + 2 * plan->padding;
    label_keys(plan, figure, larger(plan->room, span - frame), is_leaf ? plan->max_rows : 1);
    int32_t title = (int32_t)strlen(title_of(plan, figure).text),
            footer = (int32_t)strlen(footer_of(figure).text);
    figure->width = figure->hidden
                        ? larger(title, figure->label.width)
                        : larger(figure->label.width + frame, larger(title + 3, footer + 2));
    plan->rows = larger(plan->rows, figure->label.rows);
}

/* Moves a figure to the right, with all after it on its level and all below those. */
static void push_right(Plan *plan, size_t first, int32_t distance)
{
    Figure *figures = plan->figures.items;
    for (size_t at = first, next = 0; at; at = next) {
        int32_t level = figures[at].level;
        for (next = 0; at < plan->figures.count && figures[at].level == level; at++) {
            figures[at].x += distance;
            next = next || !figures[at].below ? next : figures[at].first_below;
        }
    }
}

typedef struct {
    int32_t left, right;
} Span;

/* From its first child's inlet to its last one's. */
static Span span_below(const Plan *plan, const Figure *figure)
{
    const Figure *children = &plan->figures.items[figure->first_below];
    return figure->below
               ? (Span){inlet_of(plan, children), inlet_of(plan, children + figure->below - 1)}
               : (Span){0, 0};
}

/* How far a line along a box's lower edge sticks out on each side, and so takes room. */
static int32_t overhang_of(const Plan *plan, const Figure *figure)
{
    Span span = span_below(plan, figure);
    return plan->level_rows > DIAGRAM_LEVEL_ROWS
               ? 0
               : larger(0, (span.right - span.left - figure->width) / 2);
}

static void place_level(Plan *plan, size_t first, size_t end)
{
    Figure *figures = plan->figures.items;
    size_t first_parent = end;
    int32_t free_from = 0;
    for (size_t i = first; i < end; i++) {
        Figure *figure = &figures[i];
        Span span = span_below(plan, figure);
        measure(plan, figure, (span.right - span.left) * 3 / 4);
        int32_t wanted = (span.left + span.right) / 2 - figure->width / 2,
                overhang = overhang_of(plan, figure);
        figure->x = larger(wanted, free_from + overhang);
        if (figure->below)
            push_right(plan, figure->first_below, figure->x - wanted);
        first_parent = figure->below && first_parent == end ? i : first_parent;
        free_from = figure->x + figure->width + overhang + plan->gap;
    }
    for (size_t i = first_parent; i < end && i > first; i--)
        figures[i - 1].x =
            figures[i].x - overhang_of(plan, &figures[i]) - plan->gap - figures[i - 1].width;
}

bool place_figures(Plan *plan)
{
    const int32_t last_arrow = 2;
    plan->figures.count = 0;
    CLI_PUSH(plan->figures, (Figure){.twig = plan->top});
    for (size_t i = 0; i < plan->figures.count; i++)
        list_children(plan, i);
    const Figure *figures = plan->figures.items;
    plan->levels = figures[plan->figures.count - 1].level + 1;
    plan->rows = 1;
    for (size_t end = plan->figures.count, first = end; end > 0; end = first) {
        while (first > 0 && figures[first - 1].level == figures[end - 1].level)
            first--;
        place_level(plan, first, end);
    }
    plan->width = 0;
    for (size_t i = 0; i < plan->figures.count; i++)
        plan->width = larger(plan->width, figures[i].x + figures[i].width);
    return plan->width + last_arrow <= plan->options->width;
}
