/* Choosing the detector for a file, and holding a given format against what it finds. */
#include "detect/detect.h"
#include "detect/deletions.h"

bpt_status bpt_detect(bpt_image *image, const bpt_image_options *options, bpt_error *error)
{
    const bpt_format *given = options->format;
    if (image->file.size == 0 || (!given && bpt_known_signature(&image->file)))
        return bpt_refuse_stranger(&image->file, error);
    if (given ? given->base == BPT_BADGER : bpt_is_badger_file(&image->file))
        return bpt_detect_index(image, given, error);
    if (!given) {
        BPT_TRY(bpt_detect_table(image, options->prefer, error));
        bpt_detect_deletions(image, options->prefer);
        return BPT_OK;
    }
    image->format = *given;
    BPT_NOTE(image, "the format was given, not detected\n");
    return BPT_OK;
}

bpt_status bpt_image_confirm(const bpt_image *image, bpt_error *error)
{
    bpt_image detected = {.file = image->file};
    if (image->format.base == BPT_BADGER && bpt_is_badger_file(&detected.file))
        return BPT_OK;
    BPT_TRY(bpt_detect(&detected, &(bpt_image_options){.prefer = &image->format}, error));
    bpt_weigh_deletions(&detected);
    bool ignores_flags =
        bpt_has_deletion_flags(&detected.format) && !bpt_has_deletion_flags(&image->format);
    if (!ignores_flags && !bpt_formats_conflict(&detected.format, &image->format))
        return BPT_OK;
    return bpt_fail(error, BPT_INVALID, "%s is %s, not %s; bptload converts between formats",
                    image->file.path, bpt_format_name(&detected.format).text,
                    bpt_format_name(&image->format).text);
}
