/*
 * Deciding a BadgerDB index's layout. The layouts that have a known layout are tried first, which
 * is all that a sound index in one of them needs. An inferred layout must explain more than they
 * do.
 */
#include "detect/index/infer.h"
#include "format/members.h"
#include "read/read.h"

#include <inttypes.h>

typedef struct {
    bpt_image *image;
    const bpt_format *given;
    bpt_meta_page meta;
    bpt_ranking named, inferred;
    bpt_sample sample;
} IndexDetection;

bool bpt_is_badger_file(bpt_file *file)
{
    uint8_t header[16];
    bpt_file_read(file, 0, header, sizeof header);
    bool whole_pages = bpt_has_index_length(file->size);
    bool starts_right =
        bpt_get32(header) > 0 && bpt_get32(header + 4) == 1 && bpt_get64(header + 8) == 0;
    bool count_fits = bpt_get32(header) == file->size / BPT_MAX_PAGE + 1;
    if (whole_pages && file->size > sizeof header && (starts_right || count_fits))
        return true;
    return (whole_pages || starts_right) && bpt_find_meta_page(file).has_key_type;
}

static bool layout_is_given(const IndexDetection *detection)
{
    return detection->given && !(detection->given->open & BPT_OPEN_LAYOUT);
}

static bool contradicts_root(const IndexDetection *detection, const bpt_fit *fit)
{
    const bpt_format *format = &fit->format;
    uint8_t scratch[BPT_MAX_PAGE];
    const uint8_t *meta = bpt_sample_page(&detection->sample, format->meta_page, scratch);
    bpt_page_kind recorded = bpt_recorded_root_kind(format, meta);
    uint32_t height = recorded ? bpt_sample_height(&detection->sample, format,
                                                   bpt_spot_get(format->header.root, meta))
                               : 0;
    bool is_leaf = height == 1 && fit->filled <= 1; /* a destroyed root reads as a leaf too */
    return height > 0 && is_leaf != (recorded == BPT_PAGE_LEAF);
}

/* The meta page settles only what the nodes leave level. */
static void weigh_meta(const IndexDetection *detection, bpt_fit *fit)
{
    const bpt_format *format = &fit->format;
    bpt_meta_page meta = detection->meta;
    uint32_t doubts = meta.has_key_type && format->key_type != meta.key_type;
    if (format->family && meta.page)
        doubts +=
            (format->family == 'L') != (meta.name_at == 1) || contradicts_root(detection, fit);
    else if (format->family)
        doubts += bpt_records_root_kind(format);
    fit->contradicts_meta = meta.page && doubts > 0;
    fit->points -= doubts;
    fit->doubts += doubts;
}

static bpt_fit weigh(const IndexDetection *detection, bpt_format format)
{
    bpt_assume_meta(&format, &detection->sample, detection->meta);
    bpt_fit fit = bpt_fit_of(&detection->sample, &format, false);
    weigh_meta(detection, &fit);
    return fit;
}

static bool is_flawless(const bpt_ranking *ranking)
{
    return ranking->has_best && ranking->best.doubts == 0;
}

/* The pages that read without a flaw decide. Points could be won on one damaged page. */
static void rank_known_layout(bpt_ranking *ranking, const bpt_fit *fit)
{
    const bpt_fit *best = &ranking->best;
    /* With string keys, D differs from stock only where one of the two end marks is missing. */
    bool repeats_stock = fit->format.family == 'D' && fit->format.key_type == BPT_KEY_STRING;
    if (fit->flawless_entries > 0 && fit->flawless_pages > best->flawless_pages)
        *ranking = (bpt_ranking){0};
    else if ((best->flawless_entries > 0 && fit->flawless_pages < best->flawless_pages) ||
             (repeats_stock && ranking->has_best))
        return;
    bpt_ranking_add(ranking, fit);
}

static void weigh_known_layouts(const IndexDetection *detection, bpt_key_type type,
                                bpt_ranking *ranking)
{
    for (const char *family = BPT_INDEX_FAMILIES; *family; family++) {
        bpt_format format;
        /* Several leaves that are linked without a flaw cannot be read in any other way. */
        if (is_flawless(ranking) && ranking->best.chained > 2 && ranking->best.nodes[0] > 0)
            return;
        if ((layout_is_given(detection) && detection->given->family != *family) ||
            !bpt_format_index(&format, *family, type))
            continue;
        bpt_fit fit = weigh(detection, format);
        rank_known_layout(ranking, &fit);
    }
}

