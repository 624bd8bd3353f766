/*
 * Deciding a table's format. The pages vote on the leaf layout and the pointer unit; only then is
 * the header asked which of its three layouts makes sense, so a junk field decides nothing.
 */
#include "bpt/walk.h"
#include "detect/detect.h"
#include "detect/table/table.h"

#include <inttypes.h>

enum {
    COUNT_POINTS = 4,
    ROOT_POINTS = 5,
    STRONG_HEADER = COUNT_POINTS + ROOT_POINTS,
    FIRST_YEAR = 2000,
    LAST_YEAR = 2100,
    USUAL_MAGIC = 2022,
};

typedef struct {
    bpt_format format;
    int32_t score;
    bool has_root; /* it names a node */
} HeaderReading;

static bool is_year(uint64_t magic)
{
    return magic >= FIRST_YEAR && magic <= LAST_YEAR;
}

static int32_t score_root(bpt_image *image, bpt_link root, HeaderReading *reading)
{
    uint8_t bytes[BPT_TABLE_PAGE];
    if (root.state != BPT_LINK_PAGE)
        return root.state == BPT_LINK_NONE ? 2 : root.page == image->pages;
    bpt_image_read(image, root.page, bytes);
    bpt_page_kind kind = bpt_page_kind_of(&image->format, bytes, image->pages);
    bpt_node node = bpt_node_view(&image->format, bytes, kind == BPT_PAGE_LEAF);
    reading->has_root = kind != BPT_PAGE_UNKNOWN && (node.is_leaf || node.count > 0);
    if (!reading->has_root)
        return 0;
    return bpt_node_parent(&node, image->pages).state == BPT_LINK_NONE ? ROOT_POINTS
                                                                       : ROOT_POINTS - 2;
}

static int32_t score_count(uint64_t count, uint64_t pages)
{
    if (count == pages)
        return COUNT_POINTS;
    if (count == 0 || count > BPT_MAX_PAGES)
        return -1;
    return count + 1 == pages || count == pages + 1 ? 2 : 0;
}

static HeaderReading read_header_as(const bpt_image *file, bpt_base base, uint32_t traits)
{
    HeaderReading reading = {bpt_format_table(base, traits, 0), 0, false};
    reading.format.open = BPT_TRAIT_NULL_ONES;
    bpt_image image = bpt_image_of(&file->file, &reading.format);
    bpt_header header = bpt_image_header(&image);
    reading.score =
        score_count(header.page_count, image.pages) + score_root(&image, header.root, &reading);
    reading.score +=
        header.first_free.state != BPT_LINK_JUNK && header.first_free.page <= image.pages ? 1 : -1;
    if (traits & BPT_TRAIT_MAGIC) {
        reading.score += is_year(header.magic) ? 2 : -3;
        reading.format.magic =
            is_year(header.magic) || header.magic - 1 < 9999 ? header.magic : USUAL_MAGIC;
    }
    return reading;
}

static HeaderReading best_header(const bpt_image *image, bpt_base base, uint32_t unit_trait)
{
    HeaderReading plain = read_header_as(image, base, unit_trait);
    if (base == BPT_FIXED)
        return plain;
    HeaderReading magic = read_header_as(image, base, unit_trait | BPT_TRAIT_MAGIC);
    return magic.score > plain.score ? magic : plain;
}

/* Everything that the survey and the header say, before they are weighed against each other. */
typedef struct {
    bpt_survey survey;
    const bpt_format *prefer;
    uint32_t unit_trait, open;
    HeaderReading headers[2];           /* by base */
    const bpt_layout_tally *layouts[2]; /* the best of each base */
    bpt_base base;
} TableDetection;

static int64_t fixed_lead_by_leaves(const TableDetection *detection)
{
    return (int64_t)detection->layouts[BPT_FIXED]->score -
           (int64_t)detection->layouts[BPT_SLOTTED]->score;
}

/* In a file of a few pages the header's pointers are most of the evidence. */
static uint64_t header_votes(const TableDetection *detection, uint32_t unit_trait)
{
    const bpt_image *image = detection->survey.image;
    HeaderReading slotted = best_header(image, BPT_SLOTTED, unit_trait),
                  fixed = best_header(image, BPT_FIXED, unit_trait);
    int64_t lead = fixed_lead_by_leaves(detection);
    HeaderReading best = (lead ? lead < 0 : slotted.score > fixed.score) ? slotted : fixed;
    bpt_image read = bpt_image_of(&image->file, &best.format);
    bpt_header header = bpt_image_header(&read);
    uint64_t votes = best.has_root ? ROOT_POINTS : header.root.page - 1 < read.pages;
    return votes + (header.first_free.page - 1 < read.pages);
}

