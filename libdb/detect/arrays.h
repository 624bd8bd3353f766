/* Where the two arrays of an index's nodes may start. Each proposal is keys, then items. */
#ifndef DETECT_ARRAYS_H
#define DETECT_ARRAYS_H

#include "detect/fit.h"
#include "detect/shortlist.h"

/* A run of keys and a run of record ids that are equally long, page after page. */
bpt_shortlist bpt_propose_leaf_arrays(const bpt_sample *sample, bpt_key_type type);
/* A run of numbers that name the leaves, and keys that separate those leaves. */
bpt_shortlist bpt_propose_internal_arrays(const bpt_sample *sample, const bpt_fit *leaves);

/* An array that starts at `at` ends before the other, or with the page. */
static inline uint32_t bpt_array_limit(uint32_t at, uint32_t other)
{
    return other >= at ? other : BPT_MAX_PAGE;
}

#endif
