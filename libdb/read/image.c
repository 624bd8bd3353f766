#include "io/journal.h"
#include "read/detect.h"

#include <inttypes.h>

enum {
    SCAN_BYTES = 1 << 16,
    NEW_FILE_PAGES = 16
};

static bpt_status choose_format(bpt_image *image, const bpt_image_options *options,
                                bpt_error *error)
{
    const bpt_format *given = options->format;
    if (image->file.size == 0 || (!given && bpt_known_signature(&image->file)))
        return bpt_refuse_stranger(&image->file, error);
    if (given ? given->base == BPT_BADGER : bpt_is_badger_file(&image->file))
        return bpt_detect_index(image, given, error);
    if (!given)
        return bpt_detect_table(image, options->prefer, error);
    image->format = *given;
    BPT_NOTE(image, "the format was given, not detected\n");
    return BPT_OK;
}

static bpt_status prepare(bpt_image *image, const bpt_image_options *options, bpt_error *error)
{
    if (options->access == BPT_EXCLUSIVE)
        BPT_TRY(bpt_journal_recover(&image->file, error));
    if (image->file.size / BPT_TABLE_PAGE >= BPT_MAX_PAGES)
        return bpt_fail(error, BPT_LIMIT, "%s is larger than the limit of 16 TiB",
                        image->file.path);
    bpt_status status = choose_format(image, options, error);
    BPT_TRY(bpt_file_status(&image->file, error));
    if (status == BPT_OK)
        image->pages = bpt_page_total(&image->format, image->file.size);
    return status;
}

bpt_status bpt_image_detect(bpt_image *image, const bpt_file *file,
                            const bpt_image_options *options, bpt_error *error)
{
    *image = (bpt_image){.file = *file};
    return prepare(image, options, error);
}

bpt_status bpt_image_open(bpt_image *image, const char *path, const bpt_image_options *options,
                          bpt_error *error)
{
    const bpt_image_options defaults = {0};
    options = options ? options : &defaults;
    *image = (bpt_image){0};
    BPT_TRY(bpt_file_open(&image->file, path, options->access, error));
    bpt_status status = prepare(image, options, error);
    if (status != BPT_OK)
        bpt_image_close(image);
    return status;
}

bpt_status bpt_image_confirm(const bpt_image *image, bpt_error *error)
{
    bpt_image detected = {.file = image->file};
    if (image->format.base == BPT_BADGER && bpt_is_badger_file(&detected.file))
        return BPT_OK;
    BPT_TRY(choose_format(&detected, &(bpt_image_options){.prefer = &image->format}, error));
    if (!bpt_formats_conflict(&detected.format, &image->format))
        return BPT_OK;
    return bpt_fail(error, BPT_INVALID, "%s is %s, not %s; bptload converts between formats",
                    image->file.path, bpt_format_name(&detected.format).text,
                    bpt_format_name(&image->format).text);
}

void bpt_image_close(bpt_image *image)
{
    bpt_file_close(&image->file);
}

bpt_image bpt_image_of(const bpt_file *file, const bpt_format *format)
{
    return (bpt_image){
        .file = *file, .format = *format, .pages = bpt_page_total(format, file->size)};
}

uint32_t bpt_image_undecided(const bpt_format *format)
{
    /* A file without one all-ones pointer reads the same either way, and suits both engines. */
    return format->open & ~(uint32_t)BPT_TRAIT_NULL_ONES;
}

void bpt_image_read(bpt_image *image, uint64_t page, uint8_t *out)
{
    const bpt_format *format = &image->format;
    uint32_t length = bpt_page_length(format, page);
    bpt_file_read(&image->file, bpt_page_offset(format, page), out, length);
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
        for (size_t i = 0; i < count; i++)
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
    bool is_index = format->base == BPT_BADGER;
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
