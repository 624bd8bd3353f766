/* Reading a file that was just written, as the next tool will. */
#include "open/open.h"

#include "bpt/check.h"
#include "detect/detect.h"
#include "read/read.h"

bpt_status bpt_reread(bpt_image *image, const bpt_file *file, const bpt_format *format,
                      bpt_error *error)
{
    bpt_format named;
    *image = (bpt_image){.file = *file};
    BPT_TRY(bpt_format_parse(bpt_format_name(format).text, &named, error));
    BPT_TRY(bpt_detect(image, &(bpt_image_options){.format = &named}, error));
    image->pages = bpt_page_total(&image->format, file->size);
    return BPT_OK;
}

static bool digest_if_sound(bpt_image *image, uint64_t *digest)
{
    bpt_check_options options = {.keep = 1, .on_visit = bpt_digest_visit, .context = digest};
    bpt_report report;
    bool is_sound = bpt_check(image, &options, &report, NULL) == BPT_OK && !report.errors;
    bpt_report_free(&report);
    return is_sound;
}

/* Most files are detected as what they are, and then no page has to be read. */
static bool reads_alike(bpt_image *detected, const bpt_format *format)
{
    bpt_image given;
    uint64_t digests[2] = {0, 0};
    if (strcmp(bpt_format_name(&detected->format).text, bpt_format_name(format).text) == 0 ||
        (format->base != BPT_BADGER && !bpt_formats_conflict(&detected->format, format)))
        return true;
    return bpt_reread(&given, &detected->file, format, NULL) == BPT_OK &&
           digest_if_sound(detected, &digests[0]) && digest_if_sound(&given, &digests[1]) &&
           digests[0] == digests[1];
}

bool bpt_needs_format(const char *path, const bpt_format *format)
{
    bpt_image detected;
    bpt_status status = bpt_image_open(&detected, path, NULL, NULL);
    if (status != BPT_OK)
        return status == BPT_NOT_A_TABLE;
    bool is_alike = reads_alike(&detected, format);
    bpt_image_close(&detected);
    return !is_alike;
}
