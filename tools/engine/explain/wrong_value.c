/* Following a wrong value back to the statement that chose it. */
#include "engine/explain/clues.h"

static double own_share(const Trace *trace, size_t event)
{
    const SourceLocation *place = own_place(trace, event);
    return place ? place->failure_share : -1;
}

static Flow flow_of(const Evidence *evidence, PageField field)
{
    return bpt_has(field.spot)
               ? flow_to_file(evidence->trace, offset_of_field(evidence->analysis, field))
               : (Flow){.origin = FROM_UNKNOWN};
}

/* Code that only converts a page to a struct and back has not set the field. */
static bool was_set(const Evidence *evidence, PageField field, const Flow *flow)
{
    bool came_back =
        flow->origin == FROM_FILE && flow->source == offset_of_field(evidence->analysis, field);
    return !came_back && likely_hop(evidence->trace, flow) < flow->count;
}

static bool blame_hop(Evidence *evidence, const Flow *flow, size_t hop, PageField field)
{
    const Trace *trace = evidence->trace;
    Frames frames = frames_at(trace, flow->hops[hop]);
    EventKind kind = (EventKind)trace->events[flow->hops[hop]].kind;
    const SourceLocation *writer =
                             flow->write < trace->closing ? own_place(trace, flow->write) : NULL,
                         *place = frames.count ? frames.places[likely_frame(frames)] : NULL;
    bool is_certain = true; /* a load is found only by its value */
    for (size_t i = 0; i <= hop; i++)
        is_certain &=
            trace->events[flow->hops[i]].kind != EVENT_LOAD ||
            is_same_line(own_place(trace, flow->hops[i]), own_place(trace, flow->hops[i - 1]));
    return add_suspect(
        evidence, frames, is_certain, "%s%s%s",
        kind == EVENT_LOAD    ? "picked that value"
        : kind == EVENT_WRITE ? "wrote that value"
                              : "stored that value",
        hop + 1 == flow->count && flow->origin == FROM_UNSET ? ", from memory that was not set"
                                                             : "",
        writer && kind != EVENT_WRITE
            ? bpt_wordf("; %s wrote %s", line_word(writer, place).text,
                        field.page ? page_word(field.page, false).text : "the header")
                  .text
            : "");
}

static size_t next_store(const Trace *trace, const Flow *flow, size_t hop)
{
    do
        hop++;
    while (hop < flow->count && trace->events[flow->hops[hop]].kind == EVENT_LOAD);
    return hop;
}

/*
 * An entry that goes through a temporary array is copied twice. If it was last copied by the same
 * function as what lies beside it, the mistake is where their ways part.
 */
static bool blame_parting(Evidence *evidence, PageField field, PageField beside, const Flow *flow,
                          size_t hop)
{
    const Trace *trace = evidence->trace;
    const SourceLocation *last = own_place(trace, flow->hops[hop]);
    Flow other = flow_of(evidence, beside);
    size_t theirs = 0, own = next_store(trace, flow, hop);
    while (is_in_operation(trace, &other, theirs) &&
           !is_same_function(last, own_place(trace, other.hops[theirs])))
        theirs++;
    for (size_t i = 0; i < hop; i = next_store(trace, flow, i))
        if (is_same_function(last, own_place(trace, flow->hops[i])))
            theirs = next_store(trace, &other, theirs);
    theirs = next_store(trace, &other, theirs);
    const SourceLocation *their_place =
        is_in_operation(trace, &other, theirs) ? own_place(trace, other.hops[theirs]) : NULL;
    if (!their_place || !is_same_function(last, their_place) ||
        (flow->origin == FROM_CODE && own >= flow->count))
        return false;
    if (!is_in_operation(trace, flow, own))
        return add_suspect(evidence, frames_at(trace, other.hops[theirs]), INFERRED,
                           "set what lies beside the bytes that %s copied, and not those bytes",
                           line_word(last, their_place).text);
    const SourceLocation *earlier = own_place(trace, flow->hops[own]);
    return is_same_function(last, earlier) &&
           abs((int32_t)earlier->line - (int32_t)their_place->line) > 2 &&
           blame_hop(evidence, flow, own, field);
}

/* No code that is right writes one node over another. Its type is the field that nobody sets. */
static bool blame_wrong_page(Evidence *evidence, uint64_t page)
{
    Tree *before = &evidence->analysis->trees[BEFORE], *after = &evidence->analysis->trees[AFTER];
    Flow flow = flow_of(evidence, (PageField){page, after->format.is_leaf});
    uint64_t source = bpt_page_at(&after->format, flow.source);
    PageView own, other;
    if (page == 0 || !bpt_has(after->format.is_leaf) || flow.count > 0 ||
        flow.origin != FROM_FILE || flow.write < evidence->trace->first || source == page ||
        !is_in_tree(before, source) || is_free(after, page))
        return false;
    bool is_twin = strcmp(contents_word(view_as_marked(after, page, &own)).text,
                          contents_word(view_as_marked(after, source, &other)).text) == 0;
    return (is_in_tree(before, page) || is_twin) &&
           add_suspect(evidence, frames_at(evidence->trace, flow.write), OBSERVED,
                       "wrote its copy of page %" PRIu64 " to page %" PRIu64, source, page);
}

