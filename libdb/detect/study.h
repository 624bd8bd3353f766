/* The nodes of one kind, once their arrays are placed, and the words that may be other members. */
#ifndef DETECT_STUDY_H
#define DETECT_STUDY_H

#include "detect/fit.h"

enum {
    BPT_STUDY_WORDS = 128,
    BPT_MEMBER_ZONE = 64 /* how near an array's end, or each other, members are looked for */
};

typedef struct {
    uint64_t page;
    const uint8_t *bytes;
    uint32_t entries; /* how far both arrays go on */
    uint32_t items;   /* how far the record ids or children alone do, counted in keys */
} bpt_specimen;

typedef struct {
    uint32_t at;
    bool apart; /* in some node, unused cells lie between it and the entries */
} bpt_study_word;

typedef struct {
    const bpt_sample *sample;
    bool is_leaf;
    uint32_t count, word_count;
    bpt_specimen nodes[BPT_SAMPLE_PAGES];
    bpt_spot live[2]; /* the keys and the items of the fullest node */
    bpt_study_word words[BPT_STUDY_WORDS];
} bpt_study;

static inline bpt_node_layout *bpt_layout_of(bpt_format *format, bool is_leaf)
{
    return is_leaf ? &format->leaf : &format->internal;
}

/* Goes by the runs in the arrays, for a layout that has no count yet. `leaves` may be NULL. */
void bpt_study_runs(bpt_study *study, const bpt_sample *sample, const bpt_format *format,
                    const bpt_fit *leaves);
/* Goes by the nodes that the fit explains. */
void bpt_study_nodes(bpt_study *study, const bpt_sample *sample, const bpt_fit *fit, bool is_leaf);
/* Whether a member could lie there: clear of all entries, and of the members found so far. */
bool bpt_study_has_room(const bpt_study *study, const bpt_format *format, bpt_spot spot);
/* Makes the arrays as long as the members around them allow. False if that is under 2 keys. */
bool bpt_settle_capacity(const bpt_study *study, bpt_format *format);

#endif
