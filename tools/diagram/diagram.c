/* A drawing as a whole: fitting it to its rows, and saying what it leaves out. */
#include "diagram/layout.h"

enum {
    MAX_HEIGHT = (DIAGRAM_LEVEL_ROWS + 1) * BPT_MAX_HEIGHT + 32
};

static void paint_ancestors(const Easel *easel)
{
    const Twig *top = easel->plan->top;
    size_t room = bpt_min((size_t)easel->diagram->width, sizeof(bpt_word)) * 2 / 3;
    bpt_word path = {""};
    const Twig *above = top->parent;
    for (; above && strlen(path.text) < room; above = above->parent)
        path = bpt_wordf("p%" PRIu64 "%s%s", above->visit.link.page, *path.text ? " > " : "",
                         path.text);
    path = bpt_wordf("under %s%s", above ? ".. > " : "", path.text);
    int32_t length = (int32_t)strlen(path.text), last = easel->diagram->width - length,
            x = easel->x + inlet_of(easel->plan, easel->plan->figures.items) - length / 2;
    x = x > last ? last : x;
    grid_text(easel->diagram, x < 0 ? 0 : x, 0, INK_FAINT, path.text);
}

static bpt_word totals_word(const Plan *plan)
{
    const bpt_report *report = plan->options->report;
    uint64_t drawn = 0, leaves = 0;
    for (size_t i = 0; i < plan->figures.count; i++)
        drawn += !plan->figures.items[i].hidden &&
                 plan->figures.items[i].twig->visit.arrival == BPT_ARRIVED;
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
static int32_t paint(Diagram *diagram, const Plan *plan, int32_t height)
{
    const DiagramOptions *options = plan->options;
    int32_t spare = options->width - plan->width;
    Easel easel = {plan, diagram, spare > 0 ? spare / 2 : 0, plan->top != plan->root};
    start_grid(diagram, options->width, height);
    if (plan->top != plan->root)
        paint_ancestors(&easel);
    paint_figures(&easel);
    int32_t boxes_end = bottom_of(&easel, &plan->figures.items[plan->figures.count - 1]) + 1,
            row = paint_links(&easel, boxes_end);
    bpt_word totals = plan->is_whole ? (bpt_word){""} : totals_word(plan);
    grid_text(diagram, 1, row, INK_FAINT, totals.text);
    return easel.y + row - boxes_end + (*totals.text != '\0');
}

static Twig *find_lead(const Plan *plan)
{
    const Route *trail = &plan->options->trail;
    Route centre = twig_route(plan->centre);
    Twig *end = route_starts_with(trail, &centre) ? twig_at(plan->root, trail) : plan->centre;
    while (twig_fanout(end) > 0)
        end = twig_child(end, most_notable_child(plan, end, 0, twig_fanout(end)));
    return end;
}

static void fit_and_paint(Diagram *diagram, Plan *plan, int32_t height)
{
    choose_figures(plan, height);
    int32_t extra = paint(diagram, plan, height), least = DIAGRAM_LEVEL_ROWS * plan->levels;
    if (plan->level_rows * (plan->levels - 1) + plan->rows + 2 + extra <= height)
        return;
    /* Notes get the rows that boxes can spare, but never a whole level. */
    int32_t most = height - (plan->top != plan->root), rest = height - extra;
    choose_figures(plan, rest > least ? rest : least < most ? least : most);
    paint(diagram, plan, height);
}

void diagram_draw(Diagram *diagram, const DiagramOptions *options)
{
    DiagramOptions bounded = *options;
    int32_t height = options->height < MAX_HEIGHT ? options->height : MAX_HEIGHT;
    bounded.width = options->width < DIAGRAM_MAX_WIDTH ? options->width : DIAGRAM_MAX_WIDTH;
    Plan plan = {&bounded, twig_root(options->image), .top = NULL};
    if (plan.root) {
        plan.centre = twig_at(plan.root, &options->centre);
        plan.selected = options->selected ? twig_at(plan.root, options->selected) : NULL;
        plan.lead = find_lead(&plan);
        fit_and_paint(diagram, &plan, height);
        diagram->lead = twig_route(plan.lead);
    } else {
        start_grid(diagram, bounded.width, height);
        grid_text(diagram, 1, 0, INK_FAINT, "the tree is empty");
    }
    grid_finish(diagram, options->utf8);
    twig_free(plan.root);
    free(plan.figures.items);
}

void diagram_free(Diagram *diagram)
{
    free(diagram->cells);
    free(diagram->places.items);
    *diagram = (Diagram){0};
}
