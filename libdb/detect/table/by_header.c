/* Trying each layout of a table's header against the length of the file. */
#include "detect/table/table.h"

bool bpt_header_fits(bpt_file *file, uint64_t start, const bpt_format *format)
{
    const bpt_header_layout *layout = &format->header;
    uint8_t header[32];
    uint64_t pages = bpt_page_total(format, file->size - start);
    bpt_file_read(file, start, header, sizeof header);
    bpt_link root = bpt_link_decode(format, bpt_spot_get(layout->root, header), pages),
             free_page = bpt_link_decode(format, bpt_spot_get(layout->first_free, header), pages);
    return bpt_spot_get(layout->page_count, header) == pages && root.state <= BPT_LINK_PAGE &&
           free_page.state <= BPT_LINK_PAGE;
}

bool bpt_format_by_header(bpt_file *file, uint64_t start, bpt_format *format)
{
    const uint64_t first_year = 2000, years = 100;
    uint8_t first[sizeof(uint64_t)];
    bpt_file_read(file, start, first, sizeof first);
    uint64_t magic = bpt_get64(first);
    /* A fixed header reads as one with a magic number, if its first free page is such a number. */
    const struct {
        bpt_base base;
        uint32_t traits;
    } layouts[] = {{BPT_SLOTTED, 0},
                   {BPT_SLOTTED, magic - first_year <= years ? BPT_TRAIT_MAGIC : 0},
                   {BPT_FIXED, 0}};
    for (size_t i = 0; i < 2 * BPT_COUNT(layouts); i++) {
        *format =
            bpt_format_table(layouts[i / 2].base,
                             layouts[i / 2].traits | (i % 2 ? BPT_TRAIT_BYTE_POINTERS : 0), magic);
        format->open = BPT_TRAIT_NULL_ONES;
        if (bpt_header_fits(file, start, format))
            return true;
    }
    return false;
}
