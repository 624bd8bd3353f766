/* Painting the boxes, and the lines from parents to children. */
#include "diagram/layout.h"

int32_t top_of(const Painter *painter, const Figure *figure)
{
    return painter->y + figure->level * painter->layout->level_rows;
}

int32_t bottom_of(const Painter *painter, const Figure *figure)
{
    const Layout *layout = painter->layout;
    return top_of(painter, figure) + 1 + (figure->level + 1 == layout->levels ? layout->rows : 1);
}

static void write_key(void *context, int32_t x, int32_t row, Ink ink, const char *text)
{
    const Painter *corner = context;
    grid_text(corner->diagram, corner->x + x, corner->y + row, ink, text);
}

/* Makes the figure's cells lead to its place in the tree. */
static void claim_cells(const Painter *painter, const Figure *figure)
{
    const Layout *layout = painter->layout;
    Diagram *diagram = painter->diagram;
    Subtree *subtree = figure->subtree;
    bool selected = !figure->hidden && subtree == layout->selected;
    int32_t top = top_of(painter, figure), bottom = bottom_of(painter, figure);
    DiagramPlace place = {subtree_route(subtree),
                          figure->hidden || (!figure->below && subtree_fanout(subtree))};
    if (figure->hidden && mark_of(layout, figure).sign)
        place.route.children[place.route.depth - 1] = (uint16_t)most_notable_child(
            layout, subtree->parent, subtree->visit.index, figure->hidden);
    else if (figure->hidden && subtree->visit.index == 0) /* the one next to those that are drawn */
        place.route.children[place.route.depth - 1] = (uint16_t)(figure->hidden - 1);
    CLI_PUSH(diagram->places, place);
    for (int32_t y = top; y <= bottom; y++)
        for (int32_t x = 0; x < figure->width; x++) {
            DiagramCell *cell = diagram_cell(diagram, painter->x + figure->x + x, y);
            if (!cell)
                continue;
            cell->place = (uint16_t)diagram->places.count;
            cell->is_bold = selected;
            cell->is_selected = selected && y == top && cell->glyph;
        }
}

static void paint_count(const Painter *painter, const Figure *figure)
{
    Mark mark = mark_of(painter->layout, figure);
    bpt_word count = title_of(painter->layout, figure);
    int32_t x = painter->x + figure->x, y = top_of(painter, figure);
    grid_text(painter->diagram, x + (figure->width - (int32_t)strlen(count.text) + 1) / 2, y + 1,
              mark.ink, count.text);
    grid_text(painter->diagram, x, y + 2, INK_FAINT, remark_of(figure));
    grid_line(painter->diagram, x + figure->width / 2, y, x + figure->width / 2, y + 1, INK_PLAIN);
}

static void paint_box(const Painter *painter, const Figure *figure)
{
    Diagram *diagram = painter->diagram;
    Mark mark = mark_of(painter->layout, figure);
    Ink frame = mark.sign == ':' ? INK_PLAIN : mark.ink;
    bpt_word footer = footer_of(figure);
    int32_t left = painter->x + figure->x, right = left + figure->width - 1,
            top = top_of(painter, figure), bottom = bottom_of(painter, figure);
    grid_text(diagram, left + 1, top, mark.sign ? mark.ink : INK_PAGE,
              title_of(painter->layout, figure).text);
    grid_text(diagram, left + 1, bottom, INK_FAINT, footer.text);
    write_label(
        painter->layout, figure, write_key,
        &(Painter){NULL, diagram, left + (figure->width - figure->label.width) / 2, top + 1});
    grid_line(diagram, left, top, right, top, frame);
    grid_line(diagram, left, bottom, right, bottom, frame);
    grid_line(diagram, left, top, left, bottom, frame);
    grid_line(diagram, right, top, right, bottom, frame);
}

/* Where rows are short, the line to the children runs along the parent's lower edge. */
static void paint_branch(const Painter *painter, const Figure *figure)
{
    const Figure *parent = &painter->layout->figures.items[figure->above];
    int32_t x = painter->x + entry_column_of(painter->layout, figure), y = top_of(painter, figure),
            from = painter->x + parent->x + parent->width / 2;
    bool is_wrong = !figure->hidden && has_wrong_parent(figure->subtree);
    if (figure->level > 0) {
        grid_line(painter->diagram, from, bottom_of(painter, parent), from, y - 1, INK_PLAIN);
        grid_line(painter->diagram, from, y - 1, x, y - 1, INK_PLAIN);
    }
    if (is_wrong)
        grid_text(painter->diagram, x, y, INK_ERROR, "X");
    if (figure->subtree->parent)
        grid_line(painter->diagram, x, y - 1, x, y, is_wrong ? INK_ERROR : INK_PLAIN);
}

void paint_figures(const Painter *painter)
{
    const Layout *layout = painter->layout;
    for (size_t i = 0; i < layout->figures.count; i++) {
        const Figure *figure = &layout->figures.items[i];
        (figure->hidden ? paint_count : paint_box)(painter, figure);
        claim_cells(painter, figure);
        paint_branch(painter, figure);
    }
}
