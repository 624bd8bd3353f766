/*
 * How well one layout explains an index. A page earns points as a node and for each link that
 * holds, and loses some for data that the layout passes over. Entries as such earn almost nothing,
 * or reading stale slots would pay; and no walk is made, which one bad field could cut short.
 */
#ifndef DETECT_INDEX_FIT_H
#define DETECT_INDEX_FIT_H

#include "detect/detect.h"
#include "detect/index/sample.h"

/* How well a page reads in itself, whatever has happened to the pages that it names. */
typedef enum {
    BPT_READS_BADLY,
    BPT_READS_SOUND, /* its entries are right, but something else is in doubt */
    BPT_READS_FLAWLESS
} bpt_page_quality;

typedef struct {
    bpt_format format;
    int64_t points;
    bpt_measure measure;
    uint32_t doubts;          /* pages that lost points */
    uint32_t nodes[2];        /* internal pages and leaves that are explained */
    uint32_t doubted[2];      /* those that lost points */
    uint32_t unnamed[2];      /* those with data in a member that the layout lacks */
    uint32_t filled, chained; /* leaves with entries, and leaves that link to another */
    uint64_t entries, digest; /* of the entries */
    bpt_page_kind kinds[BPT_SAMPLE_PAGES]; /* unknown if not explained, free if abandoned */
    bool sound[BPT_SAMPLE_PAGES];
    bpt_page_quality quality[BPT_SAMPLE_PAGES];
    uint32_t flawless_pages, sound_internals;
    uint64_t flawless_entries;
    bool contradicts_meta;
} bpt_fit;

/* With `only_leaves`, the layout of internal pages is not used, and they stay unexplained. */
bpt_fit bpt_fit_of(const bpt_sample *sample, const bpt_format *format, bool only_leaves);

/* Most nodes of one kind have data that the layout has no member for. */
static inline bool bpt_fit_lacks_member(const bpt_fit *fit)
{
    /* The only internal page may be full of junk. */
    return (fit->unnamed[0] * 2 > fit->nodes[0] && fit->sound_internals > 0) ||
           fit->unnamed[1] * 2 > fit->nodes[1];
}

/* Most leaves are faultless and chained, so no other layout or key type could read them better. */
static inline bool bpt_fit_settles_leaves(const bpt_fit *fit)
{
    return fit->filled > 2 && fit->doubted[1] * 2 < fit->nodes[1] &&
           fit->chained * 2 > fit->nodes[1] && bpt_explains_enough(fit->measure);
}

/* The best of some fits. Of two with equal points, the one that was entered first stays ahead. */
typedef struct {
    bool has_best, has_rival;
    bpt_fit best;
    bpt_fit rival;        /* the best of those that give other entries */
    bool is_unsettled[2]; /* one as good has the same entries, but other internal pages or leaves */
} bpt_ranking;

static inline bool bpt_ranking_is_tied(const bpt_ranking *ranking)
{
    return ranking->has_rival && ranking->rival.points == ranking->best.points;
}

void bpt_ranking_add(bpt_ranking *ranking, const bpt_fit *fit);

/* meta.c: finding an index's meta page, and the members in it. */
typedef struct {
    uint64_t page; /* 0 when no page has a relation's name */
    uint32_t name_at;
    bool has_key_type; /* in the usual place */
    bpt_key_type key_type;
} bpt_meta_page;

bpt_meta_page bpt_find_meta_page(bpt_file *file);
/* Lays the meta page out in the usual way, or chooses the page that should have been one. */
void bpt_assume_meta(bpt_format *format, const bpt_sample *sample, bpt_meta_page meta);
/* Once the nodes can be read: finds members that were moved or added. False if one stays unknown.
 */
bool bpt_infer_meta(bpt_format *format, const bpt_sample *sample, bpt_meta_page meta);

/*
 * known_layout.c: a changed struct, or a known one that is damaged? Damage can be bent into some
 * other layout, the more easily the fewer entries there are, and would then pass for sound.
 */
/*
 * Whether the known layout reads some leaf without a flaw, and the inferred layout improves no more
 * pages than it spoils. A layout that was bent to fit one damaged page always spoils another.
 */
bool bpt_known_layout_holds(const bpt_sample *sample, const bpt_fit *inferred, const bpt_fit *named,
                            bool only_leaves);
/* Whether the inferred layout is to be believed rather than the best known one. */
bool bpt_beats_known_layout(const bpt_sample *sample, const bpt_fit *inferred,
                            const bpt_fit *named);
/* Then only the engine's source can tell whether it has other structs, or a bug. */
bool bpt_could_be_damaged_known_layout(const bpt_fit *inferred, const bpt_fit *named);

/* ambiguity.c */
/* The image has the winner's format and measure. `inference` may be the winner itself. */
bpt_status bpt_require_clear_winner(bpt_image *image, const bpt_sample *sample,
                                    const bpt_ranking *winner, const bpt_ranking *inference,
                                    bpt_error *error);

#endif
