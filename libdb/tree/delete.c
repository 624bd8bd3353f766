/* Deletion, merges and redistribution. */
#include "format/deleted.h"
#include "format/has.h"
#include "format/members.h"
#include "tree/engine.h"

/* A needy node at some depth, with its parent and one of its neighbours. */
typedef struct {
    bpt_open_node node, parent, neighbour;
    bool neighbour_is_left;
    bool above_leaves;
    uint32_t separator_index;
} Neighbours;

static bpt_open_node *left_of(Neighbours *nodes)
{
    return nodes->neighbour_is_left ? &nodes->neighbour : &nodes->node;
}

static bpt_open_node *right_of(Neighbours *nodes)
{
    return nodes->neighbour_is_left ? &nodes->node : &nodes->neighbour;
}

static bpt_pair pair_of(Neighbours *nodes)
{
    return (bpt_pair){&left_of(nodes)->draft, &right_of(nodes)->draft,
                      bpt_node_key(&nodes->parent.draft.node, nodes->separator_index)};
}

static bpt_event event_of(const Neighbours *nodes, bpt_event_kind kind, uint32_t moved,
                          bpt_key separator)
{
    return (bpt_event){kind,
                       nodes->node.page,
                       nodes->neighbour.page,
                       nodes->node.draft.node.is_leaf,
                       nodes->neighbour_is_left,
                       moved,
                       separator};
}

static bpt_status merge(bpt_table *table, Neighbours *nodes, bpt_error *error)
{
    bpt_open_node *left = left_of(nodes), *right = right_of(nodes);
    bpt_pair pair = pair_of(nodes);
    uint32_t kept = left->draft.node.count, moved = right->draft.node.count;
    bpt_pair_merge(&pair);
    if (left->draft.node.is_leaf) {
        bpt_spot_put(table->format->sibling, left->draft.bytes,
                     bpt_spot_get(table->format->sibling, right->draft.bytes));
        BPT_TRY(bpt_engine_link_back(table, left, error));
    } else {
        BPT_TRY(bpt_engine_adopt(table, left, nodes->above_leaves, kept + 1, moved + 1, right->page,
                                 error));
    }
    bpt_internal_remove(&nodes->parent.draft, nodes->separator_index, nodes->separator_index + 1);
    bpt_engine_trace(table, event_of(nodes, BPT_EVENT_MERGE, moved, pair.separator));
    return bpt_engine_release(table, right->page, error);
}

static bpt_status borrow(bpt_table *table, Neighbours *nodes, bpt_error *error)
{
    const bpt_node *node = &nodes->node.draft.node;
    bpt_pair pair = pair_of(nodes);
    uint32_t moved = bpt_pair_refill(&table->rules, &pair, !nodes->neighbour_is_left);
    if (moved == 0)
        return BPT_OK;
    bpt_draft_set_key(&nodes->parent.draft, nodes->separator_index, pair.separator);
    bpt_engine_trace(table, event_of(nodes, BPT_EVENT_BORROW, moved, pair.separator));
    if (node->is_leaf)
        return BPT_OK;
    return bpt_engine_adopt(table, &nodes->node, nodes->above_leaves,
                            nodes->neighbour_is_left ? 0 : node->count + 1 - moved, moved,
                            nodes->neighbour.page, error);
}

static bpt_status open_neighbour(bpt_table *table, uint32_t depth, bool left, Neighbours *nodes,
                                 bpt_error *error)
{
    uint32_t index = table->steps[depth - 1].index;
    nodes->neighbour_is_left = left;
    nodes->separator_index = index - left;
    BPT_TRY(bpt_engine_open_neighbour(table, depth, left ? index - 1 : index + 1, &nodes->neighbour,
                                      error));
    const bpt_node *first = &left_of(nodes)->draft.node;
    if (first->is_leaf &&
        !bpt_link_is(bpt_node_sibling(first, table->pager.pages), right_of(nodes)->page))
        return bpt_engine_damaged(table, left_of(nodes)->page, "its sibling is not the next leaf",
                                  error);
    return BPT_OK;
}

static bpt_status merge_or_borrow(bpt_table *table, uint32_t depth, Neighbours *nodes,
                                  bpt_error *error)
{
    BPT_TRY(open_neighbour(table, depth, table->steps[depth - 1].index > 0, nodes, error));
    bpt_pair pair = pair_of(nodes);
    return bpt_pair_fits_one(&table->rules, &pair) ? merge(table, nodes, error)
                                                   : borrow(table, nodes, error);
}

