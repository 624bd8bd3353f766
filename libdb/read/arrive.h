/* One step down a path, for callers that keep the path themselves. */
#ifndef READ_ARRIVE_H
#define READ_ARRIVE_H

#include "bpt/walk.h"

/* Reads the visit's page into `bytes`, unless its link is bad. It has an ancestor for each depth.
 */
void bpt_arrive(bpt_image *image, bpt_visit *visit, const uint64_t *ancestors, uint8_t *bytes);

/* As bpt_visit_child, for loops in which copying the result would take most of the time. */
void bpt_aim_at_child(bpt_visit *child, const bpt_visit *parent, uint32_t index, uint64_t pages);

#endif
