/* Looking among the pages for the root that the header fails to name. */
#include "repair/salvage.h"

enum {
    MAX_CANDIDATES = 64
};

typedef struct {
    uint64_t page, pages_in_file;
    uint64_t records, leaves, faults, first_leaf;
    bool is_leaf, links_on;
} Candidate;

/* Only children that name their parent count, so a stale root gets nothing from the live tree. */
static bpt_step weigh_visit(void *context, const bpt_visit *visit)
{
    Candidate *candidate = context;
    const bpt_node *node = &visit->node;
    if (visit->arrival != BPT_ARRIVED ||
        (bpt_has(node->format->parent) &&
         !bpt_link_is(bpt_node_parent(node, candidate->pages_in_file), visit->parent))) {
        candidate->faults++;
        return BPT_WALK_PAST;
    }
    if (node->is_leaf) {
        candidate->is_leaf = visit->depth == 0;
        candidate->links_on =
            bpt_node_sibling(node, candidate->pages_in_file).state != BPT_LINK_NONE;
        candidate->records += node->count;
        candidate->first_leaf = candidate->leaves++ ? candidate->first_leaf : visit->link.page;
    }
    return BPT_WALK_INTO;
}

static bool is_better(const Candidate *a, const Candidate *b)
{
    return a->leaves != b->leaves ? a->leaves > b->leaves : a->records > b->records;
}

/* With no parent fields to go by, only a flawless tree that spans the whole chain will do. */
static bool is_credible(const bpt_salvage *salvage, const Candidate *candidate)
{
    if (bpt_has(salvage->image->format.parent))
        return !(candidate->is_leaf && candidate->links_on);
    const bpt_leaf *oldest = bpt_oldest_leaf(salvage);
    return !candidate->faults && !candidate->links_on && oldest &&
           candidate->first_leaf <= oldest->page;
}

static bpt_status find_best(bpt_salvage *salvage, bpt_page_kind kind, Candidate *best,
                            bpt_error *error)
{
    uint32_t tried = 0;
    for (size_t i = 0; i < salvage->parentless.count && tried < MAX_CANDIDATES; i++) {
        Candidate candidate = {salvage->parentless.items[i], salvage->image->pages, .records = 0};
        /* The last page of a lost free list has no parent either, but the one before names it. */
        bool was_free = kind == BPT_PAGE_LEAF &&
                        bpt_pagemap_get(&salvage->marks, candidate.page) & MARK_NAMED_AS_PARENT;
        if (bpt_cell_kind(bpt_pagemap_get(&salvage->check.map, candidate.page)) != kind || was_free)
            continue;
        tried++;
        BPT_TRY(bpt_walk(salvage->image, &(bpt_walk_options){.root = candidate.page}, weigh_visit,
                         &candidate, error));
        if (is_credible(salvage, &candidate) && is_better(&candidate, best))
            *best = candidate;
    }
    return BPT_OK;
}

static bool should_adopt(const bpt_salvage *salvage, const Candidate *best)
{
    const bpt_report *check = &salvage->check;
    if (best->records <= check->records)
        return false;
    if (check->tree_pages > 0)
        return !best->is_leaf || check->counts[BPT_FREELIST_IN_TREE];
    if (!check->whole)
        return !best->is_leaf || bpt_has(salvage->image->format.parent) || check->stray_leaves == 1;
    /* A sound header says that the table is empty. Deleting leaves no whole tree behind. */
    return best->faults == 0 && !best->links_on &&
           (best->is_leaf ? best->records > 1 && check->stray_leaves == 1 : best->leaves > 1);
}

static bool root_is_in_doubt(const bpt_salvage *salvage)
{
    const bpt_report *check = &salvage->check;
    uint64_t named = salvage->header.root.page;
    if (check->tree_pages > 0)
        return check->counts[BPT_PARENT_OF_ROOT] || check->counts[BPT_POINTER_ROOT] ||
               check->counts[BPT_POINTER_STALE_ROOT] || check->counts[BPT_FREELIST_IN_TREE] ||
               check->counts[BPT_SIBLING_STRAY];
    /* Cut-off nodes that call the unreadable page their parent show that the header is right. */
    return named == 0 || !(bpt_pagemap_get(&salvage->marks, named) & MARK_NAMED_AS_PARENT) ||
           bpt_pagemap_get(&check->map, named) & BPT_CELL_FREE;
}

bpt_status bpt_recover_root(bpt_salvage *salvage, bpt_error *error)
{
    Candidate best = {0};
    if (!root_is_in_doubt(salvage))
        return BPT_OK;
    BPT_TRY(find_best(salvage, BPT_PAGE_INTERNAL, &best, error));
    if (best.records == 0)
        BPT_TRY(find_best(salvage, BPT_PAGE_LEAF, &best, error));
    if (!should_adopt(salvage, &best))
        return BPT_OK;
    for (size_t i = 0; i < salvage->leaves.count; i++)
        if (salvage->leaves.items[i].standing == LEAF_LIVE)
            bpt_cell_mark(&salvage->marks, salvage->leaves.items[i].page, MARK_FIRST_ROOT);
    salvage->root = best.page;
    return bpt_take_inventory(salvage, error);
}
