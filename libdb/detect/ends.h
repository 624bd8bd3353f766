/* How a node of an index may show where its entries end: by a count, or by a mark. */
#ifndef DETECT_ENDS_H
#define DETECT_ENDS_H

#include "detect/study.h"

enum {
    BPT_MAX_ENDINGS = 6
};

/* Fills `endings` with variants of `format`, likeliest first, and returns how many. */
uint32_t bpt_propose_endings(const bpt_study *study, const bpt_format *format, bpt_format *endings);

#endif
