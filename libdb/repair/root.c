/* Looking among the pages for the root that the header fails to name. */
#include "repair/salvage.h"

enum {
    MAX_CANDIDATES = 64
};

typedef struct {
    uint64_t page, pages_in_file;
    uint64_t records, leaves, faults, first_leaf;
    bool is_leaf, links_on, chain_breaks;
    bpt_link next;
} Candidate;

/* A child that names another parent does not count, so a stale root gets nothing from the live
 * tree. */
static bool names_another_parent(const bpt_visit *visit, uint64_t pages)
{
    bpt_link parent = bpt_node_parent(&visit->node, pages);
    return parent.state != BPT_LINK_NONE && !bpt_link_is(parent, visit->parent);
}

static bpt_step weigh_visit(void *context, const bpt_visit *visit)
{
    Candidate *candidate = context;
    const bpt_node *node = &visit->node;
    if (visit->arrival != BPT_ARRIVED || names_another_parent(visit, candidate->pages_in_file)) {
        candidate->faults++;
        return BPT_WALK_PAST;
    }
    if (node->is_leaf) {
        candidate->is_leaf = visit->depth == 0;
        candidate->chain_breaks |=
            candidate->leaves && !bpt_link_is(candidate->next, visit->link.page);
        candidate->next = bpt_node_sibling(node, candidate->pages_in_file);
        candidate->links_on = candidate->next.state != BPT_LINK_NONE;
        candidate->records += node->count;
        candidate->first_leaf = candidate->leaves++ ? candidate->first_leaf : visit->link.page;
    }
    return BPT_WALK_INTO;
}

static bool is_better(const Candidate *a, const Candidate *b)
{
    return a->leaves != b->leaves ? a->leaves > b->leaves : a->records > b->records;
}

const bpt_leaf *bpt_oldest_leaf(const bpt_salvage *salvage)
{
    const bpt_leaf *oldest = NULL;
    for (size_t i = 0; i < salvage->leaves.count; i++) {
        const bpt_leaf *leaf = &salvage->leaves.items[i];
        if (leaf->standing != LEAF_UNUSED && !leaf->may_be_old &&
            (!oldest || leaf->page < oldest->page))
            oldest = leaf;
    }
    return oldest;
}

/* With no parent fields to go by, only a flawless tree that spans the whole chain will do. */
static bool is_credible(const bpt_salvage *salvage, const Candidate *candidate)
{
    /* The last leaf of a chain does not explain those that lead to it. */
    bool is_in_chain =
        candidate->links_on || bpt_marks_of(salvage, candidate->page) & MARK_LINKED_TO;
    if (bpt_has(salvage->image->format.parent))
        return !(candidate->is_leaf && is_in_chain);
    const bpt_leaf *oldest = bpt_oldest_leaf(salvage);
    return !candidate->faults && !candidate->chain_breaks && !candidate->links_on && oldest &&
           candidate->first_leaf <= oldest->page;
}

typedef enum {
    TOPMOST_INTERNAL, /* that no other node outside the tree points to */
    OTHER_INTERNAL,   /* an old root may still point to the true one */
    LONE_LEAF,
    CANDIDATE_KINDS
} CandidateKind;

static CandidateKind kind_of(const bpt_salvage *salvage, uint64_t page)
{
    uint32_t marks = bpt_marks_of(salvage, page);
    if (bpt_cell_kind(bpt_cell_of(salvage, page)) == BPT_PAGE_INTERNAL)
        return marks & MARK_LINKED_TO ? OTHER_INTERNAL : TOPMOST_INTERNAL;
    /* The last page of a lost free list has no parent either, but the one before names it. */
    return marks & MARK_WAS_INTERNAL ? CANDIDATE_KINDS : LONE_LEAF;
}

static bpt_status find_best(bpt_salvage *salvage, CandidateKind kind, Candidate *best,
                            bpt_error *error)
{
    uint32_t tried = 0;
    for (size_t i = 0; i < salvage->parentless.count && tried < MAX_CANDIDATES; i++) {
        Candidate candidate = {salvage->parentless.items[i], salvage->image->pages, .records = 0};
        if (kind_of(salvage, candidate.page) != kind)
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
    return named == 0 || !(bpt_marks_of(salvage, named) & MARK_WAS_INTERNAL) ||
           bpt_cell_of(salvage, named) & BPT_CELL_FREE;
}

bpt_status bpt_recover_root(bpt_salvage *salvage, bpt_error *error)
{
    Candidate best = {0};
    if (!root_is_in_doubt(salvage))
        return BPT_OK;
    for (CandidateKind kind = 0; kind < (best.records ? LONE_LEAF : CANDIDATE_KINDS); kind++)
        BPT_TRY(find_best(salvage, kind, &best, error));
    if (!should_adopt(salvage, &best))
        return BPT_OK;
    for (size_t i = 0; i < salvage->leaves.count; i++)
        if (salvage->leaves.items[i].standing == LEAF_LIVE)
            bpt_cell_mark(&salvage->marks, salvage->leaves.items[i].page, MARK_FIRST_ROOT);
    salvage->root = best.page;
    return bpt_take_inventory(salvage, error);
}
