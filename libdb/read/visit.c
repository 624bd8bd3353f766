/* One step through a tree: from a parent to a child, and from a page's bytes to a node. */
#include "format/has.h"
#include "format/members.h"
#include "read/read.h"

const char *bpt_arrival_text(bpt_arrival arrival)
{
    static const char *const texts[] = {
        [BPT_ARRIVED] = "is a node",
        [BPT_BAD_LINK] = "is not in the file",
        [BPT_CYCLE] = "is its own ancestor",
        [BPT_TWICE] = "has another place in the tree",
        [BPT_NO_NODE] = "holds no node",
        [BPT_BAD_TYPE] = "is neither leaf nor internal",
        [BPT_BAD_COUNT] = "has an impossible key count",
        [BPT_TOO_DEEP] = "is deeper than the limit of 128 levels",
    };
    return texts[arrival];
}

bpt_visit bpt_visit_root(bpt_image *image)
{
    bpt_header header = bpt_image_header(image);
    bpt_link root = bpt_root_is_unwritten(image, &header) ? (bpt_link){0} : header.root;
    return (bpt_visit){.link = root, .expected = header.root_kind};
}

static bool separator_is_trusted(const bpt_visit *parent, uint32_t index)
{
    const bpt_node *node = &parent->node;
    bpt_key key = bpt_node_key(node, index);
    return bpt_range_holds(&parent->range, key) &&
           (index == 0 || bpt_key_less(bpt_node_key(node, index - 1), key)) &&
           (index + 1 == node->count || bpt_key_less(key, bpt_node_key(node, index + 1)));
}

void bpt_aim_at_child(bpt_visit *child, const bpt_visit *parent, uint32_t index, uint64_t pages)
{
    const bpt_node *node = &parent->node;
    const bpt_format *format = node->format;
    child->link = bpt_node_child(node, index, pages);
    child->parent = parent->link.page;
    child->index = index;
    child->depth = parent->depth + 1;
    child->range = parent->range;
    child->low_from = parent->low_from;
    child->high_from = parent->high_from;
    if (index > 0 && separator_is_trusted(parent, index - 1)) {
        child->range.low = (bpt_bound){BPT_CLOSED, bpt_node_key(node, index - 1)};
        child->low_from = (bpt_separator){parent->link.page, index - 1};
    }
    if (index < node->count && separator_is_trusted(parent, index)) {
        child->range.high = (bpt_bound){format->inclusive_separators ? BPT_CLOSED : BPT_OPEN,
                                        bpt_node_key(node, index)};
        child->high_from = (bpt_separator){parent->link.page, index};
    }
    child->expected = bpt_level_says(format, node->bytes);
    child->arrival = BPT_ARRIVED;
    child->mistyped = false;
    child->node = (bpt_node){0};
}

bpt_visit bpt_visit_child(const bpt_visit *parent, uint32_t index, uint64_t pages)
{
    bpt_visit child;
    bpt_aim_at_child(&child, parent, index, pages);
    return child;
}

static bool child_names_parent(bpt_image *image, const bpt_node *node, uint32_t index,
                               uint64_t page)
{
    bpt_link child = bpt_node_child(node, index, image->pages);
    return child.state == BPT_LINK_PAGE &&
           bpt_link_is(bpt_image_link(image, child.page, image->format.parent), page);
}

/* The next two need strong proof, since they overrule the type field. */
static bool is_plainly_internal(bpt_image *image, const uint8_t *bytes, uint64_t page)
{
    bpt_node node = bpt_node_view(&image->format, bytes, false);
    return node.count > 0 && bpt_node_child(&node, 1, image->pages).state == BPT_LINK_PAGE &&
           !bpt_node_flaw(&node, image->pages) && child_names_parent(image, &node, 0, page) &&
           child_names_parent(image, &node, 1, page);
}

static bool is_plainly_leaf(bpt_image *image, const uint8_t *bytes, uint64_t page)
{
    bpt_node leaf = bpt_node_view(&image->format, bytes, true),
             internal = bpt_node_view(&image->format, bytes, false);
    if (leaf.count == 0 || !bpt_node_flaw(&internal, image->pages) ||
        bpt_node_flaw(&leaf, image->pages) || child_names_parent(image, &internal, 0, page))
        return false;
    if (bpt_has_padded_values(&image->format))
        return leaf.count >= 3 || bpt_node_child(&internal, 1, image->pages).state == BPT_LINK_JUNK;
    bpt_space space = bpt_leaf_space(&leaf);
    return bpt_leaf_space_agrees(&leaf, &space);
}

static bpt_page_kind true_table_kind(bpt_image *image, const bpt_visit *visit, const uint8_t *bytes,
                                     bpt_page_kind recorded)
{
    if (recorded != BPT_PAGE_INTERNAL && is_plainly_internal(image, bytes, visit->link.page))
        return BPT_PAGE_INTERNAL;
    return recorded != BPT_PAGE_LEAF && is_plainly_leaf(image, bytes, visit->link.page)
               ? BPT_PAGE_LEAF
               : recorded;
}

static bpt_page_kind true_index_kind(const bpt_image *image, const uint8_t *bytes,
                                     bpt_page_kind recorded)
{
    bpt_node node = bpt_node_view(&image->format, bytes, recorded == BPT_PAGE_LEAF);
    if (node.is_leaf && node.count > 0 && !bpt_node_flaw(&node, image->pages))
        return recorded;
    bpt_page_kind likely = bpt_page_kind_of(&image->format, bytes, image->pages);
    bpt_node other = bpt_node_view(&image->format, bytes, likely == BPT_PAGE_LEAF);
    return other.count > 0 && !bpt_node_flaw(&other, image->pages) ? likely : recorded;
}

static bool holds_no_node(const bpt_node *node)
{
    const bpt_format *format = node->format;
    if (node->is_leaf)
        return bpt_page_is_only_marked(format, node->bytes);
    return (node->count == 0 && bpt_node_child(node, 0, 0).raw == 0) ||
           bpt_page_is_blank(format, node->bytes);
}

void bpt_visit_read(bpt_image *image, bpt_visit *visit, const uint8_t *bytes)
{
    const bpt_format *format = &image->format;
    bpt_page_kind recorded =
        visit->expected ? visit->expected : bpt_page_kind_of(format, bytes, image->pages);
    bpt_page_kind kind = bpt_has(format->is_leaf) ? true_table_kind(image, visit, bytes, recorded)
                                                  : true_index_kind(image, bytes, recorded);
    visit->mistyped = kind != recorded;
    visit->node = bpt_node_view(format, bytes, kind != BPT_PAGE_INTERNAL);
    if (kind == BPT_PAGE_UNKNOWN ||
        (bpt_node_has_overflow_of_another(&visit->node) && !bpt_page_is_blank(format, bytes)))
        visit->arrival = BPT_BAD_TYPE;
    else if (holds_no_node(&visit->node) ||
             (!bpt_has(format->is_leaf) && bpt_node_is_noise(&visit->node, image->pages)))
        visit->arrival = BPT_NO_NODE;
    else
        visit->arrival =
            visit->node.stored_count == visit->node.count ? BPT_ARRIVED : BPT_BAD_COUNT;
    bpt_apply_cut(image, visit->link.page, &visit->node);
}
