/* Reading the pages and the header of a file whose format is known. */
#include "bpt/image.h"

#include "format/deleted.h"
#include "format/has.h"
#include "format/members.h"

enum {
    SCAN_BYTES = 1 << 16,
    NEW_FILE_PAGES = 16
};

void bpt_image_close(bpt_image *image)
{
    bpt_file_close(&image->file);
}

bpt_image bpt_image_of(const bpt_file *file, const bpt_format *format)
{
    return (bpt_image){
        .file = *file, .format = *format, .pages = bpt_page_total(format, file->size)};
}

const char *bpt_confidence_name(bpt_confidence confidence)
{
    static const char *const names[] = {"given", "certain", "likely"};
    return names[confidence];
}

uint32_t bpt_image_undecided(const bpt_format *format)
{
    /* A file without one all-ones pointer reads the same either way, and suits both engines. */
    return (format->open & ~(BPT_TRAIT_NULL_ONES | BPT_OPEN_RESERVED)) |
           (bpt_layout_doubt(format) ? BPT_OPEN_LAYOUT : 0U);
}

void bpt_image_read(bpt_image *image, uint64_t page, uint8_t *out)
{
    const bpt_format *format = &image->format;
    uint32_t length = bpt_page_length(format, page);
    bpt_file_read(&image->file, bpt_page_offset(format, page), out, length);
    if (length < format->page_size)
        memset(out + length, 0, format->page_size - length);
}

bpt_link bpt_image_link(bpt_image *image, uint64_t page, bpt_spot spot)
{
    uint8_t bytes[8];
    bpt_file_read(&image->file, bpt_page_offset(&image->format, page) + spot.at, bytes, spot.width);
    return bpt_link_decode(&image->format, bpt_get(bytes, spot.width), image->pages);
}

static bool scan_run(bpt_image *image, uint64_t first, uint64_t end, bpt_page_visitor visit,
                     void *context)
{
    uint8_t chunk[SCAN_BYTES];
    size_t size = image->format.page_size;
    while (first < end && image->file.failure.status == BPT_OK) {
        size_t count = bpt_min(end - first, sizeof chunk / size);
        bpt_file_read(&image->file, bpt_page_offset(&image->format, first), chunk, count * size);
        for (size_t i = 0; i < count && image->file.failure.status == BPT_OK; i++)
            if (!visit(context, first++, chunk + i * size))
                return false;
    }
    return first >= end;
}

void bpt_image_scan(bpt_image *image, uint64_t first, uint64_t end, bpt_page_visitor visit,
                    void *context)
{
    /* Finding a hole can cost as much as reading up to it, so short runs are simply read. */
    const uint64_t short_run = 256;
    const bpt_format *format = &image->format;
    while (first + short_run < end) {
        uint64_t start = bpt_page_offset(format, first), stop = 0;
        if (!bpt_file_next_data(&image->file, &start, &stop))
            return;
        first = bpt_page_at(format, start);
        stop = bpt_min(end, bpt_page_total(format, stop));
        if (!scan_run(image, first, stop, visit, context))
            return;
        first = bpt_max(first, stop);
    }
    scan_run(image, first, end, visit, context);
}

bpt_header bpt_image_header(bpt_image *image)
{
    const bpt_format *format = &image->format;
    const bpt_header_layout *layout = &format->header;
    uint8_t page[BPT_MAX_PAGE];
    bpt_image_read(image, 0, page);
    bpt_header header = {
        .first_free = bpt_link_decode(format, bpt_spot_get(layout->first_free, page), image->pages),
        .magic = bpt_spot_get(layout->magic, page),
        .page_count = bpt_spot_get(layout->page_count, page),
    };
    if (format->meta_page)
        bpt_image_read(image, format->meta_page, page);
    else if (bpt_has_meta_page(format))
        memset(page, 0, format->header_size);
    header.root = bpt_link_decode(format, bpt_spot_get(layout->root, page), image->pages);
    header.height = (uint32_t)bpt_spot_get(layout->height, page);
    header.attribute_offset = (uint32_t)bpt_spot_get(layout->attribute_offset, page);
    header.key_type_code = (uint32_t)bpt_spot_get(layout->key_type_code, page);
    memcpy(header.relation, page + layout->relation_name.at, layout->relation_name.width);
    header.blank = format->meta_page ? bpt_page_is_blank(format, page) : bpt_all_zero(page, 32);
    header.root_kind = bpt_recorded_root_kind(format, page);
    return header;
}

bool bpt_root_is_unwritten(bpt_image *image, const bpt_header *header)
{
    const bpt_format *format = &image->format;
    bool is_index = bpt_has_meta_page(format);
    if (header->root.page == 0 || header->root.page > image->pages ||
        image->pages > (is_index ? 3 : NEW_FILE_PAGES))
        return false;
    uint8_t page[BPT_MAX_PAGE];
    for (uint64_t other = 1; !is_index && other < image->pages; other++) {
        bpt_image_read(image, other, page);
        if (bpt_node_view(format, page, true).count > 0 &&
            bpt_page_kind_of(format, page, image->pages) == BPT_PAGE_LEAF)
            return false;
    }
    bpt_image_read(image, header->root.page, page);
    /* In an index, a page of zeros is an empty leaf. */
    return bpt_page_is_blank(format, page) && !(is_index && bpt_all_zero(page, format->page_size));
}
