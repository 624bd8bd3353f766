/*
 * Inferring an index's structs from its pages: first the leaves' arrays, how their entries end and
 * their other members, then the same for the pages that name those leaves. Each step proposes a few
 * answers, and the one that fits best goes on.
 */
#ifndef DETECT_INFER_H
#define DETECT_INFER_H

#include "detect/fit.h"

/* Enters the layouts that it finds. `known` is the best fit so far; what it settles is kept. */
void bpt_infer_layouts(const bpt_sample *sample, const bpt_fit *known, uint64_t meta_page,
                       bpt_contest *contest);

#endif
