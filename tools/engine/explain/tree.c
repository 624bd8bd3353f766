/* Loading a tree, and reading its pages. */
#include "engine/explain.h"

static void note_node(void *context, const bpt_visit *visit)
{
    Tree *tree = context;
    parent_map_note(&tree->parents, visit);
    if (visit->arrival == BPT_ARRIVED)
        CLI_PUSH(tree->nodes, ((NodeDepth){visit->link.page, visit->depth}));
}

void load_tree(Tree *tree, const char *path, const bpt_format *format)
{
    const uint32_t findings_of_each_kind = 16;
    *tree = (Tree){.format = *format};
    if (bpt_image_open(&tree->image, path, &(bpt_image_options){.format = format}, NULL) != BPT_OK)
        return;
    bpt_check_options options = {
        .keep = findings_of_each_kind, .on_visit = note_node, .context = tree};
    tree->exists = parent_map_init(&tree->parents, tree->image.pages, NULL) == BPT_OK &&
                   bpt_check(&tree->image, &options, &tree->report, NULL) == BPT_OK;
    if (tree->exists)
        parent_map_finish(&tree->parents, &tree->report);
    tree->format = tree->image.format;
    tree->header = bpt_image_header(&tree->image);
}

void free_tree(Tree *tree)
{
    bpt_image_close(&tree->image);
    bpt_report_free(&tree->report);
    parent_map_free(&tree->parents);
    free(tree->nodes.items);
}

const bpt_node *view_page(Tree *tree, uint64_t page, bool is_leaf, PageView *view)
{
    memset(view->bytes, 0, sizeof view->bytes);
    if (tree->exists && page < tree->image.pages)
        bpt_image_read(&tree->image, page, view->bytes);
    view->node = bpt_node_view(&tree->format, view->bytes, is_leaf);
    return &view->node;
}

bool is_marked_leaf(const bpt_node *node)
{
    return bpt_page_kind_of(node->format, node->bytes, BPT_MAX_PAGES) == BPT_PAGE_LEAF;
}

const bpt_node *view_as_marked(Tree *tree, uint64_t page, PageView *view)
{
    view->node = bpt_node_view(&tree->format, view->bytes,
                               is_marked_leaf(view_page(tree, page, true, view)));
    return &view->node;
}

static uint32_t cell_of(const Tree *tree, uint64_t page)
{
    return tree->exists && page < tree->image.pages ? bpt_pagemap_get(&tree->report.map, page) : 0;
}

bool is_in_tree(const Tree *tree, uint64_t page)
{
    return cell_of(tree, page) & BPT_CELL_IN_TREE;
}

/* The checker stops following the list at a page of the tree, and only reports that page. */
bool is_free(const Tree *tree, uint64_t page)
{
    for (size_t i = 0; i < tree->report.findings.count; i++)
        if (tree->report.findings.items[i].code == BPT_FREELIST_IN_TREE &&
            tree->report.findings.items[i].page == page)
            return true;
    return cell_of(tree, page) & BPT_CELL_FREE;
}

uint64_t parent_in(const Tree *tree, uint64_t page)
{
    return is_in_tree(tree, page) ? bpt_pagemap_get(&tree->parents.parents, page) : 0;
}

bool page_differs(Tree *before, Tree *after, uint64_t page)
{
    PageView old, new;
    return memcmp(view_page(before, page, true, &old)->bytes,
                  view_page(after, page, true, &new)->bytes, after->format.page_size) != 0;
}

int64_t key_at(const bpt_node *node, uint32_t index)
{
    return number_of_key(node->format->key_type, bpt_node_key(node, index));
}

bool key_is_less(const Tree *tree, int64_t a, int64_t b)
{
    return tree->format.key_type == BPT_KEY_U64 ? (uint64_t)a < (uint64_t)b : a < b;
}

Numbers items_of(Tree *tree, uint64_t page, bool is_leaf)
{
    PageView view;
    Numbers items = {0};
    const bpt_node *node = view_page(tree, page, is_leaf, &view);
    for (uint32_t i = 0; i < node->count + !is_leaf; i++) {
        bpt_link child = is_leaf ? (bpt_link){0} : bpt_node_child(node, i, BPT_MAX_PAGES);
        CLI_PUSH(items, is_leaf                        ? key_at(node, i)
                        : child.state == BPT_LINK_PAGE ? (int64_t)child.page
                                                       : 0);
    }
    return items;
}

bpt_word page_word(uint64_t page, bool is_leaf)
{
    return bpt_wordf("%s %" PRIu64, is_leaf ? "leaf" : "page", page);
}

bpt_word contents_word(const bpt_node *node)
{
    const uint32_t listed = 3;
    bpt_word word = node->is_leaf ? bpt_word_plural(node->stored_count, "record", "records")
                                  : bpt_word_plural(node->stored_count, "key", "keys");
    for (uint32_t i = 0; i < node->count; i++)
        if (node->count <= listed || i == 0 || i + 1 == node->count)
            bpt_append(word.text, sizeof word.text, "%s%" PRId64 "%s",
                       i == 0                  ? " ("
                       : node->count <= listed ? ", "
                                               : " .. ",
                       key_at(node, i), i + 1 == node->count ? ")" : "");
    return word;
}
