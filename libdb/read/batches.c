/*
 * A first walk reads only the internal nodes, and takes every pointer at the depth of the first
 * leaf for a leaf. Up to the first batch that disproves this, a plain walk would have made the same
 * visits. A second walk passes over the leaves that were delivered, and is plain from there on.
 */
#include "read/batches.h"

#include "io/watch.h"
#include "read/read.h"

#include <stdlib.h>
#include <unistd.h>

enum {
    MAX_THREADS = 4,
    MIN_PAGES = 1024, /* under this, threads cost more than they save */
    BATCH_BYTES = 32 * BPT_TABLE_PAGE,
    SPAN_BYTES = BATCH_BYTES + 4 * BPT_MAX_PAGE /* an internal node may lie among the leaves */
};

typedef struct {
    size_t count;
    bool is_whole;
    bpt_visit visits[BATCH_BYTES / BPT_TABLE_PAGE];
} LeafBatch;

typedef struct {
    bpt_image *image;
    const bpt_batch_worker *worker;
    bpt_visitor visitor;
    void *context;
    uint32_t leaf_depth;
    bpt_pagemap map;
    bpt_pipeline pipeline;
    size_t gathered; /* in the batch that is being filled */
    bool gathering;
    uint64_t delivered; /* leaves */
    bool ended;         /* by the worker */
    bool is_complete;   /* no leaf is left for the second walk */
    /* The kernel writes to a descriptor's state at every read. -1 stands for the image's. */
    int32_t descriptors[MAX_THREADS];
    bool done[BPT_BATCH_SLOTS];
    LeafBatch batches[BPT_BATCH_SLOTS];
} BatchedWalk;

/* Leaves that lie close together are read as one stretch. */
static void read_leaves(bpt_image *image, const LeafBatch *batch, uint8_t *span,
                        const uint8_t **leaves)
{
    const uint32_t size = image->format.page_size;
    uint64_t first = UINT64_MAX, last = 0;
    for (size_t i = 0; i < batch->count; i++) {
        first = bpt_min(first, batch->visits[i].link.page);
        last = bpt_max(last, batch->visits[i].link.page);
    }
    bool are_close = last - first < SPAN_BYTES / size;
    for (size_t i = 0; i < batch->count; i++) {
        uint64_t page = batch->visits[i].link.page;
        uint8_t *bytes = span + (are_close ? page - first : i) * size;
        if (!are_close)
            bpt_image_read(image, page, bytes);
        leaves[i] = bytes;
    }
    if (are_close)
        bpt_file_read(&image->file, bpt_page_offset(&image->format, first), span,
                      (last - first + 1) * size);
}

/* Keys above the range make a plain walk ask whether the page belongs to a later pointer. */
static bool is_leaf_in_its_place(const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    return visit->arrival == BPT_ARRIVED && node->is_leaf &&
           (node->count == 0 || !bpt_range_above(&visit->range, bpt_node_key(node, 0)));
}

static void work_on_batch(void *context, size_t slot, size_t thread)
{
    BatchedWalk *walk = context;
    LeafBatch *batch = &walk->batches[slot];
    bpt_image image = *walk->image; /* a failed read is left for the plain walk to meet */
    uint8_t span[SPAN_BYTES];
    image.file.fd = walk->descriptors[thread] >= 0 ? walk->descriptors[thread] : image.file.fd;
    const uint8_t *leaves[BPT_COUNT(batch->visits)] = {0};
    read_leaves(&image, batch, span, leaves);
    bool is_whole = true;
    for (size_t i = 0; i < batch->count && is_whole; i++) {
        bpt_visit *visit = &batch->visits[i];
        bpt_visit_read(&image, visit, leaves[i]);
        is_whole = image.file.failure.status == BPT_OK && is_leaf_in_its_place(visit) &&
                   walk->worker->take_leaf(walk->context, slot, i == 0, visit);
    }
    batch->is_whole = is_whole;
}

static bool deliver_batch(void *context, size_t slot)
{
    BatchedWalk *walk = context;
    walk->is_complete = walk->batches[slot].is_whole;
    if (!walk->is_complete)
        return false;
    walk->delivered += walk->batches[slot].count;
    walk->ended = !walk->worker->deliver(walk->context, slot);
    return !walk->ended;
}

static bool submit_batch(BatchedWalk *walk)
{
    walk->batches[bpt_pipeline_slot(&walk->pipeline)].count = walk->gathered;
    walk->gathered = 0;
    return bpt_pipeline_submit(&walk->pipeline);
}

