/* Weighing the reserved bytes of all leaves. */
#include "detect/deletions.h"

#include "base/base.h"

enum {
    ALWAYS_WEIGHED_PAGES = 256,
    SAMPLES = 32,
    TELLING_FLAGS = 4 /* in a leaf; junk and counters rarely have as many in the right places */
};

typedef struct {
    uint32_t fits;
    uint64_t used, tidy[2], first_digest;
    bool varies, is_other_field;
    bool is_broken; /* the walk did not reach every leaf */
    bpt_link next;
    const bpt_image *image;
} FlagEvidence;

static uint32_t trait_at(size_t index)
{
    return index ? BPT_TRAIT_DELETED_BYTES : BPT_TRAIT_DELETED_BITS;
}

static bpt_step weigh_node(void *context, const bpt_visit *visit)
{
    FlagEvidence *evidence = context;
    bpt_reserved reserved =
        visit->arrival == BPT_ARRIVED ? bpt_reserved_of(&visit->node) : (bpt_reserved){0};
    if (!reserved.used)
        return BPT_WALK_INTO;
    /* A member that internal pages have too, such as a page's own number, is no set of flags. */
    evidence->is_other_field |= !visit->node.is_leaf && reserved.fits;
    if (!visit->node.is_leaf)
        return BPT_WALK_INTO;
    evidence->fits &= reserved.fits;
    evidence->varies |= evidence->used > 0 && reserved.digest != evidence->first_digest;
    evidence->first_digest = evidence->used++ ? evidence->first_digest : reserved.digest;
    for (size_t i = 0; i < BPT_COUNT(evidence->tidy); i++)
        evidence->tidy[i] += (reserved.tidy & trait_at(i)) != 0;
    return evidence->fits ? BPT_WALK_INTO : BPT_WALK_STOP;
}

static bpt_step weigh_visit(void *context, const bpt_visit *visit)
{
    FlagEvidence *evidence = context;
    /* A root that names a parent is a copy of some other node, or out of date. */
    evidence->is_broken |=
        visit->arrival != BPT_ARRIVED ||
        (visit->depth == 0 && bpt_node_parent(&visit->node, evidence->image->pages).page);
    if (visit->arrival == BPT_ARRIVED && visit->node.is_leaf)
        evidence->next = bpt_node_sibling(&visit->node, evidence->image->pages);
    return weigh_node(evidence, visit);
}

typedef struct {
    const bpt_model *model;
    uint64_t flagged, deleted; /* the second, by the log */
    uint32_t most_in_a_leaf;
} FlaggedCount;

static bpt_step count_flagged(void *context, const bpt_visit *visit)
{
    FlaggedCount *tally = context;
    const bpt_node *leaf = &visit->node;
    if (visit->arrival != BPT_ARRIVED || !leaf->is_leaf)
        return BPT_WALK_INTO;
    tally->flagged += bpt_deleted_count(leaf);
    tally->most_in_a_leaf = (uint32_t)bpt_max(tally->most_in_a_leaf, bpt_deleted_count(leaf));
    for (uint32_t i = 0; tally->model && i < leaf->count; i++) {
        const bpt_model_entry *entry = bpt_model_find(tally->model, bpt_node_key(leaf, i));
        tally->deleted += entry && !entry->live && bpt_node_is_deleted(leaf, i);
    }
    return BPT_WALK_INTO;
}

static FlaggedCount read_with(const bpt_image *image, uint32_t trait, const bpt_model *model)
{
    bpt_image flagged = *image;
    FlaggedCount tally = {.model = model};
    flagged.format.traits |= trait;
    bpt_walk(&flagged, NULL, count_flagged, &tally, NULL);
    return tally;
}

static void settle(bpt_format *format, uint32_t trait)
{
    format->open &= ~BPT_DELETION_TRAITS;
    format->traits |= trait;
}

/* With its root lost, a table's leaves are all there is to go by. */
static bool weigh_page_outside_tree(void *context, uint64_t page, const uint8_t *bytes)
{
    FlagEvidence *evidence = context;
    const bpt_format *format = &evidence->image->format;
    bpt_visit visit = {.node = bpt_node_view(format, bytes, true)};
    (void)page;
    if (bpt_page_kind_of(format, bytes, evidence->image->pages) != BPT_PAGE_LEAF ||
        visit.node.count == 0 || bpt_node_flaw(&visit.node, evidence->image->pages))
        return true;
    return weigh_node(evidence, &visit) != BPT_WALK_STOP;
}

