/* Looking for the starts of nodes and free pages at places where pages should not start. */
#include "detect/table/table.h"

#include "bpt/node.h"

enum {
    PAGE = BPT_TABLE_PAGE,
    SAMPLES = 32,
    SMALLEST_NODE = PAGE - 512,
    LARGEST_NODE = 2 * PAGE + 512
};

/* A page number or a byte offset, of a file that may have been longer. */
static bool is_pointer(const bpt_file *file, uint64_t raw)
{
    return raw <= 4 * file->size || raw == UINT64_MAX;
}

static bool starts_leaf(const bpt_file *file, const bpt_format *format, const uint8_t *bytes)
{
    return bpt_spot_get(format->is_leaf, bytes) == 1 &&
           bpt_spot_get(format->leaf.count, bytes) - 1 < format->leaf.capacity &&
           is_pointer(file, bpt_spot_get(format->parent, bytes));
}

static bool starts_internal(const bpt_file *file, const bpt_format *format, const uint8_t *bytes)
{
    uint64_t child = bpt_get64(bytes + format->internal.items.at);
    return bpt_spot_get(format->is_leaf, bytes) == 0 &&
           bpt_spot_get(format->internal.count, bytes) - 1 < format->internal.capacity && child &&
           is_pointer(file, child);
}

/* Free pages that were never used link to a neighbour. */
static bool starts_page(bpt_file *file, const bpt_format *format, uint64_t at, uint64_t size)
{
    uint8_t bytes[PAGE];
    bpt_file_read(file, at, bytes, format->body);
    uint64_t link = bpt_get64(bytes), page = at / size;
    bool chained = link && (link + 2 - page <= 4 || link + 2 * size - at <= 4 * size);
    return chained || starts_leaf(file, format, bytes) || starts_internal(file, format, bytes);
}

static uint32_t count_starts(bpt_file *file, const bpt_format *format, uint64_t first,
                             uint64_t size)
{
    uint32_t count = 0;
    for (uint64_t i = 0; i < SAMPLES && first + i * size < file->size; i++)
        count += starts_page(file, format, first + i * size, size);
    return count;
}

/* An engine that seeks by its struct's size but writes 4096 bytes leaves the last node at that. */
static uint32_t count_nodes_of_size(bpt_file *file, const bpt_format *format, uint64_t first,
                                    uint64_t size)
{
    const uint32_t enough = 3;
    uint64_t rest = file->size - first;
    bool ends_early = rest >= PAGE && (rest - PAGE) % size == 0;
    if (first >= file->size || (rest % size && !ends_early))
        return 0;
    uint64_t nodes = ends_early ? (rest - PAGE) / size + 1 : rest / size;
    uint32_t count = count_starts(file, format, first, size);
    return count >= enough || (count == nodes && nodes > 1) ? count : 0;
}

uint64_t bpt_foreign_node_size(bpt_file *file)
{
    const bpt_format format = bpt_format_table(BPT_SLOTTED, 0, 0);
    uint64_t best = 0;
    uint32_t most = 2 * count_starts(file, &format, PAGE, PAGE);
    for (uint64_t size = SMALLEST_NODE; size <= LARGEST_NODE; size++) {
        /* The header is 4096 bytes, or as long as a node. */
        uint64_t count = bpt_max(count_nodes_of_size(file, &format, PAGE, size),
                                 count_nodes_of_size(file, &format, size, size));
        if (count > most && size % PAGE) {
            most = (uint32_t)count;
            best = size;
        }
    }
    return best;
}

static bool holds_displaced_leaf(bpt_file *file, const bpt_format *format, uint64_t at)
{
    uint8_t bytes[2 * PAGE];
    bpt_file_read(file, at, bytes, sizeof bytes);
    for (const uint8_t *start = bytes + 1; start < bytes + PAGE; start++)
        if (starts_leaf(file, format, start) && bpt_spot_get(format->leaf.count, start) > 1 &&
            bpt_spot_get(format->parent, start) &&
            is_pointer(file, bpt_spot_get(format->sibling, start)))
            return true;
    return false;
}

bool bpt_pages_are_displaced(bpt_file *file)
{
    const bpt_format format = bpt_format_table(BPT_SLOTTED, 0, 0);
    uint64_t last = (file->size - 1) / PAGE, shift = PAGE - file->size % PAGE;
    uint32_t signs = 0;
    /* Behind the last change the pages line up with the file's end. */
    for (uint64_t page = last; page > 0 && last - page < SAMPLES; page--) {
        if (starts_page(file, &format, page * PAGE, PAGE))
            break;
        signs +=
            page * PAGE >= PAGE / 2 + shift && starts_page(file, &format, page * PAGE - shift, PAGE)
                ? 2
                : holds_displaced_leaf(file, &format, page * PAGE);
    }
    return signs >= 3;
}
