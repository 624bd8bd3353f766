/* The one way to open a table: lock it, deal with what lies beside it, and detect its format. */
#include "open/open.h"
#include "detect/detect.h"
#include "detect/table/table.h"
#include "format/has.h"
#include "io/watch.h"

static bpt_status detect(bpt_image *image, const bpt_image_options *options, bpt_error *error)
{
    bpt_transit transit;
    if (!bpt_known_signature(&image->file) &&
        !(options->format && bpt_has_small_pages(options->format)))
        BPT_TRY(bpt_detect_transit(&image->file, &transit, error));
    return bpt_detect(image, options, error);
}

static bpt_status prepare(bpt_image *image, const bpt_image_options *options, bpt_error *error)
{
    BPT_TRY(bpt_recover(&image->file, options->access, error));
    if (image->file.size / BPT_TABLE_PAGE >= BPT_MAX_PAGES)
        return bpt_fail(error, BPT_LIMIT, "%s is larger than the limit of 16 TiB",
                        image->file.path);
    bpt_status status = detect(image, options, error);
    if (status != BPT_OK) /* what was seen of a file in motion is no ground for refusing it */
        BPT_TRY(bpt_file_confirm(&image->file, error));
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

/* Detection knows more than the header, but needs a pointer there to be held against. */
static bool header_agrees(bpt_image *image)
{
    bpt_header header = bpt_image_header(image);
    return bpt_header_fits(&image->file, 0, &image->format) &&
           (header.root.state == BPT_LINK_PAGE || header.first_free.state == BPT_LINK_PAGE);
}

bpt_status bpt_image_open_raw(bpt_image *image, const char *path, bpt_error *error)
{
    bpt_format format;
    *image = (bpt_image){0};
    BPT_TRY(bpt_file_open(&image->file, path, BPT_EXCLUSIVE, error));
    bpt_status status = prepare(image, &(bpt_image_options){.access = BPT_EXCLUSIVE}, error);
    if ((status == BPT_OK ? !header_agrees(image) : status == BPT_NOT_A_TABLE) &&
        image->file.size % BPT_TABLE_PAGE == 0 && bpt_format_by_header(&image->file, 0, &format)) {
        *image = bpt_image_of(&image->file, &format);
        return BPT_OK;
    }
    if (status != BPT_OK)
        bpt_image_close(image);
    return status;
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