static void decide_unit(TableDetection *detection)
{
    const bpt_survey *survey = &detection->survey;
    uint64_t pages = survey->page_votes + header_votes(detection, 0);
    uint64_t bytes = survey->byte_votes + header_votes(detection, BPT_TRAIT_BYTE_POINTERS);
    detection->unit_trait = bytes > pages ? BPT_TRAIT_BYTE_POINTERS : 0;
    if (bytes == pages) {
        detection->open |= BPT_TRAIT_BYTE_POINTERS;
        detection->unit_trait =
            detection->prefer ? detection->prefer->traits & BPT_TRAIT_BYTE_POINTERS : 0;
    }
}

static void decide_slots(TableDetection *detection)
{
    const bpt_layout_tally *all = detection->survey.layouts, *best = &all[1];
    const uint32_t slot_traits = BPT_TRAIT_SLOT16 | BPT_TRAIT_BODY_OFFSETS;
    for (size_t i = 2; i < BPT_LEAF_LAYOUTS; i++) {
        bool preferred =
            detection->prefer && (detection->prefer->traits & slot_traits) == all[i].format.traits;
        if (all[i].score > best->score || (all[i].score == best->score && preferred))
            best = &all[i];
    }
    for (size_t i = 1; i < BPT_LEAF_LAYOUTS; i++)
        if (all[i].score == best->score)
            detection->open |= all[i].format.traits ^ best->format.traits;
    detection->layouts[BPT_SLOTTED] = best;
    detection->layouts[BPT_FIXED] = &all[0];
}

static void decide_base(TableDetection *detection)
{
    const bpt_survey *survey = &detection->survey;
    int64_t by_leaves = fixed_lead_by_leaves(detection);
    int64_t by_header = detection->headers[BPT_FIXED].score - detection->headers[BPT_SLOTTED].score;
    /* One damaged leaf is weaker evidence than a sound header. */
    int64_t lead = survey->leaves > 1 && by_leaves != 0 ? by_leaves : by_leaves + by_header;
    if (lead == 0) {
        detection->open |= BPT_OPEN_BASE;
        bool starts_small = survey->image->pages < survey->layouts[1].format.new_file_pages / 10;
        lead = detection->prefer ? detection->prefer->base == BPT_FIXED : starts_small;
    }
    detection->base = lead > 0 ? BPT_FIXED : BPT_SLOTTED;
    if (detection->base == BPT_FIXED)
        detection->open &= ~(uint32_t)(BPT_TRAIT_SLOT16 | BPT_TRAIT_BODY_OFFSETS);
}

static void decide(TableDetection *detection)
{
    detection->open = 0;
    decide_slots(detection);
    decide_unit(detection);
    for (bpt_base base = BPT_SLOTTED; base <= BPT_FIXED; base++)
        detection->headers[base] =
            best_header(detection->survey.image, base, detection->unit_trait);
    decide_base(detection);
}

static bool sample_suffices(const TableDetection *detection)
{
    const bpt_survey *survey = &detection->survey;
    if (survey->weighed + 1 >= survey->image->pages)
        return true;
    if (detection->layouts[detection->base]->score < survey->leaves * 3 || detection->open)
        return false;
    if (detection->headers[detection->base].has_root)
        return survey->leaves > 0;
    return survey->leaves >= 32 && !(survey->negative_keys && survey->other_keys);
}

/* Some engines start a file with zeros in the header's fields and junk behind them. */
static bool is_unfilled_header(bpt_image *image)
{
    uint8_t bytes[BPT_TABLE_PAGE];
    bpt_image_read(image, 0, bytes);
    return image->file.size == sizeof bytes && bpt_all_zero(bytes, 3 * sizeof(uint64_t)) &&
           !bpt_all_zero(bytes, sizeof bytes);
}

static bool is_table(const TableDetection *detection)
{
    const bpt_survey *survey = &detection->survey;
    int32_t header = detection->headers[detection->base].score;
    uint64_t nodes = detection->layouts[detection->base]->fits + survey->internals;
    if (survey->image->file.size < 3 * sizeof(uint64_t))
        return false;
    if (survey->image->pages == 1 && is_unfilled_header(survey->image))
        return true;
    return header >= 3 ||
           (nodes > 0 && (header > 0 || nodes * 100 >= survey->weighed ||
                          detection->layouts[detection->base]->score >= 4)) ||
           (survey->chained >= 2 && survey->chained * 2 >= survey->weighed);
}

