/*
 * The way from the root to a leaf. bpt_descend reads the file and goes on through damage. This must
 * read through the pager, which has the unwritten changes, and refuse any damaged page.
 */
#include "detect/deletions.h"
#include "format/members.h"
#include "read/read.h"
#include "tree/engine.h"

#include <inttypes.h>

bpt_status bpt_engine_damaged(const bpt_table *table, uint64_t page, const char *why,
                              bpt_error *error)
{
    return bpt_fail(error, BPT_DAMAGED, "%s: page %" PRIu64 " is damaged: %s; bptfsck can say more",
                    table->pager.image.file.path, page, why);
}

static const char *update_flaw(const bpt_table *table, const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    if (bpt_has(table->format->parent) &&
        !bpt_link_is(bpt_node_parent(node, table->pager.pages), visit->parent))
        return "its parent field is wrong";
    if (!bpt_is_slotted_leaf(node))
        return NULL;
    bpt_space space = bpt_leaf_space(node);
    return bpt_leaf_space_agrees(node, &space) ? NULL : "its free space is wrong";
}

static const char *inspect(bpt_table *table, bpt_visit *visit)
{
    const bpt_format *format = table->format;
    bpt_page_kind *proven = NULL;
    const uint8_t *bytes = bpt_pager_read(&table->pager, visit->link.page, &proven);
    bpt_page_kind known = proven ? *proven : BPT_PAGE_UNKNOWN;
    bpt_page_kind kind = visit->expected ? visit->expected
                         : known         ? known
                                         : bpt_page_kind_of(format, bytes, table->pager.pages);
    if (kind == BPT_PAGE_UNKNOWN)
        return "it is neither leaf nor internal";
    visit->node =
        bpt_image_node(&table->pager.image, visit->link.page, bytes, kind == BPT_PAGE_LEAF);
    const bpt_node *node = &visit->node;
    bpt_notice_reserved(&table->pager.image, node);
    if (node->cut)
        return "the file ends before its last entries";
    if (kind != known) {
        const char *flaw = bpt_page_is_only_marked(format, bytes)
                               ? "it was never written"
                               : bpt_node_flaw(node, table->pager.pages);
        if (flaw)
            return flaw;
        if (proven)
            *proven = kind;
    }
    if (node->count > 0 && (bpt_range_below(&visit->range, bpt_node_key(node, 0)) ||
                            bpt_range_above(&visit->range, bpt_node_key(node, node->count - 1))))
        return "its keys are outside its parent's range";
    return table->updating ? update_flaw(table, visit) : NULL;
}

static bpt_status read_root(bpt_table *table, bpt_visit *root, bpt_error *error)
{
    const bpt_format *format = table->format;
    const bpt_header_layout *header = &format->header;
    const uint8_t *meta = bpt_pager_read(&table->pager, format->meta_page, NULL);
    *root = (bpt_visit){0};
    if (!table->root_unwritten)
        root->link = bpt_link_decode(format, bpt_spot_get(header->root, meta), table->pager.pages);
    root->expected = bpt_recorded_root_kind(format, meta);
    if (root->link.state == BPT_LINK_NONE || root->link.state == BPT_LINK_PAGE)
        return BPT_OK;
    return bpt_engine_damaged(table, format->meta_page, "the root names no page", error);
}

static uint32_t choose(const bpt_node *node, bpt_seek seek, bpt_key key)
{
    if (seek == BPT_SEEK_START)
        return 0;
    return node->is_leaf || seek == BPT_SEEK_LEFTMOST ? bpt_node_rank_before(node, key)
                                                      : bpt_node_rank_after(node, key);
}

static bpt_status descend(bpt_table *table, bpt_seek seek, bpt_key key, bpt_error *error)
{
    bpt_visit visit;
    table->depth = 0;
    table->found = table->found_deleted = false;
    BPT_TRY(read_root(table, &visit, error));
    while (visit.link.state == BPT_LINK_PAGE) {
        const char *flaw = table->depth == BPT_MAX_HEIGHT ? "the path to it loops or is too deep"
                                                          : inspect(table, &visit);
        if (flaw)
            return bpt_engine_damaged(table, visit.link.page, flaw, error);
        const bpt_node *node = &visit.node;
        uint32_t index = choose(node, seek, key);
        table->steps[table->depth++] =
            (bpt_path_step){visit.link.page, index, node->count, visit.range};
        if (node->is_leaf) {
            table->leaf = *node;
            bool has_key = index < node->count && bpt_key_equal(bpt_node_key(node, index), key);
            table->found_deleted = has_key && bpt_node_is_deleted(node, index);
            table->found = has_key && !table->found_deleted;
            break;
        }
        visit = bpt_visit_child(&visit, index, table->pager.pages);
    }
    return BPT_OK;
}

