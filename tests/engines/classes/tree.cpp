// Finding, inserting and deleting, with delayed merging.
#include "pager.hpp"

#include <memory>
#include <optional>

namespace db {

using Leaf = Node<Value>;
using Internal = Node<int64_t>;

class Tree {
  public:
    explicit Tree(const char *path) : pager(path) {}

    std::optional<Value> find(int64_t key)
    {
        if (!pager.root())
            return {};
        Leaf leaf = leaf_for(key);
        size_t index = leaf.after(key);
        if (index == 0 || leaf.entries[index - 1].key != key)
            return {};
        return leaf.entries[index - 1].item;
    }

    void insert(int64_t key, const Value &value)
    {
        if (!pager.root())
            Leaf(pager, pager.root() = pager.allocate()).store();
        Leaf leaf = leaf_for(key);
        leaf.entries.insert(leaf.entries.begin() + leaf.after(key), {key, value});
        if (leaf.entries.size() > Leaf::capacity)
            split_leaf(leaf);
        leaf.store();
    }

    void erase(int64_t key)
    {
        Leaf leaf = leaf_for(key);
        leaf.entries.erase(leaf.entries.begin() + leaf.after(key) - 1);
        leaf.store();
        if (leaf.entries.empty())
            merge_leaf(leaf, key);
    }

  private:
    static int64_t child(const Internal &node, size_t index)
    {
        return index ? node.entries[index - 1].item : node.link;
    }

    Leaf leaf_for(int64_t key)
    {
        int64_t number = pager.root();
        while (!pager.is_leaf(number)) {
            Internal node(pager, number);
            number = child(node, node.after(key));
        }
        return Leaf(pager, number);
    }

    template <typename Item> Node<Item> take_half(Node<Item> &left)
    {
        Node<Item> right(pager, pager.allocate());
        right.entries.assign(left.entries.begin() + left.entries.size() / 2, left.entries.end());
        left.entries.resize(left.entries.size() / 2);
        return right;
    }

    void adopt(Internal &node)
    {
        node.store();
        for (size_t i = 0; i <= node.entries.size(); i++)
            pager.parent(child(node, i)) = node.number;
    }

    void split_leaf(Leaf &left)
    {
        Leaf right = take_half(left);
        right.link = left.link;
        left.link = right.number;
        right.store();
        add_child(left.number, right.entries[0].key, right.number);
    }

    void add_child(int64_t left, int64_t key, int64_t right)
    {
        bool is_root = !pager.parent(left);
        Internal parent(pager, is_root ? pager.root() = pager.allocate() : pager.parent(left));
        if (is_root)
            parent.link = left;
        parent.entries.insert(parent.entries.begin() + parent.after(key), {key, right});
        pager.parent(left) = pager.parent(right) = parent.number;
        if (parent.entries.size() > Internal::capacity)
            split_internal(parent);
        parent.store();
    }

    void split_internal(Internal &left)
    {
        Internal right = take_half(left);
        Internal::Entry middle = right.entries[0];
        right.entries.erase(right.entries.begin());
        right.link = middle.item;
        adopt(right);
        add_child(left.number, middle.key, right.number);
    }

    // A page and its neighbour, and the parent's entry between them.
    template <typename Item> struct Pair {
        Pair(Pager &pager, int64_t number, int64_t key)
            : parent(pager, pager.parent(number)),
              between(std::max<size_t>(parent.after(key), 1) - 1),
              left(pager, child(parent, between)), right(pager, child(parent, between + 1))
        {
        }

        Internal parent;
        size_t between;
        Node<Item> left, right;
    };

    void merge_leaf(Leaf &empty, int64_t key)
    {
        if (empty.number == pager.root())
            return drop_root(0);
        Pair<Value> pair(pager, empty.number, key);
        for (const auto &entry : pair.right.entries)
            pair.left.entries.push_back(entry);
        pair.left.link = pair.right.link;
        pair.left.store();
        remove_child(pair.parent, pair.between, key);
    }

    void remove_child(Internal &node, size_t index, int64_t key)
    {
        pager.release(node.entries[index].item);
        node.entries.erase(node.entries.begin() + index);
        node.store();
        if (node.entries.empty() && node.number == pager.root())
            drop_root(node.link);
        else if (node.entries.empty())
            merge_internal(node, key);
    }

    void merge_internal(Internal &empty, int64_t key)
    {
        Pair<int64_t> pair(pager, empty.number, key);
        pair.left.entries.push_back({pair.parent.entries[pair.between].key, pair.right.link});
        for (const auto &entry : pair.right.entries)
            pair.left.entries.push_back(entry);
        if (pair.left.entries.size() > Internal::capacity)
            return share_children(pair);
        adopt(pair.left);
        remove_child(pair.parent, pair.between, key);
    }

    void share_children(Pair<int64_t> &pair)
    {
        auto middle = pair.left.entries.begin() + pair.left.entries.size() / 2;
        pair.parent.entries[pair.between].key = middle->key;
        pair.right.link = middle->item;
        pair.right.entries.assign(middle + 1, pair.left.entries.end());
        pair.left.entries.erase(middle, pair.left.entries.end());
        pair.parent.store();
        adopt(pair.left);
        adopt(pair.right);
    }

    void drop_root(int64_t heir)
    {
        pager.release(pager.root());
        pager.root() = heir;
        if (heir)
            pager.parent(heir) = 0;
    }

    Pager pager;
};

} // namespace db

static std::unique_ptr<db::Tree> tree;

int open_table(char *pathname)
{
    tree = std::make_unique<db::Tree>(pathname);
    return 0;
}

int db_insert(int64_t key, char *value)
{
    db::Value padded = {};
    if (tree->find(key))
        return -1;
    strncpy(padded.data(), value, padded.size() - 1);
    tree->insert(key, padded);
    return 0;
}

int db_find(int64_t key, char *ret_val)
{
    auto value = tree->find(key);
    if (value)
        strcpy(ret_val, value->data());
    return value ? 0 : -1;
}

int db_delete(int64_t key)
{
    if (!tree->find(key))
        return -1;
    tree->erase(key);
    return 0;
}

int shutdown_db()
{
    tree.reset();
    return 0;
}
