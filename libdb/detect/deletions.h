/*
 * Whether the reserved bytes of a fixed table are deletion flags. Only all the leaves of the tree
 * can tell. Flags that they prove become a trait; flags that they only hint at are left open.
 */
#ifndef DETECT_DELETIONS_H
#define DETECT_DELETIONS_H

#include "bpt/model.h"
#include "bpt/walk.h"
#include "format/deleted.h"

/* For a format just detected. A large file is left at BPT_OPEN_RESERVED if a sample shows nothing.
 */
void bpt_detect_deletions(bpt_image *image, const bpt_format *prefer);
/* Settles BPT_OPEN_RESERVED, if it is set. */
void bpt_weigh_deletions(bpt_image *image);
/* Settles a hint if the log has deleted every key that it flags, or none. */
void bpt_weigh_deletions_by_log(bpt_image *image, const bpt_model *model);
/* Fails, saying what to do, if there is only a hint: either guess would lose or revive records. */
bpt_status bpt_require_known_deletions(const bpt_image *image, bpt_error *error);
/* For a tool that goes on reading: a notice if there is only a hint. */
void bpt_warn_of_deletions(const bpt_image *image);
/* The formats that a hint leaves to choose from, as options for the user. */
bpt_word bpt_deletion_advice(const bpt_format *format);

/* Whether the node has the first flags seen, so that its records cannot be told before weighing. */
static inline bool bpt_has_first_flags(const bpt_node *node)
{
    return node->format->open & BPT_OPEN_RESERVED && node->is_leaf && bpt_reserved_of(node).used;
}

/* For each leaf before its records are read. The leaves before the first with a flag have none. */
static inline void bpt_notice_reserved(bpt_image *image, const bpt_node *leaf)
{
    if (bpt_has_first_flags(leaf))
        bpt_weigh_deletions(image);
}

#endif