/* BadgerDB's order: borrow from the right, else from the left, else merge likewise. */
static bpt_status borrow_or_merge(bpt_table *table, uint32_t depth, Neighbours *nodes,
                                  bpt_error *error)
{
    uint32_t index = table->steps[depth - 1].index;
    uint32_t fewest =
        nodes->node.draft.node.is_leaf ? table->rules.fewest.leaf : table->rules.fewest.internal;
    bool exists[] = {index<nodes->parent.draft.node.count, index> 0};
    for (size_t left = 0; left < BPT_COUNT(exists); left++) {
        if (!exists[left])
            continue;
        BPT_TRY(open_neighbour(table, depth, left, nodes, error));
        if (nodes->neighbour.draft.node.count > fewest)
            return borrow(table, nodes, error);
    }
    BPT_TRY(open_neighbour(table, depth, !exists[0], nodes, error));
    return merge(table, nodes, error);
}

/* An index that does not record its root's kind can only have a leaf for a root at page 2. */
static bool may_be_root(const bpt_table *table, uint64_t child)
{
    const bpt_format *format = table->format;
    if (!bpt_has_meta_page(format) || table->depth > 2 || bpt_records_root_kind(format))
        return true;
    return !format->root_never_leaf && child == 2;
}

static bpt_status drop_empty_root(bpt_table *table, const bpt_open_node *root, bpt_error *error)
{
    const bpt_node *node = &root->draft.node;
    uint64_t child = node->is_leaf ? 0 : bpt_node_child(node, 0, 0).page;
    if (node->count > 0 ||
        (node->is_leaf ? bpt_has_meta_page(table->format) : !may_be_root(table, child)))
        return BPT_OK;
    if (child)
        BPT_TRY(bpt_engine_adopt(table, &(bpt_open_node){0, root->draft}, table->depth == 2, 0, 1,
                                 root->page, error));
    bpt_engine_trace(table,
                     (bpt_event){BPT_EVENT_COLLAPSE, child, root->page, .is_leaf = node->is_leaf});
    BPT_TRY(bpt_engine_set_root(table, child, table->depth - 1, error));
    return bpt_engine_release(table, root->page, error);
}

static bpt_status rebalance(bpt_table *table, bpt_open_node leaf, bpt_error *error)
{
    Neighbours nodes = {.node = leaf};
    for (uint32_t depth = table->depth - 1; depth > 0; depth--) {
        if (!bpt_needs_refill(&table->rules, &nodes.node.draft.node))
            return BPT_OK;
        BPT_TRY(bpt_engine_open(table, depth - 1, &nodes.parent, error));
        nodes.above_leaves = depth + 2 == table->depth;
        uint32_t keys = nodes.parent.draft.node.count;
        if (keys > 0) { /* other writers leave parents with an only child */
            BPT_TRY((bpt_borrows_first(table->format) ? borrow_or_merge : merge_or_borrow)(
                table, depth, &nodes, error));
            if (nodes.parent.draft.node.count == keys)
                return BPT_OK;
        }
        nodes.node = nodes.parent;
    }
    return drop_empty_root(table, &nodes.node, error);
}

static bpt_status delete_key(bpt_table *table, bpt_key key, bpt_error *error)
{
    bpt_open_node leaf;
    BPT_TRY(bpt_engine_begin(table, error));
    BPT_TRY(bpt_engine_descend(table, BPT_SEEK_KEY, key, error));
    if (!table->found)
        return bpt_fail(error, BPT_NOT_FOUND, "there is no key %s",
                        bpt_key_word(table->format->key_type, key).text);
    BPT_TRY(bpt_layout_allows(table->format, table->depth, error));
    BPT_TRY(bpt_engine_open(table, table->depth - 1, &leaf, error));
    uint32_t index = table->steps[table->depth - 1].index;
    if (bpt_has_deletion_flags(table->format)) {
        bpt_set_deleted(table->format, leaf.draft.bytes, index, true);
        return BPT_OK;
    }
    bpt_leaf_remove(&leaf.draft, index);
    return rebalance(table, leaf, error);
}

bpt_status bpt_delete(bpt_table *table, bpt_key key, bpt_error *error)
{
    return bpt_engine_finish(table, delete_key(table, key, error), error);
}
