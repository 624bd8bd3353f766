/* The stand-in's page. A relation has only the one record that the adapter gives it. */
#pragma once

namespace badgerdb
{

typedef uint32_t PageId;

struct RecordId {
    PageId page_number;
    uint16_t slot_number;
};

struct Page {
    static const size_t SIZE = 8192;
    void insertRecord(const std::string &record)
    {
        record.copy(bytes, SIZE);
    }
    char bytes[SIZE] = {};
};

} // namespace badgerdb
