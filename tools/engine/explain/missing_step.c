/* Saying what became of a change that the file does not have, or where a missing one belongs. */
#include "engine/explain/clues.h"

enum {
    MOST_PAGES = 12, /* of those that changed */
    MOST_WORDS = 10  /* at each end of a page */
};

/* How much a change has to do with the missing one. */
enum {
    OTHER_PAGE = 6,
    OTHER_NODE = 10,
    OWN_WRITE = 11,
    RELATED_PAGE = 12,
    OWN_PAGE = 15,
    SAME_LINK = 17,
    NEXT_ENTRY = 19,
    SAME_ENTRY = 21
};

/* A statement that set some field, and how much it has to do with the wrong one. */
typedef struct {
    size_t event;
    double weight;
    const char *deed;
} Anchor;

static bpt_word name_of_page(uint64_t page)
{
    return page ? page_word(page, false) : bpt_wordf("the header");
}

static bool is_page_write(const Trace *trace, const Event *event)
{
    return event->kind == EVENT_WRITE ||
           (event->kind == EVENT_COPY && event->size == trace->page_size);
}

/* A function usually writes all its pages in one place. */
static Frames next_write(const Trace *trace, size_t after)
{
    const SourceLocation *function = own_place(trace, after);
    for (size_t i = after + 1; i < trace->closing; i++)
        if (is_page_write(trace, &trace->events[i]) &&
            is_same_function(own_place(trace, i), function))
            return (Frames){{own_place(trace, i)}, 1, 0};
    return (Frames){.count = 0};
}

static bool changed_nothing(Evidence *evidence, PageField field, size_t store)
{
    const Event *event = &evidence->trace->events[store];
    return event->size == field.spot.width &&
           event->value == value_of_field(&evidence->analysis->trees[AFTER], field);
}

static bool blame_unwritten(Evidence *evidence, size_t store, bpt_word page)
{
    const Trace *trace = evidence->trace;
    Frames write = next_write(trace, store), set = frames_at(trace, store);
    if (write.count > 0 && likely_frame(set) == set.own)
        return add_suspect(evidence, write, INFERRED,
                           "writes another page; %s changed %s in memory, and it was never written",
                           line_word(own_place(trace, store), write.places[0]).text, page.text);
    return add_suspect(evidence, set, OBSERVED,
                       "changed %s in memory; that change was never written", page.text);
}

bool blame_lost_change(Evidence *evidence, PageField field, size_t after)
{
    const Trace *trace = evidence->trace;
    const bpt_format *format = &evidence->analysis->trees[AFTER].format;
    LostChange change = find_lost_change(trace, offset_of_field(evidence->analysis, field),
                                         field.spot.width, after);
    if (!change.store || changed_nothing(evidence, field, change.store))
        return false;
    const SourceLocation *store = own_place(trace, change.store),
                         *write = own_place(trace, change.write);
    const Event *written = &trace->events[change.write];
    Frames writing = frames_at(trace, change.write);
    bpt_word page = name_of_page(field.page), set_at = line_word(store, write);
    switch (change.fate) {
    case WRITTEN_BEFORE:
        return add_suspect(evidence, frames_at(trace, change.store), OBSERVED,
                           "changed %s in memory after %s had written it; it was not written again",
                           page.text, line_word(write, store).text);
    case WRITTEN_SHORT:
        return add_suspect(
            evidence, writing, OBSERVED, "writes only %u bytes of %s%s, and not what %s changed",
            written->size, page.text,
            written->size == sizeof(void *) ? " (the size of a pointer)" : "", set_at.text);
    case WRITTEN_ELSEWHERE: /* a new page may well start as a copy of an old one */
        return is_in_tree(&evidence->analysis->trees[BEFORE],
                          bpt_page_at(format, written->source)) &&
               add_suspect(evidence, writing, OBSERVED,
                           "wrote page %" PRIu64
                           " in place of %s, with the copy that %s had changed",
                           bpt_page_at(format, written->source), page.text, set_at.text);
    case OVERWRITTEN:
        return add_suspect(evidence, writing, OBSERVED,
                           "overwrote %s with an older copy, after the change at %s was written",
                           page.text, set_at.text);
    default:
        return blame_unwritten(evidence, change.store, page);
    }
}

static void consider_event(const Evidence *evidence, size_t event, double weight, const char *deed,
                           Anchor *best)
{
    const Trace *trace = evidence->trace;
    Frames frames = frames_at(trace, event);
    if (frames.count == 0 || event < trace->first || event >= trace->closing)
        return;
    /* A line in a function that many others call says little about where this step belongs. */
    const double usual_share = 0.4;
    double share = (frames.places[frames.own]->failure_share + best_share(frames) / 2) / 1.5 /
                   evidence->best_share;
    weight *= share < usual_share ? share / usual_share : 1 + share / 10;
    if (weight > best->weight || (weight == best->weight && event > best->event))
        *best = (Anchor){event, weight, deed};
}

static void consider(const Evidence *evidence, PageField field, double weight, const char *deed,
                     Anchor *best)
{
    if (!bpt_has(field.spot))
        return;
    Flow flow = flow_to_file(evidence->trace, offset_of_field(evidence->analysis, field));
    size_t hop = likely_hop(evidence->trace, &flow);
    if (hop < flow.count)
        consider_event(evidence, flow.hops[hop], weight, deed, best);
}

