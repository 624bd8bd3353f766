/* Choosing among the loads, stores and copies that carried a value. */
#include "engine/explain/clues.h"

bool is_in_operation(const Trace *trace, const Flow *flow, size_t hop)
{
    return hop < flow->count && flow->hops[hop] >= trace->first;
}

static double best_share_of(const Trace *trace, const Flow *flow)
{
    double best = 0;
    for (size_t i = 0; is_in_operation(trace, flow, i); i++) {
        double share = best_share(frames_at(trace, flow->hops[i]));
        best = share > best ? share : best;
    }
    return best;
}

/* A line that only writes a variable to the file has not chosen its value. */
static bool may_choose(const Trace *trace, const Flow *flow, size_t hop, double best)
{
    const SourceLocation *place = own_place(trace, flow->hops[hop]);
    bool passes_on = trace->events[flow->hops[hop]].kind == EVENT_WRITE &&
                     is_in_operation(trace, flow, hop + 1) &&
                     is_same_function(place, own_place(trace, flow->hops[hop + 1]));
    return place && !place->is_helper && is_likely(place->failure_share, best) && !passes_on;
}

/*
 * Among hops that are equally likely, the one that computed the value comes first. Of three copies,
 * the first and the last only unpack and pack the page.
 */
size_t likely_hop(const Trace *trace, const Flow *flow)
{
    double best = best_share_of(trace, flow);
    size_t first = flow->count, stores[MOST_HOPS], count = 0;
    for (size_t i = 0; is_in_operation(trace, flow, i); i++) {
        if (!may_choose(trace, flow, i, best))
            continue;
        first = bpt_min(first, i);
        if (trace->events[flow->hops[i]].kind != EVENT_LOAD &&
            is_same_function(own_place(trace, flow->hops[i]), own_place(trace, flow->hops[first])))
            stores[count++] = i;
    }
    if (count > 1 && stores[count - 1] + 1 == flow->count && flow->origin == FROM_CODE)
        return stores[count - 1];
    if (first < flow->count)
        return count > 2 ? stores[1] : first;
    for (size_t i = 0; is_in_operation(trace, flow, i); i++)
        if (own_place(trace, flow->hops[i]) &&
            is_likely(best_share(frames_at(trace, flow->hops[i])), best))
            return i;
    return flow->count;
}
