/* Insertion and splits. */
#include "format/has.h"
#include "format/members.h"
#include "tree/engine.h"

typedef struct {
    bpt_key key;
    uint64_t page;
} Branch;

static bpt_status new_node(bpt_table *table, bool is_leaf, uint64_t parent, bpt_open_node *node,
                           bpt_error *error)
{
    BPT_TRY(bpt_engine_allocate(table, &node->page, error));
    node->draft = bpt_draft_new(table->format, bpt_pager_edit(&table->pager, node->page), is_leaf);
    bpt_set_parent(table->format, is_leaf, node->draft.bytes, parent);
    bpt_put_member(table->format, is_leaf, BPT_MEMBER_SELF, node->draft.bytes, node->page);
    return BPT_OK;
}

static uint64_t parent_of(const bpt_table *table, uint32_t depth)
{
    return depth ? table->steps[depth - 1].page : 0;
}

static bpt_status add_root(bpt_table *table, Branch right, bpt_error *error)
{
    bpt_open_node root;
    uint64_t left = table->steps[0].page;
    if (table->depth == BPT_MAX_HEIGHT)
        return bpt_fail(error, BPT_LIMIT, "the tree would pass the limit of %d levels",
                        BPT_MAX_HEIGHT);
    BPT_TRY(bpt_layout_allows(table->format, table->depth + 1, error));
    BPT_TRY(new_node(table, false, 0, &root, error));
    bpt_spot_put(table->format->level, root.draft.bytes,
                 bpt_level_for(table->format, table->depth));
    bpt_draft_set_child(&root.draft, 0, left);
    bpt_internal_insert(&root.draft, 0, right.key, 1, right.page);
    BPT_TRY(bpt_engine_adopt(table, &root, table->depth == 1, 0, 2, 0, error));
    bpt_engine_trace(table,
                     (bpt_event){BPT_EVENT_NEW_ROOT, root.page, left, .separator = right.key});
    return bpt_engine_set_root(table, root.page, table->depth + 1, error);
}

/* On return, `branch` is the one that the parent must take in turn. */
static bpt_status split_internal(bpt_table *table, uint32_t depth, bpt_open_node *left,
                                 Branch *branch, bpt_error *error)
{
    Branch all[BPT_MAX_ENTRIES];
    const bpt_node *old = &left->draft.node;
    uint32_t place = table->steps[depth].index, total = old->count + 1, middle = total / 2;
    for (uint32_t i = 0; i < old->count; i++)
        all[i + (i >= place)] = (Branch){bpt_node_key(old, i), bpt_node_child(old, i + 1, 0).page};
    all[place] = *branch;

    bpt_open_node right;
    BPT_TRY(new_node(table, false, parent_of(table, depth), &right, error));
    bpt_spot_put(table->format->level, right.draft.bytes,
                 bpt_level_for(table->format, table->depth - depth - 1));
    bpt_draft_set_child(&right.draft, 0, all[middle].page);
    bpt_draft_clear(&left->draft);
    for (uint32_t i = 0; i < total; i++) {
        bpt_draft *half = i < middle ? &left->draft : &right.draft;
        if (i != middle)
            bpt_internal_insert(half, half->node.count, all[i].key, half->node.count + 1,
                                all[i].page);
    }
    *branch = (Branch){all[middle].key, right.page};
    bpt_engine_trace(table, (bpt_event){BPT_EVENT_SPLIT, left->page, right.page,
                                        .moved = right.draft.node.count, .separator = branch->key});
    return bpt_engine_adopt(table, &right, depth + 2 == table->depth, 0, right.draft.node.count + 1,
                            left->page, error);
}

static bpt_status insert_above(bpt_table *table, Branch branch, bpt_error *error)
{
    for (uint32_t depth = table->depth - 1; depth-- > 0;) {
        bpt_open_node node;
        BPT_TRY(bpt_engine_open(table, depth, &node, error));
        if (node.draft.node.count < table->rules.most.internal) {
            uint32_t index = table->steps[depth].index;
            bpt_internal_insert(&node.draft, index, branch.key, index + 1, branch.page);
            return BPT_OK;
        }
        BPT_TRY(split_internal(table, depth, &node, &branch, error));
    }
    return add_root(table, branch, error);
}

/* The index of the first entry that moves to the right leaf. */
static uint32_t split_point(const bpt_format *format, const bpt_entry *entries, uint32_t count)
{
    uint32_t room = BPT_TABLE_PAGE - format->body, total = 0, left = 0, point = 0;
    for (uint32_t i = 0; i < count; i++)
        total += bpt_entry_cost(format, entries[i].value.size);
    if (!bpt_has_slots(format) || total <= room) /* the count overflowed, not the bytes */
        return (count + 1) / 2;
    /* The course's rule. Only another writer's huge values make the other conditions matter. */
    for (; point + 1 < count; point++) {
        uint32_t cost = bpt_entry_cost(format, entries[point].value.size);
        if (left + cost >= BPT_SPLIT_BYTES && point > 0 && total - left <= room)
            break;
        left += cost;
    }
    return point;
}