static void rank_all(const IndexDetection *detection, const bpt_ranking *from, bpt_ranking *to)
{
    for (uint32_t i = 0; i < (uint32_t)from->has_best + from->has_rival; i++) {
        bpt_fit fit = i ? from->rival : from->best;
        if (!fit.format.family)
            fit = weigh(detection, fit.format);
        bpt_ranking_add(to, &fit);
        to->is_unsettled[1] |= fit.points == to->best.points && from->is_unsettled[1];
    }
}

static void weigh_key_type(IndexDetection *detection, bpt_key_type type)
{
    bpt_ranking known = {0}, inferred = {0};
    weigh_known_layouts(detection, type, &known);
    rank_all(detection, &known, &detection->named);
    if (known.has_best && !is_flawless(&known) && !layout_is_given(detection))
        bpt_infer_layouts(&detection->sample, &known.best, detection->meta.page, &inferred);
    rank_all(detection, &inferred, &detection->inferred);
}

static bool is_convincing(const bpt_ranking *ranking)
{
    const uint64_t too_many_for_chance = 64;
    return is_flawless(ranking) || (ranking->has_best && bpt_fit_settles_leaves(&ranking->best)) ||
           (ranking->best.format.family && ranking->best.flawless_entries >= too_many_for_chance);
}

/* The meta page's key type is doubted only if the tree does not read well with it. */
static void weigh_candidates(IndexDetection *detection)
{
    const bpt_format *given = detection->given;
    bpt_meta_page meta = detection->meta;
    if (layout_is_given(detection) && !given->family) {
        bpt_fit fit = weigh(detection, *given);
        bpt_ranking_add(&detection->named, &fit);
        return;
    }
    if (given && !(given->open & BPT_OPEN_KEY_TYPE)) {
        weigh_key_type(detection, given->key_type);
        return;
    }
    if (meta.has_key_type)
        weigh_key_type(detection, meta.key_type);
    if (is_convincing(&detection->named) || is_convincing(&detection->inferred))
        return;
    for (bpt_key_type type = BPT_KEY_I32; type <= BPT_KEY_STRING; type++)
        if (!meta.has_key_type || type != meta.key_type)
            weigh_key_type(detection, type);
}

static void note_reading(bpt_image *image, const char *kind, const bpt_ranking *ranking)
{
    const bpt_fit *fit = &ranking->best;
    if (ranking->has_best)
        BPT_NOTE(image, "best %s layout: %s, with %s and %s, %" PRId64 " points\n", kind,
                 bpt_format_name(&fit->format).text,
                 bpt_word_plural(fit->nodes[1], "leaf", "leaves").text,
                 bpt_word_plural(fit->nodes[0], "internal page", "internal pages").text,
                 fit->points);
}

/* Writers whose root is never a leaf make it first; the others start with a leaf at page 2. */
static void note_kind_of_root(bpt_format *format, const bpt_sample *sample)
{
    uint8_t scratch[BPT_MAX_PAGE];
    const uint8_t *second = bpt_sample_page(sample, 2, scratch);
    /* A copy of its parent may lie over the first leaf. */
    bool starts_with_leaf = bpt_page_kind_of(format, second, sample->pages) == BPT_PAGE_LEAF ||
                            bpt_get32(second + format->internal.items.at) == 2;
    format->root_never_leaf |= !bpt_records_root_kind(format) && !format->meta_is_given &&
                               (format->meta_page > 1 || (format->meta_page && !starts_with_leaf));
}

/* Only the last leaf shows how none is written. The tree may not lead to it, nor the sample have
 * it. */
static void note_last_sibling(bpt_image *image, const bpt_sample *sample, const bpt_fit *fit)
{
    bpt_format *format = &image->format;
    bpt_path path;
    image->pages = bpt_page_total(format, image->file.size);
    bpt_visit root = bpt_visit_root(image);
    uint32_t last = 0;
    if (bpt_descend(image, root.link, root.expected, BPT_AIM_LAST, (bpt_key){0, 0}, &path))
        last = (uint32_t)bpt_node_sibling(&path.leaf, image->pages).raw;
    for (uint32_t i = 0; i < sample->count && !bpt_is_likely_null(sample, format, last); i++)
        if (fit->kinds[i] == BPT_PAGE_LEAF && fit->sound[i])
            last = (uint32_t)bpt_spot_get(format->sibling, sample->bytes[i]);
    if (bpt_is_likely_null(sample, format, last)) {
        bpt_take_null(format, last);
        format->traits |= BPT_TRAIT_NULL_ONES;
        format->family = 0;
    }
}

