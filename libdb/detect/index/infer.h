/*
 * Inferring an index's structs from its pages: first the leaves' arrays, how their entries end and
 * their other members, then the same for the pages that name those leaves. Each step proposes a few
 * answers, and the one that fits best goes on.
 */
#ifndef DETECT_INDEX_INFER_H
#define DETECT_INDEX_INFER_H

#include "detect/index/fit.h"
#include "detect/index/shortlist.h"

/* Enters the layouts that it finds. `known` is the best fit so far; what it settles is kept. */
void bpt_infer_layouts(const bpt_sample *sample, const bpt_fit *known, uint64_t meta_page,
                       bpt_ranking *ranking);

/* node_stats.c: the nodes of one kind, once their arrays are placed, and the words that may be
 * other members. */
enum {
    BPT_MEMBER_WORDS = 128,
    BPT_MEMBER_ZONE = 64 /* how near an array's end, or each other, members are looked for */
};

typedef struct {
    uint64_t page;
    const uint8_t *bytes;
    uint32_t entries; /* how far both arrays go on */
    uint32_t items;   /* how far the record ids or children alone do, counted in keys */
} bpt_sampled_node;

typedef struct {
    uint32_t at;
    bool apart; /* in some node, unused cells lie between it and the entries */
} bpt_member_word;

typedef struct {
    const bpt_sample *sample;
    bool is_leaf;
    uint32_t count, word_count;
    bpt_sampled_node nodes[BPT_SAMPLE_PAGES];
    bpt_spot live[2]; /* the keys and the items of the fullest node */
    bpt_member_word words[BPT_MEMBER_WORDS];
} bpt_node_stats;

static inline bpt_node_layout *bpt_layout_of(bpt_format *format, bool is_leaf)
{
    return is_leaf ? &format->leaf : &format->internal;
}

/* Goes by the runs in the arrays, for a layout that has no count yet. `leaves` may be NULL. */
void bpt_stats_of_runs(bpt_node_stats *stats, const bpt_sample *sample, const bpt_format *format,
                       const bpt_fit *leaves);
/* Goes by the nodes that the fit explains. */
void bpt_stats_of_nodes(bpt_node_stats *stats, const bpt_sample *sample, const bpt_fit *fit,
                        bool is_leaf);
/* Whether a member could lie there: clear of all entries, and of the members found so far. */
bool bpt_stats_have_room(const bpt_node_stats *stats, const bpt_format *format, bpt_spot spot);
/* Makes the arrays as long as the members around them allow. False if that is under 2 keys. */
bool bpt_settle_capacity(const bpt_node_stats *stats, bpt_format *format);

/* arrays.c */
/* A run of keys and a run of record ids that are equally long, page after page. */
bpt_shortlist bpt_propose_leaf_arrays(const bpt_sample *sample, bpt_key_type type);
/* A run of numbers that name the leaves, and keys that separate those leaves. */
bpt_shortlist bpt_propose_internal_arrays(const bpt_sample *sample, const bpt_fit *leaves);

/* An array that starts at `at` ends before the other, or with the page. */
static inline uint32_t bpt_array_limit(uint32_t at, uint32_t other)
{
    return other >= at ? other : BPT_MAX_PAGE;
}

/* ends.c: how a node of an index may show where its entries end: by a count, or by a mark. */
enum {
    BPT_MAX_ENDINGS = 6
};

/* Fills `endings` with variants of `format`, likeliest first, and returns how many. */
uint32_t bpt_propose_endings(const bpt_node_stats *stats, const bpt_format *format,
                             bpt_format *endings);

/* level.c */
/* Sets the level, if there is one, its rule, and how high a tree the file shows it for. */
void bpt_find_level(const bpt_node_stats *internals, bpt_format *format);

/* roles.c */
/* Each works these out afresh for one kind of node. False if no valid layout comes of it. */
bool bpt_find_leaf_roles(const bpt_node_stats *leaves, bpt_format *format, bool with_parent);
bool bpt_find_internal_roles(const bpt_node_stats *internals, bpt_format *format);

#endif
