/* Searches go out in growing strides, and then halve the stride in which something happened. */
#include "replay/source.h"

#include "common/bisect.h"

typedef struct {
    StepSource *source;
    Health health; /* it looks for this or worse, */
    bool by_shape; /* or else for another shape than this one */
    uint64_t shape;
    size_t misses, hits; /* two steps, in either order */
    StepSummary last;
} StepSearch;

static size_t distance(size_t a, size_t b)
{
    return a > b ? a - b : b - a;
}

static bpt_status is_hit(void *context, size_t step, bool *hits, bpt_error *error)
{
    StepSearch *search = context;
    StepSource *source = search->source;
    StepSummary *summary = &search->last;
    BPT_TRY(source->summary(source, step, !search->by_shape && search->health != HEALTH_STOPPED,
                            summary, error));
    *hits = search->by_shape ? summary->shape != search->shape : summary->health >= search->health;
    *(*hits ? &search->hits : &search->misses) = step;
    return BPT_OK;
}

static bpt_status narrow(StepSearch *search, size_t noticed, bpt_error *error)
{
    bool hits = false;
    for (size_t back = 0; back < 2; back++)
        if (noticed > search->misses + back && noticed - back < search->hits)
            BPT_TRY(is_hit(search, noticed - back, &hits, error));
    return bisect(&(Interval){(int64_t)search->misses, (int64_t)search->hits}, is_hit, search,
                  error);
}

/* There is nothing to see beyond the operation at which an engine stops. */
static bpt_status seek_step(StepSource *source, size_t step, Destination *to, bpt_error *error)
{
    StepSearch search = {source, HEALTH_STOPPED, .hits = step};
    StepSummary summary = {HEALTH_SOUND, 0, 0};
    if (source->may_stop && step > 0)
        BPT_TRY(source->summary(source, step, false, &summary, error));
    if (summary.health == HEALTH_STOPPED)
        BPT_TRY(narrow(&search, summary.noticed, error));
    to->step = search.hits;
    if (to->step < step)
        to->remark = bpt_wordf("the engine does not get past operation %zu", to->step);
    return BPT_OK;
}

static bpt_status seek_split_or_merge(StepSource *source, bool forward, Destination *to,
                                      bpt_error *error)
{
    size_t from = forward ? to->step : to->step - (to->step > 0),
           end = forward ? source->length : 0;
    StepSearch search = {source, .by_shape = true, .misses = from, .hits = SIZE_MAX};
    StepSummary summary;
    BPT_TRY(source->summary(source, from, false, &summary, error));
    search.shape = summary.shape;
    if (forward && summary.health == HEALTH_STOPPED)
        return seek_step(source, from + 1, to, error);
    for (bool hits = false; !hits && search.misses != end;) {
        size_t stride = bpt_min(1 + distance(from, search.misses), distance(search.misses, end));
        BPT_TRY(is_hit(&search, forward ? search.misses + stride : search.misses - stride, &hits,
                       error));
    }
    if (search.hits == SIZE_MAX) {
        to->remark = bpt_wordf("no %s operation splits or merges", forward ? "later" : "earlier");
        return BPT_OK;
    }
    BPT_TRY(narrow(&search, forward ? search.last.noticed : 0, error));
    to->step = forward ? search.hits : search.misses;
    return BPT_OK;
}

/* An error counts before any warning, however early that comes. */
static bpt_status seek_finding(StepSource *source, Destination *to, bpt_error *error)
{
    StepSearch worst = {source, HEALTH_SOUND, .misses = 0};
    size_t checked = 0, noticed = 0, length = source->length;
    for (size_t step = 0; step < length && worst.health < HEALTH_ERROR; checked++) {
        size_t stride = step < source->checked_singly ? 1 : step / 2;
        StepSummary summary;
        BPT_TRY(source->summary(source, bpt_min(step + stride, length), true, &summary, error));
        if (summary.health > worst.health) {
            worst =
                (StepSearch){source, summary.health < HEALTH_ERROR ? summary.health : HEALTH_ERROR,
                             .misses = step, .hits = bpt_min(step + stride, length)};
            noticed = summary.noticed;
        }
        step = bpt_min(step + stride, length);
    }
    if (worst.health == HEALTH_SOUND) {
        to->remark =
            checked == length
                ? bpt_wordf("no operation leaves a new finding")
                : bpt_wordf("no new finding at the end, nor at %zu points on the way", checked - 1);
        return BPT_OK;
    }
    BPT_TRY(narrow(&worst, noticed, error));
    to->step = worst.hits;
    if (worst.health == HEALTH_WARNING)
        to->remark = bpt_wordf("no error was found; this leaves the first warning, which n shows");
    return BPT_OK;
}

bpt_status seek(StepSource *source, SeekRequest request, Destination *to, bpt_error *error)
{
    int64_t wanted = request.amount + (request.kind == SEEK_STEPS ? (int64_t)to->step : 0);
    size_t length = source->length;
    if (request.kind == SEEK_CONNECT)
        return source->connect(source, error);
    if (request.kind == SEEK_SPLIT_OR_MERGE)
        return seek_split_or_merge(source, request.amount > 0, to, error);
    if (request.kind == SEEK_FINDING)
        return seek_finding(source, to, error);
    if (wanted < 0 || (size_t)wanted > length)
        to->remark = bpt_wordf("this is the %s of the log", wanted < 0 ? "start" : "end");
    return seek_step(source, wanted < 0 ? 0 : bpt_min((uint64_t)wanted, length), to, error);
}
