/* Sampling an index's pages, and measuring the runs in them. */
#include "detect/index/sample.h"

#include "format/index_layout.h"

#include <stdlib.h>

enum {
    NAMED_PAGES = 6,
    SPREAD_PAGES = 12,
    FIRST_PAGES = 256, /* how far to look for written pages at the start */
    ID_SIZE = 8,
    LIKELY_RELATION_PAGES = 1 << 24,
    EXPONENT_BIAS = 1023,
    LIKELY_EXPONENT = 200
};

static void read_page(const bpt_sample *sample, uint64_t page, uint8_t *out)
{
    bpt_file_read(sample->file, bpt_page_offset(&sample->container, page), out, BPT_MAX_PAGE);
}

uint32_t bpt_sample_word(const bpt_sample *sample, uint64_t page, uint32_t at)
{
    uint8_t word[4];
    bpt_file_read(sample->file, bpt_page_offset(&sample->container, page) + at, word, sizeof word);
    return bpt_get32(word);
}

const uint8_t *bpt_sample_page(const bpt_sample *sample, uint64_t page, uint8_t *scratch)
{
    for (uint32_t i = 0; i < sample->count; i++)
        if (sample->page[i] == page)
            return sample->bytes[i];
    read_page(sample, page, scratch);
    return scratch;
}

/* Each page is a block of its own, so that a sanitizer sees a read past its end. */
static bpt_status take_page(bpt_sample *sample, const bpt_format *format, uint64_t page,
                            bpt_error *error)
{
    uint8_t bytes[BPT_MAX_PAGE];
    if (!bpt_names_page(sample, format, page) || bpt_sample_page(sample, page, bytes) != bytes ||
        bpt_page_is_blank(format, bytes))
        return BPT_OK;
    uint8_t *copy = malloc(sizeof bytes);
    if (!copy)
        return bpt_fail_memory(error);
    sample->bytes[sample->count] = memcpy(copy, bytes, sizeof bytes);
    sample->page[sample->count++] = page;
    return BPT_OK;
}

bpt_status bpt_sample_take(bpt_sample *sample, bpt_file *file, uint64_t meta_page, bpt_error *error)
{
    uint8_t meta[BPT_MAX_PAGE];
    *sample = (bpt_sample){.file = file};
    bpt_format_index(&sample->container, 'S', BPT_KEY_I32);
    bpt_format format = sample->container;
    format.meta_page = meta_page;
    sample->pages = bpt_page_total(&format, file->size);
    read_page(sample, meta_page ? meta_page : 1, meta);
    for (uint32_t at = 0; at < BPT_META_ROOM && sample->count < NAMED_PAGES; at += 4)
        BPT_TRY(take_page(sample, &format, bpt_get32(meta + at), error));
    for (uint64_t page = 1; page < FIRST_PAGES && sample->count < BPT_SAMPLE_PAGES - SPREAD_PAGES;
         page++)
        BPT_TRY(take_page(sample, &format, page, error));
    for (uint64_t i = 1; i <= SPREAD_PAGES; i++)
        BPT_TRY(take_page(sample, &format, i * (sample->pages - 1) / SPREAD_PAGES, error));
    return BPT_OK;
}

void bpt_sample_free(bpt_sample *sample)
{
    while (sample->count > 0)
        free(sample->bytes[--sample->count]);
}

bool bpt_names_page(const bpt_sample *sample, const bpt_format *format, uint64_t number)
{
    return number > 0 && number < sample->pages && number != format->meta_page;
}

bool bpt_is_likely_null(const bpt_sample *sample, const bpt_format *format, uint32_t number)
{
    if (format->no_page)
        return number == format->no_page;
    bool is_round = number == UINT32_MAX || number == INT32_MAX;
    for (uint64_t power = BPT_LEAST_NO_PAGE + 1; power <= UINT32_MAX; power *= 10)
        is_round |= number == power || number == power - 1;
    return is_round && number >= sample->pages;
}

