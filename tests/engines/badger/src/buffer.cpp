/* The stand-in's buffer manager, for one file. */
#include "skeleton.h"

namespace badgerdb
{

void BufMgr::readPage(File *file, PageId number, Page *&page)
{
    page = &frames_.at(number);
    if (uses_.emplace(number, Use{file, 0, false}).second)
        *page = file->readPage(number);
    uses_[number].pins++;
}

void BufMgr::allocPage(File *file, PageId &number, Page *&page)
{
    Page fresh = file->allocatePage(number);
    *(page = &frames_.at(number)) = fresh;
    uses_[number] = Use{file, 1, false};
}

void BufMgr::unPinPage(File *, PageId number, bool dirty)
{
    if (uses_[number].pins == 0)
        throw PageNotPinnedException();
    uses_[number].pins--;
    uses_[number].is_dirty |= dirty;
}

void BufMgr::flushFile(const File *)
{
    for (auto &use : uses_) {
        if (use.second.pins > 0)
            throw PagePinnedException();
        if (use.second.is_dirty)
            use.second.file->writePage(use.first, frames_[use.first]);
    }
    uses_.clear();
}

} // namespace badgerdb
