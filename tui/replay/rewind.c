/*
 * Most changes shift a page's entries along, so an old page is kept as pieces of the new one, and
 * only the rest as bytes. A step is its pages and then a Trailer. A page is its number, and then
 * pieces until it is full.
 */
#include "replay/rewind.h"

#include "io/files.h"

enum {
    LITERAL = UINT16_MAX,
    STRIDE = 32,         /* how many bytes must agree for a piece to be shared */
    FURTHEST_SHIFT = 160 /* a little more than the largest entry */
};

typedef struct {
    uint16_t from, size; /* the bytes of a literal piece follow it */
} Piece;

typedef struct {
    Tally before;
    uint64_t size;
} Trailer;

bpt_status rewind_open(Rewind *rewind, const char *path, bpt_error *error)
{
    return bpt_file_create(&rewind->file, path, 0600, error);
}

static void append(Rewind *rewind, const void *data, size_t size)
{
    cli_need(BPT_RESERVE(rewind->step, size) ? rewind : NULL);
    memcpy(rewind->step.items + rewind->step.count, data, size);
    rewind->step.count += size;
}

/* `likely` is where the bytes are if they moved as far as the last ones that were shared. */
static Piece piece_at(const uint8_t *before, const uint8_t *after, uint32_t at, uint32_t likely,
                      uint32_t size)
{
    uint32_t length = (uint32_t)bpt_min(STRIDE, size - at),
             first = at - (uint32_t)bpt_min(at, FURTHEST_SHIFT),
             end = (uint32_t)bpt_min(size, at + length + FURTHEST_SHIFT);
    const uint8_t *same =
        likely + length <= size && memcmp(before + at, after + likely, length) == 0
            ? after + likely
            : memmem(after + first, end - first, before + at, length);
    if (!same)
        return (Piece){LITERAL, (uint16_t)length};
    uint32_t from = (uint32_t)(same - after), most = size - (uint32_t)bpt_max(from, at);
    while (length + STRIDE <= most && memcmp(before + at + length, same + length, STRIDE) == 0)
        length += STRIDE;
    return (Piece){(uint16_t)from, (uint16_t)length};
}

void rewind_add_page(Rewind *rewind, uint64_t page, const uint8_t *before, const uint8_t *after,
                     uint32_t size)
{
    append(rewind, &page, sizeof page);
    for (uint32_t at = 0, likely = 0; at < size;) {
        Piece piece = piece_at(before, after, at, likely, size);
        likely = (piece.from == LITERAL ? likely : piece.from) + piece.size;
        append(rewind, &piece, sizeof piece);
        if (piece.from == LITERAL)
            append(rewind, before + at, piece.size);
        at += piece.size;
    }
}

bpt_status rewind_push(Rewind *rewind, Tally before, bpt_error *error)
{
    append(rewind, &(Trailer){before, rewind->step.count}, sizeof(Trailer));
    size_t size = rewind->step.count;
    rewind->step.count = 0;
    BPT_TRY(bpt_file_write(&rewind->file, rewind->top, rewind->step.items, size, error));
    rewind->top += size;
    return BPT_OK;
}

/* Returns where the next page's pieces start. */
static const uint8_t *rebuild(const uint8_t *pieces, const uint8_t *after, uint8_t *before,
                              uint32_t size)
{
    Piece piece;
    for (uint32_t at = 0; at < size; at += piece.size) {
        memcpy(&piece, pieces, sizeof piece);
        pieces += sizeof piece;
        memcpy(before + at, piece.from == LITERAL ? pieces : after + piece.from, piece.size);
        pieces += piece.from == LITERAL ? piece.size : 0;
    }
    return pieces;
}

bpt_status rewind_pop(Rewind *rewind, bpt_image *image, Tally *before,
                      void (*on_page)(void *context, uint64_t page), void *context,
                      bpt_error *error)
{
    uint8_t now[BPT_MAX_PAGE], old[BPT_MAX_PAGE];
    const bpt_format *format = &image->format;
    Trailer trailer;
    bpt_file_read(&rewind->file, rewind->top - sizeof trailer, (uint8_t *)&trailer, sizeof trailer);
    rewind->top -= sizeof trailer + trailer.size;
    cli_need(BPT_RESERVE(rewind->step, trailer.size + 1) ? rewind : NULL);
    bpt_file_read(&rewind->file, rewind->top, rewind->step.items, trailer.size);
    BPT_TRY(bpt_file_status(&rewind->file, error));
    for (const uint8_t *at = rewind->step.items; at < rewind->step.items + trailer.size;) {
        uint64_t page = 0;
        memcpy(&page, at, sizeof page);
        bpt_image_read(image, page, now);
        at = rebuild(at + sizeof page, now, old, format->page_size);
        BPT_TRY(bpt_file_write(&image->file, bpt_page_offset(format, page), old,
                               bpt_page_length(format, page), error));
        on_page(context, page);
    }
    *before = trailer.before;
    return image->file.size == before->file_size
               ? BPT_OK
               : bpt_file_resize(&image->file, before->file_size, error);
}

void rewind_close(Rewind *rewind)
{
    bpt_file_close(&rewind->file);
    free(rewind->step.items);
}
