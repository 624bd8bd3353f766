/* A drawing as a whole: fitting it to its rows, and saying what it leaves out. */
#include "diagram/layout.h"

enum {
    MAX_HEIGHT = (DIAGRAM_LEVEL_ROWS + 1) * BPT_MAX_HEIGHT + 32
};

static void paint_ancestors(const Painter *painter)
{
    const Subtree *top = painter->layout->top;
    size_t room = bpt_min((size_t)painter->diagram->width, sizeof(bpt_word)) * 2 / 3;
    bpt_word path = {""};
    const Subtree *above = top->parent;
    for (; above && strlen(path.text) < room; above = above->parent)
        path = bpt_wordf("p%" PRIu64 "%s%s", above->visit.link.page, *path.text ? " > " : "",
                         path.text);
    path = bpt_wordf("under %s%s", above ? ".. > " : "", path.text);
    int32_t length = (int32_t)strlen(path.text), last = painter->diagram->width - length,
            x = painter->x + entry_column_of(painter->layout, painter->layout->figures.items) -
                length / 2;
    x = x > last ? last : x;
    grid_text(painter->diagram, x < 0 ? 0 : x, 0, INK_FAINT, path.text);
}

static bpt_word totals_word(const Layout *layout)
{
    const bpt_report *report = layout->options->report;
    uint64_t drawn = 0, leaves = 0;
    for (size_t i = 0; i < layout->figures.count; i++)
        drawn += !layout->figures.items[i].hidden &&
                 layout->figures.items[i].subtree->visit.arrival == BPT_ARRIVED;
    if (!report || drawn >= report->tree_pages)
        return (bpt_word){""};
    for (uint32_t depth = 0; depth < bpt_min(report->height, BPT_MAX_HEIGHT); depth++)
        leaves += report->levels[depth].leaves;
    return bpt_wordf("%" PRIu64 " of %" PRIu64 " pages drawn; the tree has %s and %s", drawn,
                     report->tree_pages, bpt_word_plural(report->height, "level", "levels").text,
                     bpt_word_plural(leaves, "leaf", "leaves").text);
}

static void start_grid(Diagram *diagram, int32_t width, int32_t height)
{
    diagram_free(diagram);
    *diagram = (Diagram){width, height, .places = {0}};
    diagram->cells = cli_need(calloc((size_t)width * (size_t)height + 1, sizeof(DiagramCell)));
}

/* Returns how many rows it has besides the boxes, including those for which there was no room. */
static int32_t paint(Diagram *diagram, const Layout *layout, int32_t height)
{
    const DiagramOptions *options = layout->options;
    int32_t spare = options->width - layout->width;
    Painter painter = {layout, diagram, spare > 0 ? spare / 2 : 0, layout->top != layout->root};
    start_grid(diagram, options->width, height);
    if (layout->top != layout->root)
        paint_ancestors(&painter);
    paint_figures(&painter);
    int32_t boxes_end = bottom_of(&painter, &layout->figures.items[layout->figures.count - 1]) + 1,
            row = paint_links(&painter, boxes_end);
    bpt_word totals = layout->is_whole ? (bpt_word){""} : totals_word(layout);
    grid_text(diagram, 1, row, INK_FAINT, totals.text);
    return painter.y + row - boxes_end + (*totals.text != '\0');
}

static Subtree *find_focus(const Layout *layout)
{
    const Route *trail = &layout->options->trail;
    Route centre = subtree_route(layout->centre);
    Subtree *end =
        route_starts_with(trail, &centre) ? subtree_at(layout->root, trail) : layout->centre;
    while (subtree_fanout(end) > 0)
        end = subtree_child(end, most_notable_child(layout, end, 0, subtree_fanout(end)));
    return end;
}

static void fit_and_paint(Diagram *diagram, Layout *layout, int32_t height)
{
    choose_figures(layout, height);
    int32_t extra = paint(diagram, layout, height), least = DIAGRAM_LEVEL_ROWS * layout->levels;
    if (layout->level_rows * (layout->levels - 1) + layout->rows + 2 + extra <= height)
        return;
    /* Notes get the rows that boxes can spare, but never a whole level. */
    int32_t most = height - (layout->top != layout->root), rest = height - extra;
    choose_figures(layout, rest > least ? rest : least < most ? least : most);
    paint(diagram, layout, height);
}

void diagram_draw(Diagram *diagram, const DiagramOptions *options)
{
    DiagramOptions bounded = *options;
    int32_t height = options->height < MAX_HEIGHT ? options->height : MAX_HEIGHT;
    bounded.width = options->width < DIAGRAM_MAX_WIDTH ? options->width : DIAGRAM_MAX_WIDTH;
    Layout layout = {&bounded, subtree_root(options->image), .top = NULL};
    if (layout.root) {
        layout.centre = subtree_at(layout.root, &options->centre);
        layout.selected = options->selected ? subtree_at(layout.root, options->selected) : NULL;
        layout.lead = find_focus(&layout);
        fit_and_paint(diagram, &layout, height);
        diagram->lead = subtree_route(layout.lead);
    } else {
        start_grid(diagram, bounded.width, height);
        grid_text(diagram, 1, 0, INK_FAINT, "the tree is empty");
    }
    grid_finish(diagram, options->utf8);
    subtree_free(layout.root);
    free(layout.figures.items);
}

void diagram_free(Diagram *diagram)
{
    free(diagram->cells);
    free(diagram->places.items);
    *diagram = (Diagram){0};
}