static bool claim_as_leaf(BatchedWalk *walk, const bpt_visit *visit)
{
    if (visit->depth != walk->leaf_depth || visit->link.state != BPT_LINK_PAGE ||
        bpt_pagemap_get(&walk->map, visit->link.page))
        return false;
    bpt_pagemap_set(&walk->map, visit->link.page, BPT_CELL_IN_TREE | BPT_PAGE_LEAF);
    return true;
}

static bool gather_leaf(void *context, const bpt_visit *visit)
{
    BatchedWalk *walk = context;
    if (!walk->gathering || !claim_as_leaf(walk, visit))
        return false;
    walk->batches[bpt_pipeline_slot(&walk->pipeline)].visits[walk->gathered++] = *visit;
    if (walk->gathered == BATCH_BYTES / walk->image->format.page_size)
        walk->gathering = submit_batch(walk);
    return true;
}

static bpt_step gather_below(void *context, const bpt_visit *visit)
{
    BatchedWalk *walk = context;
    walk->gathering &=
        visit->depth < walk->leaf_depth && visit->arrival == BPT_ARRIVED && !visit->node.is_leaf;
    return walk->gathering ? BPT_WALK_INTO : BPT_WALK_STOP;
}

static bpt_status deliver_leading_leaves(BatchedWalk *walk, const bpt_range *only, bpt_error *error)
{
    bpt_image image = *walk->image; /* the other threads read the original meanwhile */
    BPT_TRY(bpt_pagemap_init(&walk->map, image.pages, error));
    for (size_t i = 0; i < MAX_THREADS; i++)
        walk->descriptors[i] = i > 0 ? bpt_file_open_again(&image.file) : -1;
    bpt_pipeline_start(
        &walk->pipeline,
        (bpt_stages){work_on_batch, deliver_batch, walk, walk->done, BPT_BATCH_SLOTS},
        bpt_min(bpt_processor_count(), MAX_THREADS));
    walk->gathering = true;
    bpt_status walked =
        bpt_walk_with_shortcut(&image, &(bpt_walk_options){.only = *only, .map = &walk->map},
                               gather_leaf, gather_below, walk, NULL);
    if (walk->gathered > 0)
        submit_batch(walk);
    bpt_pipeline_finish(&walk->pipeline);
    for (size_t i = 0; i < MAX_THREADS; i++)
        if (walk->descriptors[i] >= 0)
            close(walk->descriptors[i]);
    walk->is_complete &= walked == BPT_OK && walk->gathering;
    bpt_pagemap_free(&walk->map);
    return BPT_OK;
}

static bool skip_delivered_leaf(void *context, const bpt_visit *visit)
{
    BatchedWalk *walk = context;
    if (walk->delivered == 0 || !claim_as_leaf(walk, visit))
        return false;
    walk->delivered--;
    return true;
}

static bpt_step pass_on(void *context, const bpt_visit *visit)
{
    const BatchedWalk *walk = context;
    bpt_step step = walk->visitor(walk->context, visit);
    bool has_only_delivered = walk->is_complete && visit->depth + 1 == walk->leaf_depth;
    return step == BPT_WALK_INTO && has_only_delivered ? BPT_WALK_PAST : step;
}

static bpt_status visit_the_rest(BatchedWalk *walk, const bpt_range *only, bpt_error *error)
{
    BPT_TRY(bpt_pagemap_init(&walk->map, walk->image->pages, error));
    bpt_status status =
        bpt_walk_with_shortcut(walk->image, &(bpt_walk_options){.only = *only, .map = &walk->map},
                               skip_delivered_leaf, pass_on, walk, error);
    bpt_pagemap_free(&walk->map);
    return status;
}

/* 0 if the root is a leaf, or leads to none. */
static uint32_t depth_of_first_leaf(bpt_image *image)
{
    bpt_visit root = bpt_visit_root(image);
    bpt_path path;
    return bpt_descend(image, root.link, root.expected, BPT_AIM_FIRST, (bpt_key){0, 0}, &path)
               ? path.length - 1
               : 0;
}

bpt_status bpt_walk_in_batches(bpt_image *image, const bpt_range *only,
                               const bpt_batch_worker *worker, bpt_visitor visitor, void *context,
                               bpt_error *error)
{
    uint32_t leaf_depth = image->pages >= MIN_PAGES ? depth_of_first_leaf(image) : 0;
    BatchedWalk *walk = leaf_depth ? malloc(sizeof *walk) : NULL;
    if (!walk)
        return bpt_walk(image, &(bpt_walk_options){.only = *only}, visitor, context, error);
    *walk = (BatchedWalk){image, worker, visitor, context, leaf_depth, .gathered = 0};
    bpt_status status = deliver_leading_leaves(walk, only, error);
    if (status == BPT_OK && !walk->ended)
        status = visit_the_rest(walk, only, error);
    free(walk);
    return status;
}
