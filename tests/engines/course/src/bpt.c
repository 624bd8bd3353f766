/* Finding, inserting and deleting, with eager merging. */
#include "bpt.h"

static int64_t child_at(const page *node, int32_t index)
{
    return index == 0 ? node->next : node->branches[index - 1].child;
}

static int32_t index_in(const page *parent, int64_t child)
{
    int32_t index = 0;
    while (index < parent->count && child_at(parent, index) != child)
        index++;
    return index;
}

static void set_parent(int64_t child, int64_t parent)
{
    page node;
    read_page(child, &node);
    node.parent = parent;
    write_page(child, &node);
}

static int64_t find_leaf(int64_t key, page *node)
{
    int64_t at = read_header().root;
    for (int32_t index = 0; at != 0; at = child_at(node, index)) {
        read_page(at, node);
        if (node->is_leaf)
            break;
        for (index = 0; index < node->count && node->branches[index].key <= key;)
            index++;
    }
    return at;
}

static int32_t slot_for(const page *leaf, int64_t key)
{
    int32_t slot = 0;
    while (slot < leaf->count && leaf->records[slot].key < key)
        slot++;
    return slot;
}

static bool holds(const page *leaf, int64_t key)
{
    int32_t slot = slot_for(leaf, key);
    return slot < leaf->count && leaf->records[slot].key == key;
}

char *db_find(int64_t key)
{
    static page leaf;
    if (!find_leaf(key, &leaf) || !holds(&leaf, key))
        return NULL;
    return leaf.records[slot_for(&leaf, key)].value;
}

static void insert_into_parent(int64_t parent_at, int64_t left, int64_t key, int64_t right);

