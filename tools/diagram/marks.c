/* What is wrong with a node of the drawing, or new about it. */
#include "diagram/layout.h"

/* From the weakest to the strongest. */
static const Mark marks[] = {
    {0, INK_PLAIN}, {'?', INK_WARNING}, {'*', INK_CHANGED}, {':', INK_ERROR}, {'!', INK_ERROR}};
enum {
    RANK_NONE,
    RANK_WARNING,
    RANK_CHANGED,
    RANK_ERROR_BELOW,
    RANK_ERROR
};

static uint32_t rank_of(const Layout *layout, bpt_link link, bool is_folded)
{
    const DiagramOptions *options = layout->options;
    if (link.state != BPT_LINK_PAGE)
        return RANK_ERROR;
    uint32_t cell = options->report ? bpt_pagemap_get(&options->report->map, link.page) : 0;
    if (cell & BPT_CELL_ERROR)
        return RANK_ERROR;
    if (is_folded && options->parent_map &&
        bpt_pagemap_get(&options->parent_map->error_below, link.page))
        return RANK_ERROR_BELOW;
    if (options->has_changed && options->has_changed(options->context, link.page))
        return RANK_CHANGED;
    return cell & BPT_CELL_WARNING ? RANK_WARNING : RANK_NONE;
}

static uint32_t rank_of_child(const Layout *layout, const Subtree *subtree, uint32_t index)
{
    return rank_of(layout, bpt_node_child(&subtree->visit.node, index, subtree->image->pages),
                   true);
}

uint32_t most_notable_child(const Layout *layout, const Subtree *subtree, uint32_t first,
                            uint32_t count)
{
    uint32_t best = first, best_rank = RANK_WARNING;
    for (uint32_t i = first; i < first + count; i++) {
        uint32_t rank = rank_of_child(layout, subtree, i);
        best = rank > best_rank ? i : best;
        best_rank = rank > best_rank ? rank : best_rank;
    }
    return best;
}

static Mark mark_of_children(const Layout *layout, const Subtree *parent, uint32_t first,
                             uint32_t count)
{
    uint32_t rank = rank_of_child(layout, parent, most_notable_child(layout, parent, first, count));
    return marks[rank == RANK_ERROR ? RANK_ERROR_BELOW : rank == RANK_WARNING ? RANK_NONE : rank];
}

Mark mark_of(const Layout *layout, const Figure *figure)
{
    const Subtree *subtree = figure->subtree;
    if (figure->hidden)
        return mark_of_children(layout, subtree->parent, subtree->visit.index, figure->hidden);
    if (subtree->visit.arrival != BPT_ARRIVED)
        return (Mark){'x', INK_ERROR};
    return marks[rank_of(layout, subtree->visit.link, figure->below == 0)];
}

bool has_wrong_parent(const Subtree *subtree)
{
    const bpt_visit *visit = &subtree->visit;
    return visit->arrival == BPT_ARRIVED && bpt_has(subtree->image->format.parent) &&
           !bpt_link_is(bpt_node_parent(&visit->node, subtree->image->pages), visit->parent);
}

bool has_wrong_sibling(const Layout *layout, Subtree *subtree, Subtree **next)
{
    const bpt_report *report = layout->options->report;
    *next = subtree_beside(subtree, true, BPT_MAX_HEIGHT);
    bool is_only_a_part = report && report->counts[BPT_POINTER_STALE_ROOT];
    if (subtree->visit.node.cut || (*next ? !subtree_is_leaf(*next) : is_only_a_part))
        return false;
    return !bpt_link_is(bpt_node_sibling(&subtree->visit.node, subtree->image->pages),
                        *next ? (*next)->visit.link.page : 0);
}

bool key_is_faulty(const bpt_report *report, const bpt_finding *findings, size_t count,
                   const bpt_visit *visit, uint32_t index)
{
    int32_t byte = (int32_t)bpt_column_at(visit->node.layout->keys, index);
    if (!(bpt_pagemap_get(&report->map, visit->link.page) & BPT_CELL_ERROR))
        return false;
    for (const bpt_finding *finding = findings; finding < findings + count; finding++)
        if (finding->page == visit->link.page &&
            (finding->byte == byte || (visit->node.is_leaf && finding->slot == (int32_t)index)) &&
            bpt_problem_of(finding->code)->severity == BPT_ERROR)
            return true;
    return false;
}