/* Another child of the same parent, or the sibling link of another leaf. */
static bool is_same_link(Analysis *analysis, const WrongBytes *bytes, PageField field)
{
    Tree *after = &analysis->trees[AFTER];
    if (!bytes->is_link || field.spot.at != bytes->field.spot.at || !bytes->field.page ||
        !is_in_tree(after, field.page))
        return false;
    bpt_link link = bpt_link_decode(
        &after->format, value_of_field(after, (PageField){field.page, bytes->field.spot}),
        BPT_MAX_PAGES);
    return analysis->wrong_step.step == STEP_SIBLING ||
           bpt_link_is(link, analysis->wrong_step.wanted);
}

static void consider_page(const Evidence *evidence, const WrongBytes *bytes, uint64_t page,
                          Anchor *best)
{
    Analysis *analysis = evidence->analysis;
    PageView old, new;
    const uint8_t *before = view_page(&analysis->trees[BEFORE], page, true, &old)->bytes,
                  *after = view_page(&analysis->trees[AFTER], page, true, &new)->bytes;
    bool is_own = page == bytes->field.page && page != 0,
         is_related = page == analysis->wrong_step.related;
    bool is_set_by_parent = bytes->is_link && analysis->wrong_step.step >= STEP_PARENT_LINK &&
                            analysis->wrong_step.related;
    double weight = is_set_by_parent && is_related              ? OWN_PAGE + 1
                    : is_own                                    ? OWN_PAGE
                    : is_related && page                        ? RELATED_PAGE
                    : is_in_tree(&analysis->trees[AFTER], page) ? OTHER_NODE
                                                                : OTHER_PAGE;
    bpt_spot parent = analysis->trees[AFTER].format.parent; /* which the level above sets */
    Numbers words = {0};
    for (uint32_t at = 0; at + 4 <= evidence->trace->page_size; at += 4)
        if (memcmp(before + at, after + at, 4) != 0)
            CLI_PUSH(words, at);
    for (size_t i = 0; i < words.count; i++) {
        PageField field = {page, {(uint32_t)words.items[i], 4}};
        if (is_same_link(analysis, bytes, field))
            consider(evidence, field, SAME_LINK,
                     "set that link in another page; this one belongs near it", best);
        else if ((i < MOST_WORDS || i + MOST_WORDS >= words.count) &&
                 !(is_own && covers(parent.at, parent.width, field.spot.at)))
            consider(evidence, field, weight,
                     is_own ? "set other fields of that page; the missing step belongs near it"
                            : "changed another page; the missing step belongs near it",
                     best);
    }
    free(words.items);
}

/* Code that reads a page and at once writes it back meant to change it in between. */
static bool blame_rewriting(Evidence *evidence, PageField field)
{
    const Trace *trace = evidence->trace;
    Flow flow = flow_to_file(trace, offset_of_field(evidence->analysis, field));
    const SourceLocation *read = own_place(trace, flow.since),
                         *write = own_place(trace, flow.write);
    return flow.origin == FROM_FILE && flow.since >= trace->first &&
           is_same_function(read, write) && !write->is_helper && write->line - read->line <= 4 &&
           add_suspect(evidence, frames_at(trace, flow.write), OBSERVED,
                       "wrote %s back, and that field was not changed after %s read it",
                       name_of_page(field.page).text, line_word(read, write).text);
}

/* Whether any change to the page is lost, although the wrong field is not known or was not set. */
static bool blame_lost_page(Evidence *evidence, uint64_t page)
{
    Analysis *analysis = evidence->analysis;
    return !page_differs(&analysis->trees[BEFORE], &analysis->trees[AFTER], page) &&
           blame_lost_change(evidence, (PageField){page, {0, evidence->trace->page_size}}, 0);
}

void blame_missing_step(Evidence *evidence, const WrongBytes *bytes)
{
    Analysis *analysis = evidence->analysis;
    const Numbers *changed = &analysis->plan.changed;
    Anchor best = {0, 0, ""};
    if ((!bytes->is_link && blame_lost_page(evidence, bytes->field.page)) ||
        blame_rewriting(evidence, bytes->field))
        return;
    if (!bpt_has(bytes->count.spot)) {
        consider(evidence, bytes->other, SAME_ENTRY,
                 "set the other part of that entry; this part belongs near it", &best);
        for (size_t i = 0; i < MOST_NEIGHBOURS; i++)
            consider(evidence, bytes->neighbours[i], NEXT_ENTRY,
                     "set the entry next to it; this one belongs near it", &best);
    }
    size_t own_write = flow_to_file(evidence->trace, offset_of_field(analysis, bytes->field)).write;
    if (bytes->field.page)
        consider_event(evidence, own_write, OWN_WRITE,
                       "wrote that page, and the step is missing before it", &best);
    consider_page(evidence, bytes, 0, &best);
    consider_page(evidence, bytes, bytes->field.page, &best);
    consider_page(evidence, bytes, analysis->wrong_step.related, &best);
    for (size_t i = 0; i < changed->count; i++)
        if (i < MOST_PAGES / 2 || i + MOST_PAGES / 2 >= changed->count)
            consider_page(evidence, bytes, (uint64_t)changed->items[i], &best);
    bool is_call = analysis->wrong_step.step == STEP_FREEING || (!bytes->is_link && !own_write);
    Frames write =
        is_call && best.event ? next_write(evidence->trace, best.event) : (Frames){.count = 0};
    add_suspect(evidence, write.count ? write : frames_at(evidence->trace, best.event), INFERRED,
                "%s",
                write.count ? "writes another page; the missing step belongs near it" : best.deed);
}
