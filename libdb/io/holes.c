/*
 * Holes, and copying. Some file systems report data as holes, so every byte is read, except in a
 * file so sparse that this would take minutes. Even there a hole must agree with the number of
 * blocks in use, and read as zeros wherever it is probed.
 */
#include "io/files.h"

#include "io/journal.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#define ALWAYS_READ (UINT64_C(1) << 30) /* this much of holes, in about a quarter of a second */

enum {
    SHORTEST_HOLE = 1 << 20,
    PROBES = 17,
    STAT_BLOCK = 512
};

static uint64_t unallocated_bytes(const bpt_file *file)
{
    struct stat info;
    if (file->size <= ALWAYS_READ || fstat(file->fd, &info) != 0)
        return 0;
    return file->size - bpt_min(file->size, (uint64_t)info.st_blocks * STAT_BLOCK);
}

bool bpt_file_is_mostly_holes(const bpt_file *file)
{
    return unallocated_bytes(file) > ALWAYS_READ;
}

static bool probes_as_zeros(const bpt_file *file, uint64_t start, uint64_t end)
{
    uint8_t block[BPT_BLOCK];
    bpt_file reader = *file;
    for (uint64_t i = 0; i < PROBES; i++) {
        bpt_file_read(&reader, start + (end - start - BPT_BLOCK) / (PROBES - 1) * i, block,
                      sizeof block);
        if (!bpt_all_zero(block, sizeof block))
            return false;
    }
    return true;
}

/* What the file system says: the next data starts at *start, and the hole after it at *end. */
static void ask_for_data(const bpt_file *file, uint64_t *start, uint64_t *end)
{
#ifdef SEEK_DATA
    off_t data = lseek(file->fd, (off_t)*start, SEEK_DATA);
    if (data < 0 && errno == ENXIO)
        *start = file->size;
    off_t hole = data < 0 ? -1 : lseek(file->fd, data, SEEK_HOLE);
    if (hole > data) {
        *start = bpt_min((uint64_t)data, file->size);
        *end = bpt_min((uint64_t)hole, file->size);
    }
#else
    (void)file, (void)start, (void)end;
#endif
}

static void skip_hole(const bpt_file *file, uint64_t unallocated, uint64_t *start, uint64_t *end)
{
    const bpt_overlay *overlay = bpt_overlay_of(file);
    uint64_t data = *start;
    ask_for_data(file, &data, end);
    size_t next = overlay ? bpt_overlay_search(overlay, *start) : 0;
    if (overlay && next < overlay->patches.count && overlay->patches.items[next].offset < data) {
        const bpt_patch *patch = &overlay->patches.items[next];
        data = bpt_max(*start, patch->offset);
        *end = bpt_min(file->size, patch->offset + patch->length);
    }
    uint64_t length = data - *start;
    /* The blocks in use include the file system's own, hence the allowance. */
    if (length >= SHORTEST_HOLE && length <= unallocated + SHORTEST_HOLE &&
        probes_as_zeros(file, *start, data))
        *start = data;
}

bool bpt_file_next_data(const bpt_file *file, uint64_t *start, uint64_t *end)
{
    uint64_t unallocated = unallocated_bytes(file);
    *end = file->size;
    if (unallocated > ALWAYS_READ && *start < *end)
        skip_hole(file, unallocated, start, end);
    return *start < *end && file->failure.status == BPT_OK;
}

uint64_t bpt_next_chunk(bpt_data_cursor *cursor, uint64_t from)
{
    if (from >= cursor->end) {
        cursor->start = from;
        if (!bpt_file_next_data(cursor->file, &cursor->start, &cursor->end))
            cursor->start = cursor->end = BPT_NO_CHUNK;
    }
    return cursor->start == BPT_NO_CHUNK ? BPT_NO_CHUNK
                                         : bpt_max(from, cursor->start - cursor->start % BPT_BLOCK);
}

bpt_status bpt_file_copy(bpt_file *from, bpt_file *to, bpt_error *error)
{
    uint8_t chunk[BPT_CHUNK];
    bpt_data_cursor cursor = {from, 0, 0};
    for (uint64_t at = 0; (at = bpt_next_chunk(&cursor, at)) != BPT_NO_CHUNK; at += BPT_CHUNK) {
        bpt_file_read(from, at, chunk, BPT_CHUNK);
        if (!bpt_all_zero(chunk, BPT_CHUNK))
            BPT_TRY(bpt_file_write(to, at, chunk, bpt_min(BPT_CHUNK, from->size - at), error));
    }
    BPT_TRY(bpt_file_status(from, error));
    return bpt_file_resize(to, from->size, error);
}
