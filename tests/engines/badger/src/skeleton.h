/* A small stand-in for BadgerDB's skeleton, with only the names that an index and the adapter use.
 */
#pragma once

#include <cstdint>
#include <cstring>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "page.h"

namespace badgerdb
{

struct BadOpcodesException {
};
struct BadScanrangeException {
};
struct ScanNotInitializedException {
};
struct NoSuchKeyFoundException {
};
struct IndexScanCompletedException {
};
struct PageNotPinnedException {
};
struct PagePinnedException {
};

class File
{
  public:
    File(const std::string &name, bool is_new);
    const std::string &filename() const
    {
        return name_;
    }
    Page allocatePage(PageId &number);
    Page readPage(PageId number);
    void writePage(PageId number, const Page &page);

  private:
    std::string name_;
    std::fstream stream_;
};

struct PageFile : File {
    using File::File;
    static PageFile create(const std::string &name)
    {
        return PageFile(name, true);
    }
};

class BufMgr
{
  public:
    explicit BufMgr(uint32_t) : frames_(MOST_PAGES)
    {
    }
    void readPage(File *file, PageId number, Page *&page);
    void allocPage(File *file, PageId &number, Page *&page);
    void unPinPage(File *file, PageId number, bool dirty);
    void flushFile(const File *file);

  private:
    enum {
        MOST_PAGES = 2000
    }; /* each has its own frame, so none is ever evicted */
    struct Use {
        File *file;
        int pins;
        bool is_dirty;
    };
    std::vector<Page> frames_;
    std::map<PageId, Use> uses_;
};

} // namespace badgerdb
