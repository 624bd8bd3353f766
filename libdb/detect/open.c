/* Opening a file as an image. */
#include "detect/detect.h"
#include "io/journal.h"

static bpt_status prepare(bpt_image *image, const bpt_image_options *options, bpt_error *error)
{
    if (options->access == BPT_EXCLUSIVE)
        BPT_TRY(bpt_journal_recover(&image->file, error));
    if (image->file.size / BPT_TABLE_PAGE >= BPT_MAX_PAGES)
        return bpt_fail(error, BPT_LIMIT, "%s is larger than the limit of 16 TiB",
                        image->file.path);
    bpt_status status = bpt_detect(image, options, error);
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
