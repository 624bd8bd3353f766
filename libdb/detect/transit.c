/* Naming what happened to a file on its way, and reversing it where that is exact. */

#include "detect/detect.h"
#include "detect/table/table.h"
#include "io/files.h"

#include <inttypes.h>

enum {
    INDEX_HEADER = 16,
    MOST_IN_FRONT = 4 * BPT_MAX_PAGE
};

static const char copy_again[] = "copy it again in binary mode, or inside an archive";

static bool is_whole_pages(uint64_t size)
{
    return size % BPT_TABLE_PAGE == 0 || bpt_has_index_length(size);
}

static bool table_starts_at(bpt_file *file, uint64_t start)
{
    bpt_format format;
    return (file->size - start) % BPT_TABLE_PAGE == 0 && bpt_format_by_header(file, start, &format);
}

/* The length that the header of an index at `start` gives it, or 0 if there is none. */
static uint64_t index_length(bpt_file *file, uint64_t start)
{
    uint8_t header[INDEX_HEADER];
    bpt_file_read(file, start, header, sizeof header);
    return bpt_get32(header) > 0 && bpt_get32(header + 4) == 1 && bpt_get64(header + 8) == 0
               ? INDEX_HEADER + (uint64_t)(bpt_get32(header) - 1) * BPT_MAX_PAGE
               : 0;
}

static bool index_starts_at(bpt_file *file, uint64_t start)
{
    return index_length(file, start) == file->size - start;
}

/* A header alone would be too easy to find by chance, so one more page must follow it. */
static uint64_t count_bytes_in_front(bpt_file *file)
{
    uint64_t end = bpt_min(MOST_IN_FRONT, file->size - bpt_min(file->size, BPT_TABLE_PAGE));
    for (uint64_t start = (file->size - INDEX_HEADER) % BPT_MAX_PAGE; start < end;
         start += BPT_MAX_PAGE)
        if (index_starts_at(file, start))
            return start;
    /* Whole pages in front would look like a lost header with a free page behind it. */
    for (uint64_t start = file->size % BPT_TABLE_PAGE; start % BPT_TABLE_PAGE && start < end;
         start += BPT_TABLE_PAGE)
        if (table_starts_at(file, start))
            return start;
    return 0;
}

/* The number of LF bytes, if each follows a CR and the file is no plain text; else 0. */
static uint64_t count_converted_line_ends(bpt_file *file)
{
    uint8_t bytes[1 + BPT_CHUNK], *chunk = bytes + 1;
    bpt_data_cursor cursor = {file, 0, 0};
    uint64_t count = 0;
    for (uint64_t at = 0; (at = bpt_next_chunk(&cursor, at)) != BPT_NO_CHUNK; at += BPT_CHUNK) {
        bytes[0] = 0;
        bpt_file_read(file, at - (at > 0), chunk - (at > 0), BPT_CHUNK + (at > 0));
        if (at == 0 && !memchr(chunk, 0, bpt_min(file->size, BPT_CHUNK)))
            return 0;
        for (const uint8_t *feed = chunk;
             (feed = memchr(feed, '\n', (size_t)(chunk + BPT_CHUNK - feed))) != NULL; feed++) {
            if (feed[-1] != '\r')
                return 0;
            count++;
        }
    }
    return count;
}

static bpt_status refuse_odd_length(bpt_file *file, uint64_t line_ends, bpt_error *error)
{
    const uint64_t too_many_for_chance = 8;
    uint64_t node_size = bpt_foreign_node_size(file);
    if (node_size)
        return bpt_fail(error, BPT_NOT_A_TABLE,
                        "%s: its pages are %" PRIu64 " bytes long, not 4096; the engine's page "
                        "struct has the wrong size, so compare its members with bpt-formats(5)",
                        file->path, node_size);
    if (is_whole_pages(file->size))
        return BPT_OK;
    if (bpt_pages_are_displaced(file))
        return bpt_fail(error, BPT_NOT_A_TABLE,
                        "%s: its pages are not where they belong, so bytes were added or removed, "
                        "as when a text editor or a transfer in text mode converts line ends (CR "
                        "LF); this cannot be undone exactly: %s",
                        file->path, copy_again);
    if (line_ends >= too_many_for_chance && index_length(file, 0))
        return bpt_fail(error, BPT_NOT_A_TABLE,
                        "%s: its line ends seem to have been converted to CR LF; this cannot be "
                        "undone exactly: %s",
                        file->path, copy_again);
    return BPT_OK;
}

bpt_status bpt_detect_transit(bpt_file *file, bpt_transit *transit, bpt_error *error)
{
    *transit = (bpt_transit){0};
    if (file->size <= BPT_TABLE_PAGE || table_starts_at(file, 0) || index_starts_at(file, 0))
        return BPT_OK;
    /* A converter that spares a CR LF that was there already leaves a length that does not fit. */
    uint64_t line_ends = count_converted_line_ends(file);
    transit->added_returns = line_ends > 0 && is_whole_pages(file->size - line_ends);
    if (transit->added_returns)
        return bpt_fail(
            error, BPT_NOT_A_TABLE,
            "%s was changed when it was copied, not by its engine: a transfer in text mode "
            "converted its line ends, every LF byte to CR LF; bptfsck --repair undoes that exactly",
            file->path);
    transit->bytes_in_front = count_bytes_in_front(file);
    if (transit->bytes_in_front == 0)
        return refuse_odd_length(file, line_ends, error);
    return bpt_fail(error, BPT_NOT_A_TABLE,
                    "%s: the table starts at byte %" PRIu64
                    ", behind %s. They were added when it was copied, unless its engine has a file "
                    "header of its own; bptfsck --repair removes them",
                    file->path, transit->bytes_in_front,
                    bpt_word_plural(transit->bytes_in_front, "extra byte", "extra bytes").text);
}

/* `chunk` has one more byte than `size`, from behind it. Returns how many bytes are left. */
static size_t drop_returns(uint8_t *chunk, size_t size)
{
    size_t kept = 0;
    for (size_t i = 0; i < size; i++)
        if (chunk[i] != '\r' || chunk[i + 1] != '\n')
            chunk[kept++] = chunk[i];
    return kept;
}

bpt_status bpt_transit_reverse(bpt_file *file, const bpt_transit *transit, bpt_file *to,
                               bpt_error *error)
{
    uint8_t chunk[BPT_CHUNK + 1];
    bpt_data_cursor cursor = {file, 0, 0};
    uint64_t dropped = transit->bytes_in_front;
    for (uint64_t at = dropped; (at = bpt_next_chunk(&cursor, at)) != BPT_NO_CHUNK;
         at += BPT_CHUNK) {
        size_t size = bpt_min(BPT_CHUNK, file->size - at);
        bpt_file_read(file, at, chunk, sizeof chunk);
        size_t kept = transit->added_returns ? drop_returns(chunk, size) : size;
        BPT_TRY(bpt_file_write(to, at - dropped, chunk, kept, error));
        dropped += size - kept;
    }
    BPT_TRY(bpt_file_status(file, error));
    return bpt_file_resize(to, file->size - dropped, error);
}
