/* A walk whose leaves are read, and worked on, by several threads at once. */
#ifndef READ_BATCHES_H
#define READ_BATCHES_H

#include "base/pipeline.h"
#include "bpt/walk.h"

enum {
    BPT_BATCH_SLOTS = 8
};

/* A batch is a few leaves that follow each other. Its result is kept in a pipeline's slot. */
typedef struct {
    /* On any thread, for each leaf in order. False gives the batch up. */
    bool (*take_leaf)(void *context, size_t slot, bool is_first, const bpt_visit *visit);
    /* In key order, for one batch at a time. False ends the walk. */
    bool (*deliver)(void *context, size_t slot);
} bpt_batch_worker;

/*
 * As bpt_walk, except that the leading leaves of a large tree come in batches instead. From the
 * first batch that is given up, or that has a pointer to anything but a leaf in its place, all go
 * to the visitor. That is called after the last delivery, gets every internal node, and must not
 * answer BPT_WALK_PAST.
 */
bpt_status bpt_walk_in_batches(bpt_image *image, const bpt_range *only,
                               const bpt_batch_worker *worker, bpt_visitor visitor, void *context,
                               bpt_error *error);

#endif
