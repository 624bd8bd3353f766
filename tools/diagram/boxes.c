/* Painting the boxes, and the lines from parents to children. */
#include "diagram/layout.h"

int32_t top_of(const Easel *easel, const Figure *figure)
{
    return easel->y + figure->level * easel->plan->level_rows;
}

int32_t bottom_of(const Easel *easel, const Figure *figure)
{
    const Plan *plan = easel->plan;
    return top_of(easel, figure) + 1 + (figure->level + 1 == plan->levels ? plan->rows : 1);
}

static void write_key(void *context, int32_t x, int32_t row, Ink ink, const char *text)
{
    const Easel *corner = context;
    grid_text(corner->diagram, corner->x + x, corner->y + row, ink, text);
}

/* Makes the figure's cells lead to its place in the tree. */
static void claim_cells(const Easel *easel, const Figure *figure)
{
    const Plan *plan = easel->plan;
    Diagram *diagram = easel->diagram;
    Twig *twig = figure->twig;
    bool selected = !figure->hidden && twig == plan->selected;
    int32_t top = top_of(easel, figure), bottom = bottom_of(easel, figure);
    DiagramPlace place = {twig_route(twig),
                          figure->hidden || (!figure->below && twig_fanout(twig))};
    if (figure->hidden && mark_of(plan, figure).sign)
        place.route.children[place.route.depth - 1] =
            (uint16_t)most_notable_child(plan, twig->parent, twig->visit.index, figure->hidden);
    else if (figure->hidden && twig->visit.index == 0) /* the one next to those that are drawn */
        place.route.children[place.route.depth - 1] = (uint16_t)(figure->hidden - 1);
    CLI_PUSH(diagram->places, place);
    for (int32_t y = top; y <= bottom; y++)
        for (int32_t x = 0; x < figure->width; x++) {
            DiagramCell *cell = diagram_cell(diagram, easel->x + figure->x + x, y);
            if (!cell)
                continue;
            cell->place = (uint16_t)diagram->places.count;
            cell->is_bold = selected;
            cell->is_selected = selected && y == top && cell->glyph;
        }
}

static void paint_count(const Easel *easel, const Figure *figure)
{
    Mark mark = mark_of(easel->plan, figure);
    bpt_word count = title_of(easel->plan, figure);
    int32_t x = easel->x + figure->x, y = top_of(easel, figure);
    grid_text(easel->diagram, x + (figure->width - (int32_t)strlen(count.text) + 1) / 2, y + 1,
              mark.ink, count.text);
    grid_text(easel->diagram, x, y + 2, INK_FAINT, remark_of(figure));
    grid_line(easel->diagram, x + figure->width / 2, y, x + figure->width / 2, y + 1, INK_PLAIN);
}

static void paint_box(const Easel *easel, const Figure *figure)
{
    Diagram *diagram = easel->diagram;
    Mark mark = mark_of(easel->plan, figure);
    Ink frame = mark.sign == ':' ? INK_PLAIN : mark.ink;
    bpt_word footer = footer_of(figure);
    int32_t left = easel->x + figure->x, right = left + figure->width - 1,
            top = top_of(easel, figure), bottom = bottom_of(easel, figure);
    grid_text(diagram, left + 1, top, mark.sign ? mark.ink : INK_PAGE,
              title_of(easel->plan, figure).text);
    grid_text(diagram, left + 1, bottom, INK_FAINT, footer.text);
    write_label(easel->plan, figure, write_key,
                &(Easel){NULL, diagram, left + (figure->width - figure->label.width) / 2, top + 1});
    grid_line(diagram, left, top, right, top, frame);
    grid_line(diagram, left, bottom, right, bottom, frame);
    grid_line(diagram, left, top, left, bottom, frame);
    grid_line(diagram, right, top, right, bottom, frame);
}

/* Where rows are short, the line to the children runs along the parent's lower edge. */
static void paint_branch(const Easel *easel, const Figure *figure)
{
    const Figure *parent = &easel->plan->figures.items[figure->above];
    int32_t x = easel->x + inlet_of(easel->plan, figure), y = top_of(easel, figure),
            from = easel->x + parent->x + parent->width / 2;
    bool is_wrong = !figure->hidden && has_wrong_parent(figure->twig);
    if (figure->level > 0) {
        grid_line(easel->diagram, from, bottom_of(easel, parent), from, y - 1, INK_PLAIN);
        grid_line(easel->diagram, from, y - 1, x, y - 1, INK_PLAIN);
    }
    if (is_wrong)
        grid_text(easel->diagram, x, y, INK_ERROR, "X");
    if (figure->twig->parent)
        grid_line(easel->diagram, x, y - 1, x, y, is_wrong ? INK_ERROR : INK_PLAIN);
}

void paint_figures(const Easel *easel)
{
    const Plan *plan = easel->plan;
    for (size_t i = 0; i < plan->figures.count; i++) {
        const Figure *figure = &plan->figures.items[i];
        (figure->hidden ? paint_count : paint_box)(easel, figure);
        claim_cells(easel, figure);
        paint_branch(easel, figure);
    }
}
