/* Painting the arrows along the leaves, and saying which links are wrong. */
#include "diagram/layout.h"

enum {
    MAX_DETOUR_ROWS = 2,
    MAX_NOTES = 3
};

typedef struct {
    const Painter *painter;
    int32_t first_row, detour_rows;
    int32_t free_from[MAX_DETOUR_ROWS];
    bpt_word notes[MAX_NOTES];
    uint32_t faults;
} Links;

static void note(Links *links, bpt_word text, const Subtree *subtree)
{
    bool comes_first = subtree == links->painter->layout->selected;
    if (comes_first) {
        memmove(links->notes + 1, links->notes, (MAX_NOTES - 1) * sizeof text);
        links->notes[0] = text;
    } else if (links->faults < MAX_NOTES) {
        links->notes[links->faults] = text;
    }
    links->faults++;
}

/* With what the page is, if it is not in the tree. */
static bpt_word target_word(const DiagramOptions *options, bpt_link link)
{
    if (link.state != BPT_LINK_PAGE)
        return bpt_link_word(link);
    uint32_t cell =
        options->report ? bpt_pagemap_get(&options->report->map, link.page) : BPT_CELL_IN_TREE;
    if (cell & BPT_CELL_IN_TREE)
        return bpt_wordf("p%" PRIu64, link.page);
    return bpt_wordf("p%" PRIu64 " (%s)", link.page,
                     bpt_page_role(&options->image->format, link.page, cell));
}

static const Figure *bottom_figure(const Layout *layout, bpt_link link)
{
    for (size_t i = 0; link.state == BPT_LINK_PAGE && i < layout->figures.count; i++) {
        const Figure *figure = &layout->figures.items[i];
        if (!figure->hidden && figure->level + 1 == layout->levels &&
            bpt_link_is(figure->subtree->visit.link, link.page))
            return figure;
    }
    return NULL;
}

/* A wrong link leaves from under its leaf, and goes to where it really leads. */
static void paint_wrong_link(Links *links, const Figure *figure, bpt_link link)
{
    const Painter *painter = links->painter;
    Diagram *diagram = painter->diagram;
    const Figure *target = bottom_figure(painter->layout, link);
    bpt_word label =
        target || link.state != BPT_LINK_PAGE
            ? bpt_wordf("%s", target ? "" : RIGHT_ARROW " no page")
            : bpt_wordf(RIGHT_ARROW " %s", target_word(painter->layout->options, link).text);
    /* A footer starts beside the corner, so the arrow then ends on the corner itself. */
    int32_t from = painter->x + figure->x + figure->width - 1, bottom = bottom_of(painter, figure),
            to = target ? painter->x + target->x + !*footer_of(target).text : from + 1, lane = 0;
    int32_t left = from < to ? from : to, right = from + to - left + (int32_t)strlen(label.text);
    while (lane < MAX_DETOUR_ROWS && links->free_from[lane] > left)
        lane++;
    if (lane == MAX_DETOUR_ROWS || right > diagram->width ||
        figure->level + 1 < painter->layout->levels)
        return;
    int32_t y = links->first_row + lane;
    links->free_from[lane] = right + 1;
    links->detour_rows = lane < links->detour_rows ? links->detour_rows : lane + 1;
    grid_text(diagram, to, target ? bottom : y, INK_ERROR, target ? UP_ARROW : label.text);
    grid_line(diagram, from, bottom, from, y, INK_ERROR);
    grid_line(diagram, from, y, to, y, INK_ERROR);
    grid_line(diagram, to, y, to, target ? bottom : y, INK_ERROR);
}

static void paint_sibling(Links *links, const Figure *figure)
{
    const Painter *painter = links->painter;
    const Layout *layout = painter->layout;
    const Figure *beside = figure + 1;
    Subtree *subtree = figure->subtree, *next = NULL;
    bpt_link link = bpt_node_sibling(&subtree->visit.node, subtree->image->pages);
    int32_t x = painter->x + figure->x + figure->width, y = top_of(painter, figure) + 1;
    if (has_wrong_sibling(layout, subtree, &next)) {
        grid_text(painter->diagram, x, y, INK_ERROR, "X");
        if (link.state != BPT_LINK_NONE)
            paint_wrong_link(links, figure, link);
        note(links,
             bpt_wordf("X the sibling of p%" PRIu64 " is %s, but should be %s",
                       subtree->visit.link.page, target_word(layout->options, link).text,
                       next ? target_word(layout->options, next->visit.link).text : "none"),
             subtree);
    } else if (next && bpt_link_is(link, next->visit.link.page) && link.page) {
        bool reaches = beside < layout->figures.items + layout->figures.count &&
                       beside->subtree == next && beside->level == figure->level;
        int32_t end = reaches ? painter->x + beside->x - 1 : x + 1;
        grid_text(painter->diagram, end, y, INK_PAGE, RIGHT_ARROW);
        grid_line(painter->diagram, x, y, end, y, INK_PAGE);
    }
}

static void note_faults(Links *links, const Subtree *subtree)
{
    const DiagramOptions *options = links->painter->layout->options;
    const bpt_visit *visit = &subtree->visit;
    bpt_word above = subtree->parent ? bpt_wordf("p%" PRIu64, visit->parent) : bpt_wordf("none");
    if (visit->arrival != BPT_ARRIVED)
        note(links,
             bpt_wordf("x %s: %s",
                       subtree->parent ? bpt_wordf("child %u of %s", visit->index, above.text).text
                                       : "the root",
                       node_word(visit).text),
             subtree);
    if (has_wrong_parent(subtree))
        note(links,
             bpt_wordf(
                 "X the parent of p%" PRIu64 " is %s, but should be %s", visit->link.page,
                 target_word(options, bpt_node_parent(&visit->node, subtree->image->pages)).text,
                 above.text),
             subtree);
}

int32_t paint_links(const Painter *painter, int32_t row)
{
    const Layout *layout = painter->layout;
    Links links = {painter, row, .faults = 0};
    for (const Figure *figure = layout->figures.items;
         figure < layout->figures.items + layout->figures.count; figure++) {
        if (!figure->hidden)
            note_faults(&links, figure->subtree);
        if (!figure->hidden && subtree_is_leaf(figure->subtree))
            paint_sibling(&links, figure);
    }
    row += links.detour_rows;
    for (uint32_t i = 0; i < bpt_min(links.faults, MAX_NOTES); i++) {
        bpt_word *text = &links.notes[i];
        if (i + 1 == MAX_NOTES && links.faults > MAX_NOTES)
            bpt_append(text->text, sizeof text->text, "; and %u more", links.faults - MAX_NOTES);
        grid_text(painter->diagram, 1, row++, INK_ERROR, text->text);
    }
    return row;
}