bpt_status bpt_engine_descend(bpt_table *table, bpt_seek seek, bpt_key key, bpt_error *error)
{
    BPT_TRY(descend(table, seek, key, error));
    if (seek != BPT_SEEK_KEY || table->found || table->depth == 0 ||
        !table->format->inclusive_separators)
        return BPT_OK;
    /* Some index writers leave the key that equals a separator on its left. */
    bpt_bound low = table->steps[table->depth - 1].range.low;
    if (low.kind == BPT_UNBOUNDED || !bpt_key_equal(low.key, key))
        return BPT_OK;
    BPT_TRY(descend(table, BPT_SEEK_LEFTMOST, key, error));
    return table->found ? BPT_OK : descend(table, seek, key, error);
}

static bpt_status open_page(bpt_table *table, uint64_t page, bool is_leaf, bpt_open_node *node,
                            bpt_error *error)
{
    uint8_t *bytes = bpt_pager_edit(&table->pager, page);
    if (!bytes)
        return bpt_fail_memory(error);
    *node = (bpt_open_node){page, bpt_draft_open(table->format, bytes, is_leaf)};
    return BPT_OK;
}

bpt_status bpt_engine_open(bpt_table *table, uint32_t depth, bpt_open_node *node, bpt_error *error)
{
    return open_page(table, table->steps[depth].page, depth + 1 == table->depth, node, error);
}

bpt_status bpt_engine_open_neighbour(bpt_table *table, uint32_t depth, uint32_t index,
                                     bpt_open_node *node, bpt_error *error)
{
    const bpt_path_step *above = &table->steps[depth - 1];
    bpt_visit parent = {.link = {.page = above->page}, .range = above->range};
    parent.node =
        bpt_node_view(table->format, bpt_pager_read(&table->pager, above->page, NULL), false);
    bpt_visit visit = bpt_visit_child(&parent, index, table->pager.pages);
    const char *flaw = NULL;
    for (uint32_t i = 0; i < table->depth; i++)
        flaw = table->steps[i].page == visit.link.page ? "it has two places in the tree" : flaw;
    flaw = flaw ? flaw : inspect(table, &visit);
    if (!flaw && visit.node.is_leaf != (depth + 1 == table->depth))
        flaw = "it is not of the same kind as its neighbour";
    if (flaw)
        return bpt_engine_damaged(table, visit.link.page, flaw, error);
    return open_page(table, visit.link.page, visit.node.is_leaf, node, error);
}

bpt_status bpt_engine_adopt(bpt_table *table, const bpt_open_node *node, bool above_leaves,
                            uint32_t first, uint32_t count, uint64_t old_parent, bpt_error *error)
{
    const bpt_format *format = table->format;
    for (uint32_t i = first; bpt_has(bpt_parent_spot(format, above_leaves)) && i < first + count;
         i++) {
        uint64_t child = bpt_node_child(&node->draft.node, i, table->pager.pages).page;
        uint8_t *bytes = bpt_pager_edit(&table->pager, child);
        if (!bytes)
            return bpt_fail_memory(error);
        if (bpt_has(format->parent) &&
            !bpt_link_is(
                bpt_link_decode(format, bpt_spot_get(format->parent, bytes), table->pager.pages),
                old_parent))
            return bpt_engine_damaged(table, child, "its parent field is wrong", error);
        bpt_set_parent(format, above_leaves, bytes, node->page);
    }
    return BPT_OK;
}

bpt_status bpt_engine_link_back(bpt_table *table, const bpt_open_node *leaf, bpt_error *error)
{
    const bpt_format *format = table->format;
    bpt_link next = bpt_node_sibling(&leaf->draft.node, table->pager.pages);
    if (!bpt_has(format->members[1].links[BPT_MEMBER_LEFT]) || next.state == BPT_LINK_NONE)
        return BPT_OK;
    if (next.state != BPT_LINK_PAGE ||
        bpt_page_kind_of(format, bpt_pager_read(&table->pager, next.page, NULL),
                         table->pager.pages) != BPT_PAGE_LEAF)
        return bpt_engine_damaged(table, leaf->page, "its sibling is not a leaf", error);
    uint8_t *bytes = bpt_pager_edit(&table->pager, next.page);
    if (!bytes)
        return bpt_fail_memory(error);
    bpt_put_member(format, true, BPT_MEMBER_LEFT, bytes, leaf->page);
    return BPT_OK;
}

bpt_status bpt_engine_set_root(bpt_table *table, uint64_t page, uint32_t height, bpt_error *error)
{
    uint8_t *meta = bpt_pager_edit(&table->pager, table->format->meta_page);
    if (!meta)
        return bpt_fail_memory(error);
    bpt_set_root(table->format, meta, page, height);
    return BPT_OK;
}