/* A known layout stands for its internal pages too, but only the stock leaf vouches for them
 * unseen. */
static void note_doubts(bpt_format *format, const bpt_ranking *winner, bool meta_is_explained)
{
    const bpt_fit *fit = &winner->best;
    bool is_stock = fit->format.family == 'S' || fit->format.family == 'D';
    format->has_unknown_member |= bpt_fit_lacks_member(fit) || !meta_is_explained;
    if (fit->format.family && !is_stock && fit->nodes[0] == 0 && fit->filled == 1)
        format->known_height = 1;
    if (fit->format.family && winner->is_unsettled[1])
        format->open |= BPT_OPEN_LAYOUT;
}

static bpt_status conclude(IndexDetection *detection, bpt_error *error)
{
    bpt_image *image = detection->image;
    const bpt_ranking *winner =
        detection->inferred.has_best &&
                bpt_beats_known_layout(&detection->sample, &detection->inferred.best,
                                       &detection->named.best)
            ? &detection->inferred
            : &detection->named;
    const bool is_given = layout_is_given(detection);
    image->format = winner->best.format;
    image->measure = winner->best.measure;
    image->meta_missing = !detection->meta.page;
    image->measure.written += !image->meta_missing;
    image->measure.explained += !image->meta_missing;
    note_reading(image, is_given ? "given" : "known", &detection->named);
    note_reading(image, "inferred", &detection->inferred);
    /* Nothing fits a key type that was given wrongly, and the meta page's word on it says more. */
    bool is_forced = detection->given && !(detection->given->open & BPT_OPEN_KEY_TYPE) &&
                     detection->meta.has_key_type &&
                     detection->meta.key_type != image->format.key_type;
    if (!is_given && !is_forced)
        BPT_TRY(bpt_require_clear_winner(image, &detection->sample, winner, &detection->inferred,
                                         error));
    bool meta_is_explained = bpt_infer_meta(&image->format, &detection->sample, detection->meta);
    note_kind_of_root(&image->format, &detection->sample);
    if (is_given) {
        image->format.known_height = detection->given->known_height;
    } else {
        note_last_sibling(image, &detection->sample, &winner->best);
        note_doubts(&image->format, winner, meta_is_explained);
        if (winner == &detection->inferred &&
            bpt_could_be_damaged_known_layout(&winner->best, &detection->named.best))
            image->format.or_damaged_family = detection->named.best.format.family;
    }
    if (!detection->meta.has_key_type && winner->best.filled == 0 &&
        (!detection->given || detection->given->open & BPT_OPEN_KEY_TYPE))
        image->format.open |= BPT_OPEN_KEY_TYPE;
    return BPT_OK;
}

static bool holds_relation(bpt_file *file)
{
    uint8_t first[16];
    bpt_file_read(file, sizeof first, first, sizeof first);
    return bpt_is_relation_page(first, 1) && bpt_get16(first) > 0;
}

static bpt_status detect_layout(IndexDetection *detection, const char *relation_path,
                                bpt_error *error)
{
    bpt_image *image = detection->image;
    bpt_file relation = {0};
    if (!detection->meta.page && holds_relation(&image->file))
        return bpt_fail(error, BPT_NOT_A_TABLE,
                        "%s: not a table: it seems to be a BadgerDB relation, not its index",
                        image->file.path);
    if (detection->meta.page)
        BPT_NOTE(image, "meta page: page %" PRIu64 "\n", detection->meta.page);
    BPT_TRY(bpt_sample_take(&detection->sample, &image->file, detection->meta.page, error));
    if (relation_path) {
        BPT_TRY(bpt_file_open(&relation, relation_path, BPT_INSPECT, error));
        detection->sample.relation = holds_relation(&relation) ? &relation : NULL;
    }
    weigh_candidates(detection);
    bpt_status status =
        detection->named.has_best
            ? conclude(detection, error)
            : bpt_fail(error, BPT_NOT_A_TABLE, "%s: that layout is only known with int keys",
                       image->file.path);
    detection->sample.relation = NULL;
    bpt_file_close(&relation);
    return status;
}

bpt_status bpt_detect_index(bpt_image *image, const bpt_image_options *options, bpt_error *error)
{
    IndexDetection detection = {image, options->format, .meta = bpt_find_meta_page(&image->file)};
    bpt_status status = detect_layout(&detection, options->relation, error);
    bpt_sample_free(&detection.sample);
    return status;
}