static void start_new_root(int64_t left, int64_t key, int64_t right)
{
    int64_t at = new_page();
    page root = {0};
    root.count = 1;
    root.next = left;
    root.branches[0].key = key;
    root.branches[0].child = right;
    write_page(at, &root);
    set_parent(left, at);
    set_parent(right, at);
    set_root(at);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void split_internal(int64_t at, page *node, const branch *all)
{
    const int32_t kept = INTERNAL_MAX / 2;
    int64_t right_at = new_page(), middle = all[kept].key;
    page right = *node;
    node->count = kept;
    memcpy(node->branches, all, sizeof(branch) * (size_t)kept);
    right.count = INTERNAL_MAX - kept;
    right.next = all[kept].child;
    memcpy(right.branches, all + kept + 1, sizeof(branch) * (size_t)right.count);
    write_page(at, node);
    write_page(right_at, &right);
    for (int32_t i = 0; i <= right.count; i++)
        set_parent(child_at(&right, i), right_at);
    insert_into_parent(node->parent, at, middle, right_at);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void insert_into_parent(int64_t parent_at, int64_t left, int64_t key, int64_t right)
{
    branch all[INTERNAL_MAX + 1];
    page parent;
    if (parent_at == 0) {
        start_new_root(left, key, right);
        return;
    }
    read_page(parent_at, &parent);
    int32_t index = index_in(&parent, left);
    memcpy(all, parent.branches, sizeof parent.branches);
    memmove(all + index + 1, all + index, sizeof(branch) * (size_t)(parent.count - index));
    all[index].key = key;
    all[index].child = right;
    if (parent.count == INTERNAL_MAX) {
        split_internal(parent_at, &parent, all);
        return;
    }
    parent.count++;
    memcpy(parent.branches, all, sizeof parent.branches);
    write_page(parent_at, &parent);
}

static void split_leaf(int64_t at, page *leaf, const record *all)
{
    const int32_t kept = (LEAF_MAX + 1) / 2;
    int64_t right_at = new_page();
    page right = *leaf;
    right.count = LEAF_MAX + 1 - kept;
    memcpy(right.records, all + kept, sizeof(record) * (size_t)right.count);
    leaf->count = kept;
    memcpy(leaf->records, all, sizeof(record) * (size_t)kept);
    leaf->next = right_at;
    write_page(at, leaf);
    write_page(right_at, &right);
    insert_into_parent(leaf->parent, at, right.records[0].key, right_at);
}

int db_insert(int64_t key, char *value)
{
    record all[LEAF_MAX + 1];
    page leaf = {0};
    int64_t at = find_leaf(key, &leaf);
    if (at == 0) {
        leaf.is_leaf = 1;
        set_root(at = new_page());
    }
    if (holds(&leaf, key))
        return -1; /* a duplicate */
    int32_t slot = slot_for(&leaf, key);
    memcpy(all, leaf.records, sizeof leaf.records);
    memmove(all + slot + 1, all + slot, sizeof(record) * (size_t)(leaf.count - slot));
    all[slot].key = key;
    snprintf(all[slot].value, VALUE, "%s", value);
    if (leaf.count == LEAF_MAX) {
        split_leaf(at, &leaf, all);
        return 0;
    }
    leaf.count++;
    memcpy(leaf.records, all, sizeof leaf.records);
    write_page(at, &leaf);
    return 0;
}

/* Two neighbours, and their parent. */
typedef struct {
    int64_t left_at, right_at, parent_at;
    page left, right, parent;
    int32_t between; /* the parent's branch that leads to the right one */
} family;

static void merge_leaves(family *pages)
{
    page *left = &pages->left, *right = &pages->right;
    for (int32_t i = 0; i < right->count; i++)
        left->records[left->count++] = right->records[i];
    left->next = right->next;
    write_page(pages->left_at, left);
}

static void merge_internals(family *pages)
{
    page *left = &pages->left, *right = &pages->right;
    left->branches[left->count].key = pages->parent.branches[pages->between].key;
    left->branches[left->count++].child = right->next;
    for (int32_t i = 0; i < right->count; i++)
        left->branches[left->count++] = right->branches[i];
    write_page(pages->left_at, left);
    for (int32_t i = 0; i <= right->count; i++)
        set_parent(child_at(right, i), pages->left_at);
}

static void borrow_record(family *pages)
{
    page *left = &pages->left, *right = &pages->right;
    if (left->count < right->count) {
        left->records[left->count++] = right->records[0];
        memmove(right->records, right->records + 1, sizeof(record) * (size_t)--right->count);
    } else {
        memmove(right->records + 1, right->records, sizeof(record) * (size_t)right->count++);
        right->records[0] = left->records[--left->count];
    }
    pages->parent.branches[pages->between].key = right->records[0].key;
    write_page(pages->left_at, left);
    write_page(pages->right_at, right);
    write_page(pages->parent_at, &pages->parent);
}

static void borrow_child(family *pages)
{
    page *left = &pages->left, *right = &pages->right;
    int64_t *separator = &pages->parent.branches[pages->between].key;
    branch down = {*separator, right->next};
    if (left->count < right->count) {
        left->branches[left->count++] = down;
        *separator = right->branches[0].key;
        right->next = right->branches[0].child;
        memmove(right->branches, right->branches + 1, sizeof(branch) * (size_t)--right->count);
        set_parent(down.child, pages->left_at);
    } else {
        memmove(right->branches + 1, right->branches, sizeof(branch) * (size_t)right->count++);
        right->branches[0] = down;
        *separator = left->branches[--left->count].key;
        right->next = left->branches[left->count].child;
        set_parent(right->next, pages->right_at);
    }
    write_page(pages->left_at, left);
    write_page(pages->right_at, right);
    write_page(pages->parent_at, &pages->parent);
}

static void remove_branch(family *pages)
{
    branch *gone = pages->parent.branches + pages->between;
    memmove(gone, gone + 1, sizeof(branch) * (size_t)(--pages->parent.count - pages->between));
    write_page(pages->parent_at, &pages->parent);
}

static void drop_root(int64_t at, const page *root)
{
    int64_t heir = root->is_leaf ? 0 : root->next;
    if (heir)
        set_parent(heir, 0);
    set_root(heir);
    free_page(at);
}

static void rebalance(int64_t at, page node)
{
    while (node.parent && node.count < (node.is_leaf ? (LEAF_MAX + 1) / 2 : INTERNAL_MAX / 2)) {
        family pages;
        read_page(pages.parent_at = node.parent, &pages.parent);
        int32_t index = index_in(&pages.parent, at);
        pages.between = index > 0 ? index - 1 : 0;
        read_page(pages.left_at = child_at(&pages.parent, pages.between), &pages.left);
        read_page(pages.right_at = child_at(&pages.parent, pages.between + 1), &pages.right);
        if (pages.left.count + pages.right.count > (node.is_leaf ? LEAF_MAX : INTERNAL_MAX - 1)) {
            (node.is_leaf ? borrow_record : borrow_child)(&pages);
            return;
        }
        (node.is_leaf ? merge_leaves : merge_internals)(&pages);
        free_page(pages.right_at);
        remove_branch(&pages);
        at = pages.parent_at;
        node = pages.parent;
    }
    if (!node.parent && node.count == 0)
        drop_root(at, &node);
}

int db_delete(int64_t key)
{
    page leaf;
    int64_t at = find_leaf(key, &leaf);
    if (at == 0 || !holds(&leaf, key))
        return -1; /* absent */
    record *gone = leaf.records + slot_for(&leaf, key);
    memmove(gone, gone + 1, sizeof(record) * (size_t)(leaf.records + --leaf.count - gone));
    write_page(at, &leaf);
    rebalance(at, leaf);
    return 0;
}
