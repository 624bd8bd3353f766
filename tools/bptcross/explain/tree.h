/* A table's tree at one moment, which may be damaged, and its pages as lists of numbers. */
#ifndef BPTCROSS_TREE_H
#define BPTCROSS_TREE_H

#include "bpt/check.h"
#include "bptcross/run/texts.h"

/* Keys, or page numbers. */
typedef BPT_VEC(int64_t) Numbers;

typedef struct {
    uint64_t page, parent;
    uint32_t depth;
} Placed;

typedef struct {
    bool exists; /* if not, it has no pages */
    bpt_format format;
    bpt_image image;
    bpt_report report;
    bpt_header header;
    BPT_VEC(Placed) nodes; /* parents first, then in key order */
} Tree;

/* A page read as a leaf or as an internal page, whatever it says it is. Never copy one. */
typedef struct {
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_node node;
} View;

void load_tree(Tree *tree, const char *path, const bpt_format *format);
void free_tree(Tree *tree);
const bpt_node *view_page(Tree *tree, uint64_t page, bool is_leaf, View *view);
/* As the kind that its type field says. */
const bpt_node *view_as_marked(Tree *tree, uint64_t page, View *view);
bool is_marked_leaf(const bpt_node *node);

bool is_in_tree(const Tree *tree, uint64_t page);
bool is_free(const Tree *tree, uint64_t page);
/* 0 for the root, and for a page that is not in the tree. */
uint64_t parent_in(const Tree *tree, uint64_t page);
bool page_differs(Tree *before, Tree *after, uint64_t page);

int64_t key_at(const bpt_node *node, uint32_t index);
bool key_is_less(const Tree *tree, int64_t a, int64_t b);
/* A leaf's keys, or an internal page's children, of which a junk one is 0. To be freed. */
Numbers items_of(Tree *tree, uint64_t page, bool is_leaf);
/* The index, or -1. */
int64_t find_number(const Numbers *numbers, int64_t number);
/* "leaf 7" or "page 3". */
bpt_word page_word(uint64_t page, bool is_leaf);
/* "3 records (10, 20, 30)", "16 records (10 .. 160)", or the same with keys. */
bpt_word contents_word(const bpt_node *node);

#endif
