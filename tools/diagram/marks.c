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

static uint32_t rank_of(const Plan *plan, bpt_link link, bool is_folded)
{
    const DiagramOptions *options = plan->options;
    if (link.state != BPT_LINK_PAGE)
        return RANK_ERROR;
    uint32_t cell = options->report ? bpt_pagemap_get(&options->report->map, link.page) : 0;
    if (cell & BPT_CELL_ERROR)
        return RANK_ERROR;
    if (is_folded && options->lineage &&
        bpt_pagemap_get(&options->lineage->trouble_below, link.page))
        return RANK_ERROR_BELOW;
    if (options->has_changed && options->has_changed(options->context, link.page))
        return RANK_CHANGED;
    return cell & BPT_CELL_WARNING ? RANK_WARNING : RANK_NONE;
}

static uint32_t rank_of_child(const Plan *plan, const Twig *twig, uint32_t index)
{
    return rank_of(plan, bpt_node_child(&twig->visit.node, index, twig->image->pages), true);
}

uint32_t most_notable_child(const Plan *plan, const Twig *twig, uint32_t first, uint32_t count)
{
    uint32_t best = first, best_rank = RANK_WARNING;
    for (uint32_t i = first; i < first + count; i++) {
        uint32_t rank = rank_of_child(plan, twig, i);
        best = rank > best_rank ? i : best;
        best_rank = rank > best_rank ? rank : best_rank;
    }
    return best;
}

static Mark mark_of_children(const Plan *plan, const Twig *parent, uint32_t first, uint32_t count)
{
    uint32_t rank = rank_of_child(plan, parent, most_notable_child(plan, parent, first, count));
    return marks[rank == RANK_ERROR ? RANK_ERROR_BELOW : rank == RANK_WARNING ? RANK_NONE : rank];
}

Mark mark_of(const Plan *plan, const Figure *figure)
{
    const Twig *twig = figure->twig;
    if (figure->hidden)
        return mark_of_children(plan, twig->parent, twig->visit.index, figure->hidden);
    if (twig->visit.arrival != BPT_ARRIVED)
        return (Mark){'x', INK_ERROR};
    return marks[rank_of(plan, twig->visit.link, figure->below == 0)];
}

bool has_wrong_parent(const Twig *twig)
{
    const bpt_visit *visit = &twig->visit;
    return visit->arrival == BPT_ARRIVED && bpt_has(twig->image->format.parent) &&
           !bpt_link_is(bpt_node_parent(&visit->node, twig->image->pages), visit->parent);
}

bool has_wrong_sibling(const Plan *plan, Twig *twig, Twig **next)
{
    const bpt_report *report = plan->options->report;
    *next = twig_beside(twig, true, BPT_MAX_HEIGHT);
    bool is_only_a_part = report && report->counts[BPT_POINTER_STALE_ROOT];
    if (twig->visit.node.cut || (*next ? !twig_is_leaf(*next) : is_only_a_part))
        return false;
    return !bpt_link_is(bpt_node_sibling(&twig->visit.node, twig->image->pages),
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
