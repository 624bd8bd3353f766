/*
 * A byte that equals the one a page earlier is not stored. The result is the table's size, and
 * then pieces of three parts: how many bytes repeat, how many do not, and those bytes.
 */
#include "bptcross/grade/pack.h"

#include "engine/process.h"

enum {
    PAGE = BPT_TABLE_PAGE,
    NUMBER = 4,
    LARGEST_TABLE = 64 << 20,
    LARGEST_RESULT = 1 << 20
};

static void add_number(Text *packed, size_t number)
{
    uint8_t bytes[NUMBER];
    bpt_put(bytes, NUMBER, number);
    text_add_bytes(packed, bytes, NUMBER);
}

/* `data` has a page of zeros before it. A repeat is worth a new piece only if it is long. */
static void pack(const uint8_t *data, size_t size, Text *packed)
{
    const uint8_t *earlier = data - PAGE;
    add_number(packed, size);
    for (size_t at = 0; at < size && packed->count <= LARGEST_RESULT;) {
        size_t fresh = at;
        while (fresh < size && data[fresh] == earlier[fresh])
            fresh++;
        size_t end = fresh;
        while (end < size &&
               memcmp(data + end, earlier + end, bpt_min(2 * NUMBER, size - end)) != 0)
            end++;
        add_number(packed, fresh - at);
        add_number(packed, end - fresh);
        text_add_bytes(packed, data + fresh, end - fresh);
        at = end;
    }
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
    size_t at = 0;
    for (size_t next = NUMBER; next + 2 * NUMBER <= packed.size;) {
        size_t same = bpt_get32(packed.data + next), fresh = bpt_get32(packed.data + next + NUMBER);
        next += 2 * NUMBER;
        if (same > size - at || fresh > size - at - same || fresh > packed.size - next)
            return false;
        for (; same > 0; same--, at++)
            data[at] = (data - PAGE)[at];
        memcpy(data + at, packed.data + next, fresh);
        at += fresh;
        next += fresh;
    }
    return at == size;
}

bpt_status unpack_table(const char *from, const char *to, uint64_t hash, bpt_error *error)
{
    Text file = {0};
    read_text(from, &file, NULL);
    bpt_bytes packed = bytes_of_text(&file);
    bool is_whole = packed.size >= NUMBER && bpt_hash(0, packed.data, packed.size) == hash;
    size_t size = is_whole ? bpt_min(bpt_get32(packed.data), LARGEST_TABLE) : 0;
    uint8_t *data = cli_need(calloc(PAGE + size + 1, 1));
    bpt_status status = is_whole && unpack(packed, data + PAGE, size)
                            ? write_text(to, &(Text){(char *)data + PAGE, size, size}, error)
                            : bpt_fail(error, BPT_DAMAGED, "%s is not as it was kept", from);
    free(data);
    free(file.items);
    return status;
}
