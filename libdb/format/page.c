/* Where pages lie in a file, and the pointers that name them. */
#include "bpt/format.h"

#include <inttypes.h>

uint64_t bpt_page_offset(const bpt_format *format, uint64_t page)
{
    return page ? format->header_size + (page - 1) * format->page_size : 0;
}

uint32_t bpt_page_length(const bpt_format *format, uint64_t page)
{
    return page ? format->page_size : format->header_size;
}

uint64_t bpt_page_at(const bpt_format *format, uint64_t offset)
{
    return offset < format->header_size ? 0
                                        : (offset - format->header_size) / format->page_size + 1;
}

uint64_t bpt_page_total(const bpt_format *format, uint64_t file_size)
{
    return bpt_page_at(format, file_size ? file_size - 1 : 0) + 1;
}

bool bpt_page_is_blank(const bpt_format *format, const uint8_t *page)
{
    /* BadgerDB allocates a page with its free-space bound set, and some writers add its number. */
    const uint32_t allocation_mark = (format->page_size - 16) << 16, marked_bytes = 12;
    bool marked = format->base == BPT_BADGER && bpt_get64(page) == allocation_mark;
    uint32_t skip = marked ? marked_bytes : 0;
    return bpt_all_zero(page + skip, format->page_size - skip);
}

bool bpt_page_is_only_marked(const bpt_format *format, const uint8_t *page)
{
    return format->base == BPT_BADGER && page[2] && bpt_page_is_blank(format, page);
}

static uint64_t other_null(const bpt_format *format)
{
    return format->no_page ? format->no_page : UINT64_MAX >> (64 - 8 * format->pointer_width);
}

bpt_link bpt_link_decode(const bpt_format *format, uint64_t raw, uint64_t pages)
{
    /* While the trait is open, meeting all-ones is the evidence that decides it. */
    bool ones_is_null = (format->traits | format->open) & BPT_TRAIT_NULL_ONES;
    if (raw == 0 || (ones_is_null && raw == other_null(format)))
        return (bpt_link){raw, 0, BPT_LINK_NONE};
    bool in_bytes = format->pointer_unit != 1;
    uint64_t page = in_bytes ? raw / BPT_TABLE_PAGE : raw;
    if ((in_bytes && raw % BPT_TABLE_PAGE) || page > BPT_MAX_PAGES || page == format->meta_page)
        return (bpt_link){raw, 0, BPT_LINK_JUNK};
    return (bpt_link){raw, page, page < pages ? BPT_LINK_PAGE : BPT_LINK_PAST_END};
}

uint64_t bpt_link_encode(const bpt_format *format, uint64_t page, bpt_null_place place)
{
    if (page == 0 && format->traits & BPT_TRAIT_NULL_ONES && !(format->zero_nulls & place))
        return other_null(format);
    return page * format->pointer_unit;
}

bpt_word bpt_link_word(bpt_link link)
{
    switch (link.state) {
    case BPT_LINK_NONE:
        return bpt_wordf("none");
    case BPT_LINK_PAGE:
        return bpt_wordf("page %" PRIu64, link.page);
    case BPT_LINK_PAST_END:
        return bpt_wordf("page %" PRIu64 " (past the end)", link.page);
    default:
        return link.raw > UINT32_MAX ? bpt_wordf("0x%" PRIx64 " (no page)", link.raw)
                                     : bpt_wordf("%" PRIu64 " (no page)", link.raw);
    }
}
