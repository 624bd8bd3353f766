/* Drawing the tree before the operation, after it, and as it should be. */
#include "bptcross/blame/blame.h"
#include "diagram/diagram.h"

enum {
    COLUMNS = 100,
    ROWS_FOR_EACH_LEVEL = 4,
    ROWS_FOR_KEYS_AND_NOTES = 7
};

typedef struct {
    Tree *before, *tree;
} Change;

static bool has_changed(const void *context, uint64_t page)
{
    const Change *change = context;
    return page_differs(change->before, change->tree, page);
}

/* Around the faulty page, or around the operation's key if that page is not in this tree. */
static void draw_moment(Text *page, Analysis *analysis, size_t moment, const Op *op)
{
    Tree *tree = &analysis->trees[moment];
    Diagram diagram = {0};
    DiagramOptions options = {
        &tree->image,
        COLUMNS,
        (int32_t)tree->report.height * ROWS_FOR_EACH_LEVEL + ROWS_FOR_KEYS_AND_NOTES,
        .utf8 = true,
        .centre = route_to_key(&tree->image, key_of_number(tree->format.key_type, op->key)),
        .report = &tree->report,
        .parent_map = &tree->parents,
        .has_changed = has_changed,
        .context = &(Change){&analysis->trees[BEFORE], tree}};
    if (analysis->has_wrong_step &&
        route_to_page(&tree->image, &tree->parents, analysis->wrong_step.page, &options.centre) &&
        moment == AFTER)
        options.selected = &options.centre;
    diagram_draw(&diagram, &options);
    diagram_to_svg(&diagram, page);
    diagram_free(&diagram);
}

void add_drawings(Text *page, const Failure *failure, Analysis *analysis)
{
    static const char *const titles[MOMENTS] = {"Before", "After", "As it should be"};
    if (!analysis->has_plan && !analysis->trees[RIGHT].exists)
        return;
    for (size_t i = 0; i < MOMENTS; i++) {
        if (i == AFTER ? !analysis->has_plan : i == RIGHT && !analysis->trees[RIGHT].exists)
            continue;
        text_add(page, "<h3>%s</h3>\n", titles[i]);
        if (i == RIGHT)
            text_add(page, "<p>This is the reference's result from the same table. Another split "
                           "point, neighbour or free page can be just as right.</p>\n");
        if (analysis->trees[i].exists)
            draw_moment(page, analysis, i, last_op(failure));
        text_add(page, "%s\n", analysis->trees[i].exists ? "" : "<p>There is no tree.</p>");
    }
}
