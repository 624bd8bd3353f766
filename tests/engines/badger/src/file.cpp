/* The stand-in's files: a header of four numbers, and then pages. */
#include "skeleton.h"

namespace badgerdb
{

static std::streamoff place_of(PageId number)
{
    return 16 + ((std::streamoff)number - 1) * (std::streamoff)Page::SIZE;
}

File::File(const std::string &name, bool is_new) : name_(name)
{
    const uint32_t header[4] = {1, 1, 0, 0};
    if (is_new)
        std::ofstream(name, std::ios::binary).write((const char *)header, sizeof header);
    stream_.open(name, std::ios::in | std::ios::out | std::ios::binary);
}

Page File::allocatePage(PageId &number)
{
    stream_.seekg(0).read((char *)&number, sizeof number);
    PageId next = number + 1;
    stream_.seekp(0).write((const char *)&next, sizeof next);
    writePage(number, Page());
    return Page();
}

Page File::readPage(PageId number)
{
    Page page;
    stream_.seekg(place_of(number)).read(page.bytes, Page::SIZE);
    return page;
}

void File::writePage(PageId number, const Page &page)
{
    stream_.seekp(place_of(number)).write(page.bytes, Page::SIZE).flush();
}

} // namespace badgerdb