static bpt_status split_leaf(bpt_table *table, bpt_open_node *left, const bpt_entry *entry,
                             bpt_error *error)
{
    const bpt_format *format = table->format;
    uint8_t copy[BPT_MAX_PAGE];
    bpt_entry all[BPT_MAX_ENTRIES];
    memcpy(copy, left->draft.bytes, format->page_size);
    bpt_node old = bpt_node_view(format, copy, true);
    uint32_t place = table->steps[table->depth - 1].index, total = old.count + 1;
    for (uint32_t i = 0; i < total; i++)
        all[i] = i == place ? *entry : bpt_leaf_entry(&old, i - (i > place));

    bpt_open_node right;
    uint32_t point = split_point(format, all, total);
    BPT_TRY(new_node(table, true, parent_of(table, table->depth - 1), &right, error));
    bpt_draft_clear(&left->draft);
    for (uint32_t i = 0; i < total; i++) {
        bpt_draft *half = i < point ? &left->draft : &right.draft;
        bpt_leaf_insert(half, half->node.count, &all[i]);
    }
    bpt_spot_put(format->sibling, right.draft.bytes, bpt_spot_get(format->sibling, copy));
    bpt_draft_set_sibling(&left->draft, right.page);
    bpt_put_member(format, true, BPT_MEMBER_LEFT, right.draft.bytes, left->page);
    BPT_TRY(bpt_engine_link_back(table, &right, error));
    bpt_key separator = bpt_node_key(&right.draft.node, 0);
    bpt_engine_trace(table, (bpt_event){BPT_EVENT_SPLIT, left->page, right.page, true,
                                        .moved = total - point, .separator = separator});
    return insert_above(table, (Branch){separator, right.page}, error);
}

/* Only asked of a file with an unwritten root, which is never large. */
static bool is_free(bpt_image *image, bpt_link link, uint64_t page)
{
    for (uint64_t steps = 0;
         link.state == BPT_LINK_PAGE && link.page != page && steps < image->pages; steps++)
        link = bpt_image_link(image, link.page, bpt_next_free_spot(&image->format));
    return link.page == page;
}

static bpt_status start_tree(bpt_table *table, const bpt_entry *entry, bpt_error *error)
{
    bpt_open_node root;
    bpt_header header = bpt_image_header(&table->pager.image);
    /* A page that was set aside for the root is used, unless the free list has it too. */
    if (table->root_unwritten && header.root.state == BPT_LINK_PAGE &&
        !is_free(&table->pager.image, header.first_free, header.root.page)) {
        root.page = header.root.page;
        uint8_t *bytes = bpt_pager_edit(&table->pager, root.page);
        if (!bytes)
            return bpt_fail_memory(error);
        root.draft = bpt_draft_new(table->format, bytes, true);
        bpt_put_member(table->format, true, BPT_MEMBER_SELF, bytes, root.page);
    } else {
        BPT_TRY(new_node(table, true, 0, &root, error));
    }
    bpt_leaf_insert(&root.draft, 0, entry);
    bpt_engine_trace(table, (bpt_event){BPT_EVENT_NEW_ROOT, root.page, 0, true, .moved = 0});
    return bpt_engine_set_root(table, root.page, 1, error);
}

static bpt_status insert(bpt_table *table, const bpt_entry *entry, bpt_error *error)
{
    bpt_open_node leaf;
    BPT_TRY(bpt_engine_begin(table, error));
    BPT_TRY(bpt_record_validate(table->format, entry->key, entry->value, error));
    BPT_TRY(bpt_engine_descend(table, BPT_SEEK_KEY, entry->key, error));
    if (table->found)
        return bpt_fail(error, BPT_DUPLICATE, "key %s exists already",
                        bpt_key_word(table->format->key_type, entry->key).text);
    BPT_TRY(bpt_layout_allows(table->format, table->depth, error));
    if (table->depth == 0)
        return start_tree(table, entry, error);
    BPT_TRY(bpt_engine_open(table, table->depth - 1, &leaf, error));
    if (table->found_deleted)
        bpt_leaf_remove(&leaf.draft, table->steps[table->depth - 1].index);
    if (!table->found_deleted &&
        !bpt_leaf_has_room(&table->rules, &leaf.draft.node, entry->value.size))
        return split_leaf(table, &leaf, entry, error);
    bpt_leaf_insert(&leaf.draft, table->steps[table->depth - 1].index, entry);
    return BPT_OK;
}

bpt_status bpt_insert(bpt_table *table, bpt_key key, bpt_bytes value, bpt_error *error)
{
    /* The value may be one that bpt_find left in the cache, where the descent would overwrite it.
     */
    uint8_t copy[BPT_FIXED_VALUE];
    if (value.size > 0 && value.size <= sizeof copy)
        value.data = memcpy(copy, value.data, value.size);
    return bpt_engine_finish(table, insert(table, &(bpt_entry){key, value, 0, false}, error),
                             error);
}