static bool has_foreign_leaves(const TableDetection *detection)
{
    const bpt_survey *survey = &detection->survey;
    bpt_base other = detection->base == BPT_FIXED ? BPT_SLOTTED : BPT_FIXED;
    const HeaderReading *own = &detection->headers[detection->base],
                        *rival = &detection->headers[other];
    if (rival->score >= STRONG_HEADER && !own->has_root && own->score < rival->score - COUNT_POINTS)
        return survey->leaves > 1;
    /* A lone fixed leaf with a wrong count has nothing to be told by, so it counts as damaged. */
    uint64_t enough = detection->base == BPT_FIXED ? 2 : 1;
    enough += survey->image->file.size % BPT_TABLE_PAGE != 0; /* nor has one that is cut short */
    return survey->leaves >= enough && survey->slots >= 4 &&
           detection->layouts[detection->base]->fits * 4 < survey->leaves;
}

static void note_null(bpt_format *format, bpt_link link, bpt_null_place place)
{
    if (link.raw == UINT64_MAX)
        format->traits |= BPT_TRAIT_NULL_ONES;
    else if (link.raw == 0)
        format->zero_nulls |= place;
}

static bool is_in_some_order(const bpt_node *node)
{
    bpt_order_votes votes = {0};
    bpt_weigh_order(node, &votes);
    return votes.unsorted == 0;
}

static bool is_negative(const bpt_node *node, uint32_t index)
{
    return bpt_key_to_int(BPT_KEY_I64, bpt_node_key(node, index)) < 0;
}

/* What the leaves that link to no other show. A sound tree has one, its last. */
typedef struct {
    bpt_image *image;
    uint64_t negative, other; /* by their last key */
} ChainEnds;

static bool note_chain_end(void *context, uint64_t page, const uint8_t *bytes)
{
    ChainEnds *ends = context;
    bpt_image *image = ends->image;
    bpt_node leaf = bpt_node_view(&image->format, bytes, true);
    bpt_link sibling = bpt_node_sibling(&leaf, image->pages);
    (void)page;
    if (sibling.state != BPT_LINK_NONE || leaf.count == 0 || leaf.count != leaf.stored_count ||
        !is_in_some_order(&leaf) ||
        bpt_page_kind_of(&image->format, bytes, image->pages) != BPT_PAGE_LEAF)
        return true;
    note_null(&image->format, sibling, BPT_NULL_SIBLING);
    ++*(is_negative(&leaf, leaf.count - 1) ? &ends->negative : &ends->other);
    return true;
}

/* False unless the leaf there is in order and belongs there. */
static bool reach_edge(bpt_image *image, bpt_link root, bpt_aim aim, bpt_path *path)
{
    if (!bpt_descend(image, root, BPT_PAGE_UNKNOWN, aim, (bpt_key){0, 0}, path) ||
        path->leaf.count == 0)
        return false;
    return is_in_some_order(&path->leaf) &&
           bpt_link_is(bpt_node_parent(&path->leaf, image->pages), path->end.parent) &&
           (aim == BPT_AIM_FIRST ||
            bpt_node_sibling(&path->leaf, image->pages).state == BPT_LINK_NONE);
}

/* The tree's two ends show how nulls are written, and where the negative keys went. */
static bpt_order_votes examine_edges(bpt_image *image, const bpt_survey *survey,
                                     bpt_order_votes votes)
{
    bpt_header header = bpt_image_header(image);
    note_null(&image->format, header.root, BPT_NULL_ROOT);
    note_null(&image->format, header.first_free, BPT_NULL_FREE);
    if (header.root.state == BPT_LINK_PAGE)
        note_null(&image->format, bpt_image_link(image, header.root.page, image->format.parent),
                  BPT_NULL_PARENT);
    bpt_path first, last;
    ChainEnds ends = {image, 0, 0};
    if (reach_edge(image, header.root, BPT_AIM_FIRST, &first) &&
        reach_edge(image, header.root, BPT_AIM_LAST, &last)) {
        note_chain_end(&ends, 0, last.bytes);
        bool first_negative = is_negative(&first.leaf, 0);
        votes.as_signed += first_negative && ends.other;
        votes.as_unsigned = !first_negative && ends.negative ? votes.as_unsigned + 1 : 0;
    } else if (survey->leaves > 0 && (header.root.state != BPT_LINK_NONE || header.blank)) {
        bpt_image_scan(image, 1, image->pages, note_chain_end, &ends);
        bool has_both = survey->negative_keys && survey->other_keys;
        votes.as_unsigned = ends.other && !ends.negative
                                ? 0
                                : votes.as_unsigned + (has_both && ends.negative && !ends.other);
    }
    return votes;
}

