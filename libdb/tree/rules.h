/* When nodes are too full or too empty, and moving entries between two neighbours. */
#ifndef TREE_RULES_H
#define TREE_RULES_H

#include "bpt/table.h"
#include "format/edit.h"

typedef struct {
    bpt_orders most, fewest;
} bpt_rules;

/* Two neighbours under one parent, and the key between them. */
typedef struct {
    bpt_draft *left, *right;
    bpt_key separator;
} bpt_pair;

bpt_status bpt_rules_init(bpt_rules *rules, const bpt_format *format, bpt_orders orders,
                          bpt_merge_policy merge, bpt_error *error);
bool bpt_leaf_has_room(const bpt_rules *rules, const bpt_node *leaf, size_t value_size);
bool bpt_needs_refill(const bpt_rules *rules, const bpt_node *node);
bool bpt_pair_fits_one(const bpt_rules *rules, const bpt_pair *pair);
/* Empties the right node into the left. Parents and sibling links are the caller's to update. */
void bpt_pair_merge(bpt_pair *pair);
/* Moves entries into the needy node, updates the separator, and returns how many moved. */
uint32_t bpt_pair_refill(const bpt_rules *rules, bpt_pair *pair, bool into_left);

#endif
