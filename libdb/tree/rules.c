/* The thresholds and the moves of splits, merges and redistribution. */
#include "tree/rules.h"
#include "format/has.h"

static uint32_t safe_order(uint32_t order, const bpt_node_layout *layout,
                           const bpt_node_members *members)
{
    /* An engine that looks for an end mark must find it inside the page. */
    uint32_t room = layout->capacity - (members->declared && !bpt_has(layout->count));
    return (uint32_t)bpt_max(
        2, bpt_min(bpt_min(order, room), members->known_keys ? members->known_keys : room));
}

bpt_status bpt_rules_init(bpt_rules *rules, const bpt_format *format, bpt_orders orders,
                          bpt_merge_policy merge, bpt_error *error)
{
    bool slotted = bpt_has_slots(format);
    bpt_orders limit = {slotted ? BPT_MAX_SLOTS : format->leaf.capacity, format->internal.capacity};
    if (orders.leaf == 1 || orders.leaf > limit.leaf || orders.internal == 1 ||
        orders.internal > limit.internal)
        return bpt_fail(error, BPT_INVALID,
                        "in this format the leaf order is 2 to %u, and the internal order 2 to %u",
                        limit.leaf, limit.internal);
    rules->most = (bpt_orders){orders.leaf ? orders.leaf : limit.leaf,
                               orders.internal ? orders.internal : limit.internal};
    rules->most.leaf = safe_order(rules->most.leaf, &format->leaf, &format->members[1]);
    rules->most.internal = safe_order(rules->most.internal, &format->internal, &format->members[0]);
    rules->fewest = (bpt_orders){(rules->most.leaf + 1) / 2, rules->most.internal / 2};
    if (slotted && !orders.leaf) /* free space alone decides */
        rules->fewest.leaf = rules->most.leaf;
    if (merge == BPT_MERGE_DELAYED ||
        (merge == BPT_MERGE_DEFAULT && bpt_usual_merge_policy(format) == BPT_MERGE_DELAYED))
        rules->fewest = (bpt_orders){1, 1};
    return BPT_OK;
}

bool bpt_leaf_has_room(const bpt_rules *rules, const bpt_node *leaf, size_t value_size)
{
    return leaf->count < rules->most.leaf &&
           bpt_entry_cost(leaf->format, value_size) <= bpt_leaf_room(leaf);
}

bool bpt_needs_refill(const bpt_rules *rules, const bpt_node *node)
{
    if (!node->is_leaf)
        return node->count < rules->fewest.internal;
    return node->count < rules->fewest.leaf &&
           (!bpt_is_slotted_leaf(node) || bpt_leaf_room(node) >= BPT_MERGE_FREE_SPACE);
}

bool bpt_pair_fits_one(const bpt_rules *rules, const bpt_pair *pair)
{
    const bpt_node *left = &pair->left->node, *right = &pair->right->node;
    if (!left->is_leaf)
        return left->count + right->count < rules->most.internal;
    if (left->count == 0 || right->count == 0)
        return true;
    bool bytes_fit = !bpt_is_slotted_leaf(left) || bpt_leaf_room(left) + bpt_leaf_room(right) >=
                                                       BPT_TABLE_PAGE - left->format->body;
    return bytes_fit && left->count + right->count <= rules->most.leaf;
}

static uint64_t child_page(const bpt_node *node, uint32_t index)
{
    return bpt_node_child(node, index, 0).page;
}

void bpt_pair_merge(bpt_pair *pair)
{
    const bpt_node *right = &pair->right->node;
    bpt_draft *left = pair->left;
    for (uint32_t i = 0; right->is_leaf && i < right->count; i++) {
        bpt_entry entry = bpt_leaf_entry(right, i);
        bpt_leaf_insert(left, left->node.count, &entry);
    }
    for (uint32_t i = 0; !right->is_leaf && i <= right->count; i++)
        bpt_internal_insert(left, left->node.count,
                            i ? bpt_node_key(right, i - 1) : pair->separator, left->node.count + 1,
                            child_page(right, i));
    bpt_draft_clear(pair->right);
}

static bool move_record(const bpt_rules *rules, bpt_pair *pair, bool into_left)
{
    bpt_draft *from = into_left ? pair->right : pair->left,
              *to = into_left ? pair->left : pair->right;
    uint32_t index = into_left ? 0 : from->node.count - 1;
    bpt_entry entry = bpt_leaf_entry(&from->node, index);
    if (!bpt_leaf_has_room(rules, &to->node, entry.value.size))
        return false;
    bpt_leaf_insert(to, into_left ? to->node.count : 0, &entry);
    bpt_leaf_remove(from, index);
    pair->separator = bpt_node_key(&pair->right->node, 0);
    return true;
}

static void rotate(bpt_pair *pair, bool into_left)
{
    bpt_draft *left = pair->left, *right = pair->right;
    uint32_t end = left->node.count;
    if (into_left) {
        bpt_internal_insert(left, end, pair->separator, end + 1, child_page(&right->node, 0));
        pair->separator = bpt_node_key(&right->node, 0);
        bpt_internal_remove(right, 0, 0);
    } else {
        bpt_internal_insert(right, 0, pair->separator, 0, child_page(&left->node, end));
        pair->separator = bpt_node_key(&left->node, end - 1);
        bpt_internal_remove(left, end - 1, end);
    }
}

uint32_t bpt_pair_refill(const bpt_rules *rules, bpt_pair *pair, bool into_left)
{
    const bpt_node *needy = into_left ? &pair->left->node : &pair->right->node;
    const bpt_node *donor = into_left ? &pair->right->node : &pair->left->node;
    uint32_t moved = 0;
    for (; bpt_needs_refill(rules, needy) && donor->count > 1; moved++) {
        /* With tiny values or sparse pages both can be needy; then they share evenly. */
        if (donor->count <= needy->count + 1 &&
            (!bpt_is_slotted_leaf(donor) || bpt_needs_refill(rules, donor)))
            break;
        if (!needy->is_leaf)
            rotate(pair, into_left);
        else if (!move_record(rules, pair, into_left))
            break;
    }
    return moved;
}
