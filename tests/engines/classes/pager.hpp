// Pages of a table with fixed records, whose pointers are page numbers.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <fcntl.h>
#include <map>
#include <stdexcept>
#include <unistd.h>
#include <vector>

namespace db {

using Page = std::array<char, 4096>;
using Value = std::array<char, 120>;

template <typename T> T &field(Page &page, size_t at)
{
    return *reinterpret_cast<T *>(page.data() + at);
}

class Pager {
  public:
    explicit Pager(const char *path) : file(open(path, O_RDWR | O_CREAT, 0644))
    {
        if (length() == 0)
            length() = 1;
    }

    ~Pager()
    {
        for (const auto &[number, page] : cache)
            pwrite(file, page.data(), page.size(), number * page.size());
        close(file);
    }

    Page &at(int64_t number)
    {
        auto [entry, is_new] = cache.try_emplace(number);
        if (is_new && pread(file, entry->second.data(), sizeof(Page), number * sizeof(Page)) < 0)
            throw std::runtime_error("cannot read the page");
        return entry->second;
    }

    int64_t &root() { return field<int64_t>(at(0), 8); }
    int64_t &parent(int64_t number) { return field<int64_t>(at(number), 0); }
    bool is_leaf(int64_t number) { return field<int32_t>(at(number), 8); }

    int64_t allocate()
    {
        int64_t number = first_free() ? first_free() : length()++;
        first_free() = parent(number);
        at(number) = {};
        return number;
    }

    void release(int64_t number)
    {
        at(number) = {};
        parent(number) = first_free();
        first_free() = number;
    }

  private:
    int64_t &first_free() { return field<int64_t>(at(0), 0); }
    int64_t &length() { return field<int64_t>(at(0), 16); }

    int file;
    std::map<int64_t, Page> cache;
};

// A leaf if Item is a value, and an internal page if it is a page number.
template <typename Item> struct Node {
    struct Entry {
        int64_t key;
        Item item;
    };
    static constexpr size_t capacity = (sizeof(Page) - 128) / sizeof(Entry);

    Node(Pager &pager, int64_t number)
        : page(pager.at(number)), number(number), link(field<int64_t>(page, 120)),
          entries(&field<Entry>(page, 128), &field<Entry>(page, 128) + field<int32_t>(page, 12))
    {
    }

    void store()
    {
        field<int32_t>(page, 8) = sizeof(Item) == sizeof(Value);
        field<int32_t>(page, 12) = entries.size();
        field<int64_t>(page, 120) = link;
        std::copy(entries.begin(), entries.end(), &field<Entry>(page, 128));
    }

    // The index of the first entry with a greater key.
    size_t after(int64_t key) const
    {
        size_t index = 0;
        while (index < entries.size() && entries[index].key <= key)
            index++;
        return index;
    }

    Page &page;
    int64_t number, link; // the right sibling, or the leftmost child
    std::vector<Entry> entries;
};

} // namespace db
