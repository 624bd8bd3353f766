/* Passing copies of visits from the thread that walks to the one that uses them. */
#include "read/walk_ahead.h"

#include "base/thread.h"

#include <stdlib.h>

enum {
    MIN_PAGES = 2048, /* under this, a thread costs more than it saves */
    BATCH_VISITS = 64,
    BATCHES = 4
};

typedef struct {
    size_t count;
    bpt_visit visits[BATCH_VISITS];
    uint8_t pages[BATCH_VISITS * BPT_MAX_PAGE];
} Batch;

typedef struct {
    bpt_image image; /* the walk's own copy, since the visitor may change the caller's */
    const bpt_walk_options *options;
    bpt_status status;
    bpt_error error;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t filled, used; /* batches so far */
    bool ended;            /* by either side */
    Batch batches[BATCHES];
} Relay;

static void announce(Relay *relay, uint64_t *batches, bool ended)
{
    pthread_mutex_lock(&relay->lock);
    ++*batches;
    relay->ended |= ended;
    pthread_cond_signal(&relay->changed);
    pthread_mutex_unlock(&relay->lock);
}

typedef struct {
    uint64_t ready; /* batches that are filled and not used */
    bool ended;
} State;

static State wait_while_ready_is(Relay *relay, uint64_t ready)
{
    pthread_mutex_lock(&relay->lock);
    while (relay->filled - relay->used == ready && !relay->ended)
        pthread_cond_wait(&relay->changed, &relay->lock);
    State state = {relay->filled - relay->used, relay->ended};
    pthread_mutex_unlock(&relay->lock);
    return state;
}

static bpt_step copy_visit(void *context, const bpt_visit *visit)
{
    Relay *relay = context;
    Batch *batch = &relay->batches[relay->filled % BATCHES];
    size_t size = relay->image.format.page_size;
    bpt_visit *copy = &batch->visits[batch->count];
    *copy = *visit;
    if (visit->node.bytes)
        copy->node.bytes = memcpy(batch->pages + batch->count * size, visit->node.bytes, size);
    if (++batch->count < BATCH_VISITS)
        return BPT_WALK_INTO;
    announce(relay, &relay->filled, false);
    return wait_while_ready_is(relay, BATCHES).ended ? BPT_WALK_STOP : BPT_WALK_INTO;
}

static void *walk(void *context)
{
    Relay *relay = context;
    relay->status = bpt_walk(&relay->image, relay->options, copy_visit, relay, &relay->error);
    announce(relay, &relay->filled, true);
    return NULL;
}

static void use_batches(Relay *relay, const bpt_format *format, bpt_visitor visitor, void *context)
{
    uint8_t page[BPT_MAX_PAGE];
    bool stopped = false;
    while (!stopped && wait_while_ready_is(relay, 0).ready > 0) {
        Batch *batch = &relay->batches[relay->used % BATCHES];
        for (size_t i = 0; i < batch->count && !stopped; i++) {
            bpt_visit *visit = &batch->visits[i];
            visit->node.format = format;
            /* The page is in the other core's cache, and comes over faster in one piece. */
            if (visit->node.bytes)
                visit->node.bytes = memcpy(page, visit->node.bytes, format->page_size);
            stopped = visitor(context, visit) == BPT_WALK_STOP;
        }
        batch->count = 0;
        announce(relay, &relay->used, stopped);
    }
}

static Relay *new_relay(const bpt_image *image, const bpt_walk_options *options)
{
    Relay *relay = calloc(1, sizeof *relay);
    if (!relay)
        return NULL;
    relay->image = *image;
    relay->options = options;
    relay->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    relay->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    return relay;
}

bpt_status bpt_walk_ahead(bpt_image *image, const bpt_walk_options *options, bpt_visitor visitor,
                          void *context, bpt_error *error)
{
    Relay *relay = image->pages >= MIN_PAGES ? new_relay(image, options) : NULL;
    pthread_t thread;
    if (!relay || !bpt_thread_start(&thread, walk, relay)) {
        free(relay);
        return bpt_walk(image, options, visitor, context, error);
    }
    use_batches(relay, &image->format, visitor, context);
    pthread_join(thread, NULL);
    bpt_status status = relay->status;
    if (status != BPT_OK && error)
        *error = relay->error;
    pthread_cond_destroy(&relay->changed);
    pthread_mutex_destroy(&relay->lock);
    free(relay);
    return status == BPT_OK ? bpt_file_status(&image->file, error) : status;
}
