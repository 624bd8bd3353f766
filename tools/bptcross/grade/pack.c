/* A packed table is its size, and then each page as a delta from the one before. */
#include "bptcross/grade/grade.h"

#include "common/page_delta.h"

enum {
    PAGE = BPT_TABLE_PAGE,
    NUMBER = 4,
    LARGEST_TABLE = 64 << 20,
    LARGEST_RESULT = 1 << 20
};

/* `data` has a page of zeros before it. */
static void pack(const uint8_t *data, size_t size, Text *packed)
{
    uint8_t number[NUMBER];
    bpt_put(number, NUMBER, size);
    text_add_bytes(packed, number, NUMBER);
    for (size_t at = 0; at < size && packed->count <= LARGEST_RESULT; at += PAGE)
        delta_encode(packed, data + at, data + at - PAGE, (uint32_t)bpt_min(PAGE, size - at));
}

bpt_status pack_table(const char *from, const char *to, uint64_t *hash, bpt_error *error)
{
    bpt_file file;
    Text packed = {0};
    BPT_TRY(bpt_file_open(&file, from, BPT_INSPECT, error));
    if (file.size <= LARGEST_TABLE) {
        uint8_t *data = cli_need(calloc(PAGE + file.size, 1));
        bpt_file_read(&file, 0, data + PAGE, file.size);
        pack(data + PAGE, file.size, &packed);
        free(data);
    }
    bpt_status status = packed.count == 0 || packed.count > LARGEST_RESULT
                            ? bpt_fail(error, BPT_LIMIT, "the table is too large to keep")
                            : bpt_file_status(&file, error);
    if (status == BPT_OK)
        status = write_text(to, &packed, error);
    *hash = bpt_hash(0, bytes_of_text(&packed).data, packed.count);
    bpt_file_close(&file);
    free(packed.items);
    return status;
}

static bool unpack(bpt_bytes packed, uint8_t *data, size_t size)
{
    bpt_bytes rest = {packed.data + NUMBER, packed.size - NUMBER};
    for (size_t at = 0; at < size; at += PAGE)
        if (!delta_decode(&rest, data + at, data + at - PAGE, (uint32_t)bpt_min(PAGE, size - at)))
            return false;
    return true;
}

bpt_status unpack_table(const char *from, const char *to, uint64_t hash, bpt_error *error)
{
    Text file = {0};
    read_text(from, &file, NULL);
    bpt_bytes packed = bytes_of_text(&file);
    bool is_whole = packed.size >= NUMBER && bpt_hash(0, packed.data, packed.size) == hash;
    size_t size = is_whole ? bpt_min(bpt_get32(packed.data), LARGEST_TABLE) : 0;
    uint8_t *data = cli_need(calloc(PAGE + size + 1, 1));
    bpt_status status =
        is_whole && unpack(packed, data + PAGE, size)
            ? write_text(to, &(Text){(char *)data + PAGE, size, size}, error)
            : bpt_fail(error, BPT_DAMAGED, "%s was changed after it was saved", from);
    free(data);
    free(file.items);
    return status;
}
