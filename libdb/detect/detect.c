/* Choosing the detector for a file, and holding a given format against what it finds. */
#include "detect/detect.h"
#include "detect/deletions.h"

#include "format/has.h"
#include "format/index_layout.h"

#include <inttypes.h>

/* A format that was taken from another table leaves some traits open, which this one may show. */
static void settle_open_traits(bpt_image *image)
{
    const bpt_format given = image->format;
    bpt_image detected = {.file = image->file};
    uint32_t open = given.open & ~(uint32_t)BPT_OPEN_BASE;
    if (!open || bpt_detect_table(&detected, &given, NULL) != BPT_OK ||
        (detected.format.base != given.base && !(given.open & BPT_OPEN_BASE)))
        return;
    bpt_detect_deletions(&detected, &given);
    if (detected.format.base != given.base) {
        image->format = detected.format;
        return;
    }
    image->format =
        bpt_format_table(given.base, (given.traits & ~open) | (detected.format.traits & open),
                         open & BPT_TRAIT_MAGIC ? detected.format.magic : given.magic);
    image->format.open = given.open & detected.format.open;
    image->format.zero_nulls = given.zero_nulls | detected.format.zero_nulls;
}

/* The first sector of an index holds both the file header and the meta page. */
static bool detect_index_by_nodes(bpt_image *image, const bpt_image_options *options)
{
    bpt_image trial = *image;
    if (!bpt_has_index_length(image->file.size) ||
        bpt_detect_index(&trial, options, NULL) != BPT_OK || trial.measure.explained == 0 ||
        trial.format.open & BPT_OPEN_KEY_TYPE)
        return false;
    *image = trial;
    return true;
}

/* The page size by the count in an index's header, if that is a small one; or 0. */
static uint64_t small_page_size(bpt_file *file)
{
    uint8_t header[16];
    bpt_file_read(file, 0, header, sizeof header);
    uint64_t pages = (uint32_t)(bpt_get32(header) - 1),
             size = pages && file->size > sizeof header ? (file->size - sizeof header) / pages : 0;
    bool fits = bpt_get32(header + 4) == 1 && bpt_get64(header + 8) == 0 &&
                size * pages + sizeof header == file->size;
    return fits && pages > 1 && size >= BPT_LEAST_PAGE && size <= BPT_MAX_PAGE / 8 &&
                   (size & (size - 1)) == 0
               ? size
               : 0;
}

static bpt_status refuse_small_pages(bpt_image *image, bpt_error *error)
{
    return bpt_fail(error, BPT_NOT_A_TABLE,
                    "%s: it seems to be a BadgerDB index with pages of %" PRIu64
                    " bytes; give its --format, "
                    "such as badger,key=int,page=%" PRIu64,
                    image->file.path, small_page_size(&image->file), small_page_size(&image->file));
}

bpt_status bpt_detect(bpt_image *image, const bpt_image_options *options, bpt_error *error)
{
    const bpt_format *given = options->format;
    if (image->file.size == 0 || (!given && bpt_known_signature(&image->file)))
        return bpt_refuse_other_file(&image->file, error);
    if (given && bpt_has_small_pages(given)) {
        image->format = *given;
        return BPT_OK;
    }
    if (!given && small_page_size(&image->file))
        return refuse_small_pages(image, error);
    if (given ? given->base == BPT_BADGER : bpt_is_badger_file(&image->file))
        return bpt_detect_index(image, options, error);
    if (!given && detect_index_by_nodes(image, options))
        return BPT_OK;
    if (!given) {
        BPT_TRY(bpt_detect_table(image, options->prefer, error));
        bpt_detect_deletions(image, options->prefer);
        return BPT_OK;
    }
    image->format = *given;
    settle_open_traits(image);
    BPT_NOTE(image, "the format was given, not detected\n");
    return BPT_OK;
}

static bpt_status refuse_other_format(const bpt_image *image, const bpt_image *detected,
                                      bpt_error *error)
{
    return bpt_fail(error, BPT_INVALID, "%s is %s, not %s; bptload converts between formats",
                    image->file.path, bpt_format_name(&detected->format).text,
                    bpt_format_name(&image->format).text);
}

/* One layout has many spellings, and damage hides some members, so only the pages can object. */
static bpt_status confirm_index(const bpt_image *image, bpt_error *error)
{
    bpt_image detected = {.file = image->file};
    if (image->confidence != BPT_FORMAT_GIVEN ||
        bpt_detect(&detected, &(bpt_image_options){0}, NULL) != BPT_OK)
        return BPT_OK;
    bool is_plain = detected.confidence == BPT_FORMAT_CERTAIN && detected.measure.written > 2 &&
                    !detected.format.has_unknown_member;
    if (detected.format.open & BPT_OPEN_LAYOUT ||
        (image->measure.explained * 2 >= detected.measure.explained &&
         !(is_plain && !bpt_index_nodes_agree(&image->format, &detected.format, true))))
        return BPT_OK;
    return refuse_other_format(image, &detected, error);
}

bpt_status bpt_image_confirm(const bpt_image *image, bpt_error *error)
{
    bpt_image detected = {.file = image->file};
    BPT_TRY(bpt_require_usual_pages(&image->format, error));
    if (image->format.base == BPT_BADGER && bpt_is_badger_file(&detected.file))
        return confirm_index(image, error);
    BPT_TRY(bpt_detect(&detected, &(bpt_image_options){.prefer = &image->format}, error));
    bpt_weigh_deletions(&detected);
    bool ignores_flags =
        bpt_has_deletion_flags(&detected.format) && !bpt_has_deletion_flags(&image->format);
    if (!ignores_flags && !bpt_formats_conflict(&detected.format, &image->format))
        return BPT_OK;
    return refuse_other_format(image, &detected, error);
}