uint32_t bpt_sample_height(const bpt_sample *sample, const bpt_format *format, uint64_t page)
{
    uint8_t scratch[BPT_MAX_PAGE];
    for (uint32_t height = 1; height < BPT_MAX_HEIGHT / 4 && bpt_names_page(sample, format, page);
         height++) {
        const uint8_t *bytes = bpt_sample_page(sample, page, scratch);
        if (bpt_page_kind_of(format, bytes, sample->pages) == BPT_PAGE_LEAF)
            return height == 1 && bpt_page_is_only_marked(format, bytes) ? 0 : height;
        page = bpt_get32(bytes + format->internal.items.at);
    }
    return 0;
}

bool bpt_chain_crosses(const bpt_sample *sample, const bpt_format *format, const uint8_t *bytes,
                       uint32_t at)
{
    if (at > BPT_MAX_PAGE - 8)
        return false;
    uint64_t page = bpt_get32(bytes + at), next = bpt_get32(bytes + at + 4);
    return next && bpt_names_page(sample, format, page) &&
           bpt_sample_word(sample, page, format->sibling.at) == next;
}

bool bpt_page_holds_word(const uint8_t *bytes, uint64_t word)
{
    for (uint32_t at = 0; at < BPT_MAX_PAGE; at += 4)
        if (bpt_get32(bytes + at) == word)
            return true;
    return false;
}

bool bpt_is_allocation_mark(const uint8_t *word)
{
    return bpt_get32(word) == 0x1ff00000;
}

void bpt_wipe_allocation_mark(uint8_t *bytes, uint64_t page)
{
    const uint32_t mark_at = 2, mark = 0x1ff0, own_number_at = 8;
    if (bpt_get16(bytes + mark_at) == mark)
        bpt_put(bytes + mark_at, 2, 0);
    if (bpt_get32(bytes + own_number_at) == page)
        bpt_put(bytes + own_number_at, 4, 0);
}

bool bpt_is_likely_id(const uint8_t *cell)
{
    return bpt_get32(cell) - 1 < LIKELY_RELATION_PAGES &&
           bpt_get16(cell + 4) - 1U < BPT_MAX_RELATION_SLOTS;
}

bool bpt_is_likely_key(bpt_key_type type, const uint8_t *cell)
{
    if (type == BPT_KEY_DOUBLE) {
        uint32_t exponent = bpt_get16(cell + 6) >> 4 & 0x7ff;
        return bpt_get64(cell) == 0 || (exponent > EXPONENT_BIAS - LIKELY_EXPONENT &&
                                        exponent < EXPONENT_BIAS + LIKELY_EXPONENT);
    }
    size_t length = 0;
    if (type != BPT_KEY_STRING)
        return true;
    while (length < BPT_STRING_KEY_SIZE && cell[length] >= ' ' && cell[length] != 0xff)
        length++;
    return length > 0 && bpt_all_zero(cell + length, BPT_STRING_KEY_SIZE - length);
}

bool bpt_is_inside_text(bpt_key_type type, const uint8_t *bytes, uint32_t at)
{
    return type == BPT_KEY_STRING && at > 0 && bytes[at - 1] >= ' ' && bytes[at - 1] != 0xff;
}

uint32_t bpt_id_run(const uint8_t *bytes, uint32_t at, uint32_t end)
{
    uint32_t length = 0;
    for (; at + ID_SIZE <= end && bpt_is_likely_id(bytes + at); at += ID_SIZE)
        length++;
    return length;
}

uint32_t bpt_key_run(bpt_key_type type, const uint8_t *bytes, uint32_t at, uint32_t end)
{
    uint32_t length = 0, width = bpt_key_width(type);
    for (; at + width <= end && bpt_is_likely_key(type, bytes + at); at += width, length++) {
        const uint8_t *cell = bytes + at;
        bool only_order_tells =
            type == BPT_KEY_I32 || (type == BPT_KEY_DOUBLE && bpt_get64(cell) == 0);
        if (length > 0 && only_order_tells &&
            !bpt_key_less(bpt_key_load(type, cell - width), bpt_key_load(type, cell)))
            break;
    }
    return length;
}