void bpt_weigh_deletions(bpt_image *image)
{
    bpt_format *format = &image->format;
    const FlagEvidence nothing = {.fits = BPT_DELETION_TRAITS, .image = image};
    FlagEvidence evidence = nothing;
    if (!(format->open & BPT_OPEN_RESERVED))
        return;
    format->open &= ~BPT_OPEN_RESERVED;
    bpt_walk(image, NULL, weigh_visit, &evidence, NULL);
    if (evidence.fits && !evidence.is_other_field &&
        (evidence.is_broken || evidence.next.state != BPT_LINK_NONE ||
         bpt_visit_root(image).link.state == BPT_LINK_NONE)) {
        evidence = nothing;
        bpt_image_scan(image, 1, image->pages, weigh_page_outside_tree, &evidence);
    }
    /* A split may leave flags behind the count, but not in most leaves. */
    for (size_t i = 0; i < BPT_COUNT(evidence.tidy); i++)
        if (evidence.is_other_field || evidence.used == 0 || 2 * evidence.tidy[i] < evidence.used)
            evidence.fits &= ~trait_at(i);
    format->open |= evidence.fits;
    if (evidence.fits && evidence.fits != BPT_DELETION_TRAITS && evidence.used > 1 &&
        (evidence.varies || read_with(image, evidence.fits, NULL).most_in_a_leaf >= TELLING_FLAGS))
        settle(format, evidence.fits);
}

static bool sample_uses_reserved(bpt_image *image)
{
    uint8_t bytes[BPT_MAX_PAGE];
    for (uint64_t i = 0; i < SAMPLES; i++) {
        bpt_image_read(image, 1 + i * (image->pages - 1) / SAMPLES, bytes);
        bpt_node leaf = bpt_node_view(&image->format, bytes, true);
        if (bpt_reserved_of(&leaf).used)
            return true;
    }
    return false;
}

void bpt_detect_deletions(bpt_image *image, const bpt_format *prefer)
{
    bpt_format *format = &image->format;
    if (!bpt_may_have_deletion_flags(format))
        return;
    format->open |= BPT_OPEN_RESERVED;
    if (image->pages <= ALWAYS_WEIGHED_PAGES || sample_uses_reserved(image))
        bpt_weigh_deletions(image);
    if (prefer && prefer->traits & format->open & BPT_DELETION_TRAITS)
        settle(format, prefer->traits & BPT_DELETION_TRAITS);
}

void bpt_weigh_deletions_by_log(bpt_image *image, const bpt_model *model)
{
    bpt_format *format = &image->format;
    bpt_weigh_deletions(image);
    for (size_t i = 0; i < 2; i++) {
        if (!(format->open & trait_at(i)))
            continue;
        FlaggedCount tally = read_with(image, trait_at(i), model);
        if (tally.flagged > 0 && tally.deleted == tally.flagged)
            settle(format, trait_at(i));
        else if (tally.deleted == 0)
            format->open &= ~trait_at(i);
    }
}

bpt_word bpt_deletion_advice(const bpt_format *format)
{
    bool both = (format->open & BPT_DELETION_TRAITS) == BPT_DELETION_TRAITS;
    return bpt_wordf("%s,%s%s if they are, or without that trait if not",
                     bpt_format_name(format).text,
                     format->open & BPT_TRAIT_DELETED_BITS ? "deleted-bits" : "deleted-bytes",
                     both ? " (or deleted-bytes)" : "");
}

void bpt_warn_of_deletions(const bpt_image *image)
{
    if (image->format.open & BPT_DELETION_TRAITS)
        bpt_notice("warning: %s: the reserved bytes of a leaf may be flags that mark deleted "
                   "records, which are read as live; give --format %s",
                   image->file.path, bpt_deletion_advice(&image->format).text);
}

bpt_status bpt_require_known_deletions(const bpt_image *image, bpt_error *error)
{
    if (!(image->format.open & BPT_DELETION_TRAITS))
        return BPT_OK;
    return bpt_fail(error, BPT_INVALID,
                    "%s: the reserved bytes of a leaf may be flags that mark deleted records, so "
                    "nothing was written; give its format as %s",
                    image->file.path, bpt_deletion_advice(&image->format).text);
}
