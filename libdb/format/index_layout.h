/* BadgerDB node layouts as rows of offsets, which is also how --format spells them out. */
#ifndef FORMAT_INDEX_LAYOUT_H
#define FORMAT_INDEX_LAYOUT_H

#include "bpt/format.h"

#define BPT_NO_FIELD (-1)

typedef struct {
    int32_t capacity, count, keys, record_ids, sibling;
} bpt_leaf_offsets;

typedef struct {
    int32_t capacity, level, count, keys, children;
} bpt_internal_offsets;

void bpt_index_set_leaf(bpt_format *format, bpt_leaf_offsets offsets);
void bpt_index_set_internal(bpt_format *format, bpt_internal_offsets offsets);
/* Refuses spelled-out offsets that leave the page or run into each other. */
bpt_status bpt_index_validate(const bpt_format *format, bpt_error *error);

#endif