static void decide_order(bpt_image *image, const TableDetection *detection)
{
    bpt_order_votes votes = detection->layouts[detection->base]->order;
    votes.as_signed += detection->survey.internal_order.as_signed;
    votes.as_unsigned += detection->survey.internal_order.as_unsigned;
    votes = examine_edges(image, &detection->survey, votes);
    /* Where most pages are in no order at all, a few will look unsigned by chance. */
    bool is_stray = votes.unsorted * 2 > votes.pages && votes.as_unsigned < votes.unsorted;
    bool is_unsigned = votes.as_unsigned > votes.as_signed && !is_stray;
    if (votes.as_unsigned == votes.as_signed || (is_stray && votes.as_signed == 0)) {
        image->format.open |= BPT_TRAIT_UNSIGNED_KEYS;
        is_unsigned = votes.as_signed == 0 && detection->prefer &&
                      detection->prefer->traits & BPT_TRAIT_UNSIGNED_KEYS;
    }
    if (is_unsigned) {
        image->format.traits |= BPT_TRAIT_UNSIGNED_KEYS;
        image->format.key_type = BPT_KEY_U64;
    }
    BPT_NOTE(image, "key order: %" PRIu64 " signs of signed order, %" PRIu64 " of unsigned\n",
             votes.as_signed, votes.as_unsigned);
}

/* No field of it is right, so nothing shows where its fields were. */
static bool header_is_lost(bpt_image *image)
{
    bpt_header header = bpt_image_header(image);
    HeaderReading reading = {0};
    score_root(image, header.root, &reading);
    return image->pages > 1 && !reading.has_root &&
           !(image->format.traits & BPT_TRAIT_MAGIC && is_year(header.magic)) &&
           (header.page_count == 0 || header.page_count > BPT_MAX_PAGES);
}

static void note_evidence(bpt_image *image, const TableDetection *detection)
{
    const bpt_survey *survey = &detection->survey;
    BPT_NOTE(image,
             "pages: weighed %" PRIu64 " of %" PRIu64 "; %" PRIu64 " look like leaves, %" PRIu64
             " like internal pages\n",
             survey->weighed, image->pages - 1, survey->leaves, survey->internals);
    for (size_t i = 0; i < BPT_LEAF_LAYOUTS; i++)
        BPT_NOTE(image, "leaves as %s: %" PRIu64 " fit, %" PRIu64 " points\n",
                 bpt_format_name(&survey->layouts[i].format).text, survey->layouts[i].fits,
                 survey->layouts[i].score);
    BPT_NOTE(image, "pointers: %" PRIu64 " are page numbers, %" PRIu64 " are byte offsets\n",
             survey->page_votes, survey->byte_votes);
    for (size_t i = 0; i < BPT_COUNT(detection->headers); i++)
        BPT_NOTE(image, "header as %s: %d points\n",
                 bpt_format_name(&detection->headers[i].format).text, detection->headers[i].score);
}

bpt_status bpt_detect_table(bpt_image *image, const bpt_format *prefer, bpt_error *error)
{
    TableDetection detection = {.prefer = prefer && prefer->base != BPT_BADGER ? prefer : NULL};
    image->format = bpt_format_table(BPT_SLOTTED, 0, 0);
    image->pages = bpt_page_total(&image->format, image->file.size);
    bpt_survey_sample(&detection.survey, image);
    decide(&detection);
    if (!sample_suffices(&detection)) {
        bpt_survey_all(&detection.survey, image);
        decide(&detection);
    }
    note_evidence(image, &detection);
    if (!is_table(&detection))
        return bpt_refuse_other_file(&image->file, error);
    const bpt_format *header = &detection.headers[detection.base].format;
    image->format = bpt_format_table(
        detection.base, header->traits | detection.layouts[detection.base]->format.traits,
        header->magic);
    image->format.open = detection.open | BPT_TRAIT_NULL_ONES;
    if (detection.base == BPT_SLOTTED && header_is_lost(image))
        image->format.open |= BPT_TRAIT_MAGIC;
    decide_order(image, &detection);
    BPT_TRY(bpt_measure_table(image, error));
    if (has_foreign_leaves(&detection))
        return bpt_refuse_reading(image, "the header or the leaves but not both", error);
    return bpt_accept_reading(image, error);
}
