/* Changing one node in place. Bytes that no entry and no header field owns are left alone. */
#ifndef FORMAT_EDIT_H
#define FORMAT_EDIT_H

#include "bpt/node.h"

/* A node view whose bytes may be written. Every function here keeps the view current. */
typedef struct {
    bpt_node node;
    uint8_t *bytes;
} bpt_draft;

typedef struct {
    bpt_key key;
    bpt_bytes value;
    uint32_t transaction; /* travels with a 16-byte slot */
    bool deleted;
} bpt_entry;

/* The node must be free of flaws. A slotted leaf is compacted, as the other edits require. */
bpt_draft bpt_draft_open(const bpt_format *format, uint8_t *bytes, bool is_leaf);
/* Wipes the page and makes it an empty node without parent or sibling. */
bpt_draft bpt_draft_new(const bpt_format *format, uint8_t *bytes, bool is_leaf);
/* Drops every entry, but keeps the links and the reserved bytes. */
void bpt_draft_clear(bpt_draft *draft);

/* `meta` is the meta page, or a table's header. */
void bpt_set_root(const bpt_format *format, uint8_t *meta, uint64_t page, uint32_t height);
void bpt_set_first_free(const bpt_format *format, uint8_t *header, uint64_t page);
void bpt_set_next_free(const bpt_format *format, uint8_t *bytes, uint64_t page);
void bpt_set_parent(const bpt_format *format, bool is_leaf, uint8_t *bytes, uint64_t page);
void bpt_draft_set_sibling(bpt_draft *leaf, uint64_t page);
void bpt_draft_set_key(bpt_draft *draft, uint32_t index, bpt_key key);
void bpt_draft_set_child(bpt_draft *internal, uint32_t index, uint64_t page);

bpt_entry bpt_leaf_entry(const bpt_node *leaf, uint32_t index);
/* The bytes of a leaf's body that an entry with such a value takes, and that the leaf has left. */
uint32_t bpt_entry_cost(const bpt_format *format, size_t value_size);
uint32_t bpt_leaf_room(const bpt_node *leaf);
/* The entry must fit, and its value must not lie in this page. */
void bpt_leaf_insert(bpt_draft *leaf, uint32_t index, const bpt_entry *entry);
void bpt_leaf_remove(bpt_draft *leaf, uint32_t index);
/* Writes the leaf again with its entries in key order and its values packed. */
void bpt_leaf_rewrite(const bpt_format *format, uint8_t *bytes);

/* `child_index` is `key_index` for the child on the key's left, one more for that on its right. */
void bpt_internal_insert(bpt_draft *internal, uint32_t key_index, bpt_key key, uint32_t child_index,
                         uint64_t child);
void bpt_internal_remove(bpt_draft *internal, uint32_t key_index, uint32_t child_index);

#endif
