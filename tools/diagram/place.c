/* Placing the boxes: each level from left to right, and every parent over its children. */
#include "diagram/layout.h"

static int32_t larger(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static bool is_shown(const Subtree *subtree, uint32_t index)
{
    return subtree->children[index] && subtree->children[index]->shown;
}

static void list_children(Layout *layout, size_t above)
{
    Subtree *subtree = layout->figures.items[above].subtree;
    uint32_t fanout = layout->figures.items[above].hidden ? 0 : subtree_fanout(subtree), shown = 0;
    size_t first = layout->figures.count;
    for (uint32_t i = 0; i < fanout; i++)
        shown += is_shown(subtree, i);
    for (uint32_t i = 0, hidden = 0; shown > 0 && i < fanout; i += hidden ? hidden : 1) {
        for (hidden = 0; i + hidden < fanout && !is_shown(subtree, i + hidden);)
            hidden++;
        CLI_PUSH(layout->figures,
                 ((Figure){subtree_child(subtree, i), hidden,
                           layout->figures.items[above].level + 1, .above = above}));
    }
    layout->figures.items[above].first_below = first;
    layout->figures.items[above].below = layout->figures.count - first;
}

int32_t entry_column_of(const Layout *layout, const Figure *figure)
{
    int32_t after_title = figure->hidden ? 0 : 1 + (int32_t)strlen(title_of(layout, figure).text);
    return figure->x + larger(figure->width / 2, after_title);
}

/* A parent may be as wide as the lines to its children are. */
static void measure(Layout *layout, Figure *figure, int32_t span)
{
    bool is_leaf = subtree_is_leaf(figure->subtree) && figure->level + 1 == layout->levels;
    int32_t frame = 2 + 2 * layout->padding;
    label_keys(layout, figure, larger(layout->room, span - frame), is_leaf ? layout->max_rows : 1);
    int32_t title = (int32_t)strlen(title_of(layout, figure).text),
            footer = (int32_t)strlen(footer_of(figure).text);
    figure->width = figure->hidden
                        ? larger(title, figure->label.width)
                        : larger(figure->label.width + frame, larger(title + 3, footer + 2));
    layout->rows = larger(layout->rows, figure->label.rows);
}

/* Moves a figure to the right, with all after it on its level and all below those. */
static void push_right(Layout *layout, size_t first, int32_t distance)
{
    Figure *figures = layout->figures.items;
    for (size_t at = first, next = 0; at; at = next) {
        int32_t level = figures[at].level;
        for (next = 0; at < layout->figures.count && figures[at].level == level; at++) {
            figures[at].x += distance;
            next = next || !figures[at].below ? next : figures[at].first_below;
        }
    }
}

typedef struct {
    int32_t left, right;
} Span;

/* From its first child's inlet to its last one's. */
static Span span_below(const Layout *layout, const Figure *figure)
{
    const Figure *children = &layout->figures.items[figure->first_below];
    return figure->below ? (Span){entry_column_of(layout, children),
                                  entry_column_of(layout, children + figure->below - 1)}
                         : (Span){0, 0};
}

/* How far a line along a box's lower edge sticks out on each side, and so takes room. */
static int32_t overhang_of(const Layout *layout, const Figure *figure)
{
    Span span = span_below(layout, figure);
    return layout->level_rows > DIAGRAM_LEVEL_ROWS
               ? 0
               : larger(0, (span.right - span.left - figure->width) / 2);
}

static void place_level(Layout *layout, size_t first, size_t end)
{
    Figure *figures = layout->figures.items;
    size_t first_parent = end;
    int32_t free_from = 0;
    for (size_t i = first; i < end; i++) {
        Figure *figure = &figures[i];
        Span span = span_below(layout, figure);
        measure(layout, figure, (span.right - span.left) * 3 / 4);
        int32_t wanted = (span.left + span.right) / 2 - figure->width / 2,
                overhang = overhang_of(layout, figure);
        figure->x = larger(wanted, free_from + overhang);
        if (figure->below)
            push_right(layout, figure->first_below, figure->x - wanted);
        first_parent = figure->below && first_parent == end ? i : first_parent;
        free_from = figure->x + figure->width + overhang + layout->gap;
    }
    for (size_t i = first_parent; i < end && i > first; i--)
        figures[i - 1].x =
            figures[i].x - overhang_of(layout, &figures[i]) - layout->gap - figures[i - 1].width;
}

bool place_figures(Layout *layout)
{
    const int32_t last_arrow = 2;
    layout->figures.count = 0;
    CLI_PUSH(layout->figures, (Figure){.subtree = layout->top});
    for (size_t i = 0; i < layout->figures.count; i++)
        list_children(layout, i);
    const Figure *figures = layout->figures.items;
    layout->levels = figures[layout->figures.count - 1].level + 1;
    layout->rows = 1;
    for (size_t end = layout->figures.count, first = end; end > 0; end = first) {
        while (first > 0 && figures[first - 1].level == figures[end - 1].level)
            first--;
        place_level(layout, first, end);
    }
    layout->width = 0;
    for (size_t i = 0; i < layout->figures.count; i++)
        layout->width = larger(layout->width, figures[i].x + figures[i].width);
    return layout->width + last_arrow <= layout->options->width;
}
