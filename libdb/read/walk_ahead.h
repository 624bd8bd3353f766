/* A walk that reads on a second thread while the visitor works on the caller's. */
#ifndef READ_WALK_AHEAD_H
#define READ_WALK_AHEAD_H

#include "bpt/walk.h"

/*
 * As bpt_walk, for a visitor that never answers BPT_WALK_PAST and does not look at the map.
 * It is bpt_walk itself for a small file, or if no thread can be started.
 */
bpt_status bpt_walk_ahead(bpt_image *image, const bpt_walk_options *options, bpt_visitor visitor,
                          void *context, bpt_error *error);

#endif