static bool blame_unset_page(Evidence *evidence, PageField field, const Flow *flow)
{
    const Trace *trace = evidence->trace;
    for (size_t i = bpt_max(flow->since + 1, trace->first);
         flow->count == 0 && flow->origin == FROM_UNSET && i <= flow->write; i++) {
        const Event *event = &trace->events[i];
        if (event->kind >= EVENT_LOAD &&
            covers(flow->source - field.spot.at, trace->page_size, event->address))
            return add_suspect(
                evidence, frames_at(trace, i), INFERRED,
                "is the first to use that page in memory; the field was not set or read in");
    }
    return false;
}

/* A default value, such as a new page gets, is no mistake: the step that replaces it is missing. */
static bool is_only_default(const Evidence *evidence, const Flow *flow, size_t hop)
{
    Frames frames = frames_at(evidence->trace, flow->hops[hop]);
    return evidence->analysis->has_wrong_step && flow->origin == FROM_CODE &&
           (likely_frame(frames) > frames.own || evidence->analysis->wrong_step.is_left_out) &&
           evidence->trace->events[flow->hops[flow->count - 1]].value == 0;
}

/* The parts of an entry are set together, so a part from another function is left over. */
static bool is_left_over(const Evidence *evidence, const WrongBytes *bytes, const Flow *flow)
{
    const Trace *trace = evidence->trace;
    Flow other = flow_of(evidence, bytes->other);
    size_t theirs = likely_hop(trace, &other), own = likely_hop(trace, flow);
    return theirs < other.count && other.hops[theirs] > flow->hops[own] &&
           !is_same_function(own_place(trace, other.hops[theirs]),
                             own_place(trace, flow->hops[own])) &&
           own_share(trace, other.hops[theirs]) >= own_share(trace, flow->hops[own]);
}

/* Whether the hop only stores what one of its callers picked. */
static bool is_passed_down(const Trace *trace, const Flow *flow, size_t hop)
{
    Frames frames = frames_at(trace, flow->hops[hop]);
    bool is_load = is_in_operation(trace, flow, hop + 1) &&
                   trace->events[flow->hops[hop + 1]].kind == EVENT_LOAD;
    for (size_t i = frames.own + 1; is_load && i < frames.count; i++)
        if (is_same_function(frames.places[i], own_place(trace, flow->hops[hop + 1])))
            return is_likely(own_share(trace, flow->hops[hop + 1]),
                             frames.places[frames.own]->failure_share);
    return false;
}

static bool blame_field(Evidence *evidence, const WrongBytes *bytes, PageField field)
{
    Flow flow = flow_of(evidence, field);
    bool is_set = was_set(evidence, field, &flow), is_entry = field.spot.at == bytes->field.spot.at;
    size_t hop = likely_hop(evidence->trace, &flow);
    if (!bpt_has(field.spot))
        return false;
    if (blame_lost_change(evidence, field, is_set ? flow.hops[0] : 0))
        return true;
    if (!is_set || is_only_default(evidence, &flow, hop) ||
        (is_entry && is_left_over(evidence, bytes, &flow)))
        return blame_unset_page(evidence, field, &flow);
    if (bytes->is_separator && is_passed_down(evidence->trace, &flow, hop))
        blame_hop(evidence, &flow, hop + 1, field);
    const PageField besides[] = {bytes->other, bytes->neighbours[0], bytes->neighbours[1]};
    for (size_t i = 0; is_entry && !bytes->is_surplus && i < BPT_COUNT(besides); i++)
        if (blame_parting(evidence, field, besides[i], &flow, hop))
            break;
    return blame_hop(evidence, &flow, hop, field);
}

static bool blame_wrong_pages(Evidence *evidence, uint64_t page)
{
    const Analysis *analysis = evidence->analysis;
    const PlanLevel *level =
        analysis->has_wrong_step ? &analysis->plan.levels.items[analysis->wrong_step.height] : NULL;
    return blame_wrong_page(evidence, page) || (level && (blame_wrong_page(evidence, level->from) ||
                                                          blame_wrong_page(evidence, level->to)));
}

void blame_wrong_bytes(Evidence *evidence, const WrongBytes *bytes)
{
    Flow flow = flow_of(evidence, bytes->field);
    bool is_set = was_set(evidence, bytes->field, &flow);
    PageView view;
    const bpt_node *node =
        view_as_marked(&evidence->analysis->trees[AFTER], bytes->field.page, &view);
    bool is_uncounted = bytes->field.spot.at >=
                        bpt_column_at(node->is_leaf ? node->layout->keys : node->layout->items,
                                      node->count + !node->is_leaf);
    /* The count is wrong if a new entry lies behind it, or an old one still lies within it. */
    bool is_in_count = bpt_has(bytes->count.spot) && is_set == is_uncounted;
    /* If a slot points at bytes that no value was copied to, the slot is wrong. */
    bool is_in_slot = bpt_has(bytes->slot.spot) &&
                      (!is_set || flow.origin == FROM_ZEROS || flow.origin == FROM_CODE);
    if (!blame_wrong_pages(evidence, bytes->field.page) &&
        !blame_field(evidence, bytes,
                     is_in_count  ? bytes->count
                     : is_in_slot ? bytes->slot
                                  : bytes->field))
        blame_missing_step(evidence, bytes);
}
