/* How much of a table a format explains. */
#include "bpt/walk.h"
#include "detect/detect.h"

enum {
    MEASURED_PAGES = 64
};

typedef struct {
    bpt_image *image;
    bpt_measure measure;
} Tally;

/* Most entries are what entries are, as they still are in a node with a bad field or two. */
static bool reads_as_node(const bpt_node *node, uint64_t pages)
{
    uint32_t good = 0, items = node->count + !node->is_leaf;
    for (uint32_t i = 0; i < items; i++)
        good += node->is_leaf ? bpt_node_value(node, i).data != NULL
                              : bpt_node_child(node, i, pages).page != 0;
    if (!node->is_leaf && node->count == 0)
        return good > 0;
    return good * 4 >= items && (node->count == node->stored_count || !bpt_is_slotted_leaf(node));
}

/* Behind its link a free page holds junk, so any page that starts with a link may be one. */
static bool tally_page(void *context, uint64_t page, const uint8_t *bytes)
{
    Tally *tally = context;
    const bpt_format *format = &tally->image->format;
    uint64_t pages = tally->image->pages;
    bpt_page_kind kind = bpt_page_kind_of(format, bytes, pages);
    bpt_node node = bpt_node_view(format, bytes, kind == BPT_PAGE_LEAF);
    bool has_link = bpt_node_parent(&node, pages).state != BPT_LINK_JUNK;
    bool has_head = kind != BPT_PAGE_UNKNOWN && node.stored_count > 0 &&
                    (node.stored_count == node.count || (node.is_leaf && has_link));
    (void)page;
    if (!has_head && (has_link || (kind == BPT_PAGE_LEAF && node.stored_count == 0)))
        return true;
    tally->measure.written++;
    tally->measure.explained +=
        has_head && (node.stored_count != node.count || reads_as_node(&node, pages));
    return true;
}

static bpt_measure measure_header(bpt_image *image)
{
    bpt_header header = bpt_image_header(image);
    bool makes_sense =
        header.root.state == BPT_LINK_PAGE || header.page_count == image->pages ||
        (header.root.state == BPT_LINK_NONE && header.first_free.state != BPT_LINK_JUNK);
    return (bpt_measure){!header.blank, !header.blank && makes_sense};
}

bpt_measure bpt_measure_table(bpt_image *image)
{
    uint8_t bytes[BPT_TABLE_PAGE];
    const bpt_measure header = measure_header(image);
    Tally tally = {image, header};
    bool is_large = image->pages > 2 * (uint64_t)MEASURED_PAGES;
    for (uint64_t i = 0; is_large && i < MEASURED_PAGES; i++) {
        /* Half from the start, where a small tree in a large file mostly is. */
        uint64_t page = i % 2 ? 1 + i * (image->pages - 2) / (MEASURED_PAGES - 1) : 1 + i / 2;
        bpt_image_read(image, page, bytes);
        tally_page(&tally, page, bytes);
    }
    if (is_large && bpt_explains_enough(tally.measure))
        return tally.measure;
    tally.measure = header;
    bpt_image_scan(image, 1, image->pages, tally_page, &tally);
    return tally.measure;
}

typedef struct {
    uint64_t pages, leaves;
    bool is_flawed;
} Tree;

static bpt_step count_sound_leaves(void *context, const bpt_visit *visit)
{
    Tree *tree = context;
    tree->is_flawed = visit->arrival != BPT_ARRIVED || bpt_node_flaw(&visit->node, tree->pages);
    tree->leaves += !tree->is_flawed && visit->node.is_leaf && visit->node.count > 0;
    return tree->is_flawed ? BPT_WALK_STOP : BPT_WALK_INTO;
}

bool bpt_has_whole_tree(bpt_image *image)
{
    Tree tree = {.pages = image->pages};
    return bpt_walk(image, NULL, count_sound_leaves, &tree, NULL) == BPT_OK && !tree.is_flawed &&
           tree.leaves > 1;
}
