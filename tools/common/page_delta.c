/*
 * Most changes shift a page's entries along, so a page is stored as pieces of the base, and only
 * the rest as bytes.
 */
#include "common/page_delta.h"

enum {
    LITERAL = UINT16_MAX,
    STRIDE = 16,         /* how many bytes must agree for a piece to be shared */
    FURTHEST_SHIFT = 160 /* a little more than the largest entry */
};

typedef struct {
    uint16_t from, size; /* the bytes of a literal piece follow it */
} Piece;

/* `likely` is where the bytes are if they moved as far as the last ones that were shared. */
static Piece piece_at(const uint8_t *page, const uint8_t *base, uint32_t at, uint32_t likely,
                      uint32_t size)
{
    uint32_t length = (uint32_t)bpt_min(STRIDE, size - at),
             first = at - (uint32_t)bpt_min(at, FURTHEST_SHIFT),
             end = (uint32_t)bpt_min(size, at + length + FURTHEST_SHIFT);
    const uint8_t *same = likely + length <= size && memcmp(page + at, base + likely, length) == 0
                              ? base + likely
                              : memmem(base + first, end - first, page + at, length);
    if (!same)
        return (Piece){LITERAL, (uint16_t)length};
    uint32_t from = (uint32_t)(same - base), most = size - (uint32_t)bpt_max(from, at);
    while (length + STRIDE <= most && memcmp(page + at + length, same + length, STRIDE) == 0)
        length += STRIDE;
    return (Piece){(uint16_t)from, (uint16_t)length};
}

void delta_encode(Text *delta, const uint8_t *page, const uint8_t *base, uint32_t size)
{
    for (uint32_t at = 0, likely = 0; at < size;) {
        Piece piece = piece_at(page, base, at, likely, size);
        likely = (piece.from == LITERAL ? likely : piece.from) + piece.size;
        text_add_bytes(delta, &piece, sizeof piece);
        if (piece.from == LITERAL)
            text_add_bytes(delta, page + at, piece.size);
        at += piece.size;
    }
}

bool delta_decode(bpt_bytes *rest, uint8_t *page, const uint8_t *base, uint32_t size)
{
    Piece piece;
    for (uint32_t at = 0; at < size; at += piece.size) {
        if (rest->size < sizeof piece)
            return false;
        memcpy(&piece, rest->data, sizeof piece);
        bool is_literal = piece.from == LITERAL;
        size_t used = sizeof piece + (is_literal ? piece.size : 0);
        if (used > rest->size || piece.size > size - at ||
            (!is_literal && (uint32_t)piece.from + piece.size > size))
            return false;
        memcpy(page + at, is_literal ? rest->data + sizeof piece : base + piece.from, piece.size);
        *rest = (bpt_bytes){rest->data + used, rest->size - used};
    }
    return true;
}
