/*
 * Two signals, since neither is enough: the stack of the write that stored the wrong page, which
 * an engine with a buffer pool does not have, and what this operation ran that others did not.
 * A name that fits the step settles near ties.
 */
#include "engine/explain.h"

#include <ctype.h>

enum {
    MAX_SUSPECTS = 4
};

#define TREE_WORDS "insert delet erase remove split merg coales redistr borrow rotat adjust reorg"
#define WRAPPER_WORDS                                                                              \
    "write flush sync save store commit buf pin evict lru read load fetch lock latch print log"
#define ACCESSOR_WORDS "get set is_ has_ operator ~"
#define FREEING_WORDS "free alloc new_page release"

static bool name_has(const char *name, const char *words)
{
    char lower[sizeof(bpt_word)] = "";
    for (size_t i = 0; name[i] && i + 1 < sizeof lower; i++)
        lower[i] = (char)tolower((uint8_t)name[i]);
    for (const char *word = words; *word; word += strspn(word, " ")) {
        size_t length = strcspn(word, " ");
        if (memmem(lower, strlen(lower), word, length))
            return true;
        word += length;
    }
    return false;
}

bool is_about_tree(const char *function)
{
    return name_has(function, TREE_WORDS);
}

static const char *own_name(const SourceLocation *place)
{
    const char *scope = strrchr(place->function.text, ':');
    return scope ? scope + 1 : place->function.text;
}

static bool is_wrapper(const SourceLocation *place)
{
    return name_has(own_name(place), WRAPPER_WORDS) && !name_has(own_name(place), TREE_WORDS);
}

/* From -1 to 1. */
static double fit_of_name(const SuspectEvidence *evidence, const SourceLocation *place)
{
    static const char *const moves[] = {[MOVE_NONE] = "insert_in remove delete_entry",
                                        [MOVE_START] = "start new_tree first",
                                        [MOVE_SPLIT] = "split _as",
                                        [MOVE_SHIFT] = "redistr borrow rotat steal transfer shift",
                                        [MOVE_MERGE] = "merg coales"};
    const WrongStep *wrong_step = evidence->wrong_step;
    const char *name = own_name(place);
    if (!wrong_step || wrong_step->step == STEP_UNKNOWN)
        return 0;
    bool on_leaves = wrong_step->height == 0 && wrong_step->step <= STEP_SIBLING;
    if (wrong_step->step == STEP_ROOT && name_has(name, "root new_tree"))
        return 1;
    if (name_has(name, FREEING_WORDS))
        return wrong_step->step == STEP_FREEING ? 0.5 : -1;
    if (on_leaves ? name_has(name, "parent root internal")
                  : wrong_step->height > 0 && name_has(name, "leaf leaves"))
        return -1;
    if (name_has(name, moves[evidence->move]))
        return 1;
    return wrong_step->step == STEP_PARENT_ENTRY && name_has(name, "parent remove node internal")
               ? 0.8
               : 0;
}

/* The last write that changed the field, or without a field, anything after the parent link. */
static const PageWrite *last_change(const SuspectEvidence *evidence, size_t which, uint64_t page,
                                    bpt_spot field)
{
    const bpt_format *format = &evidence->after->format;
    uint32_t first = field.width ? field.at : page ? format->parent.width : 0;
    uint32_t size = field.width ? field.width : format->page_size - first;
    const PageWrite *last = NULL;
    PageView view;
    view_page(evidence->before, page, true, &view);
    for (size_t i = 0; i < evidence->trace->writes.count; i++) {
        const PageWrite *write = &evidence->trace->writes.items[i];
        uint8_t old[BPT_MAX_PAGE];
        if (write->which != which)
            continue;
        memcpy(old, view.bytes, format->page_size);
        memcpy(view.bytes + write->at, text_of(&write->bytes), write->bytes.count);
        last = memcmp(old + first, view.bytes + first, size) != 0 ? write : last;
    }
    return last;
}

/* For a step that was left out, the code that should have taken it wrote the rest of the change. */
static const PageWrite *most_relevant_write(const SuspectEvidence *evidence, bpt_word *what)
{
    const WrongStep *wrong_step = evidence->wrong_step;
    const bpt_spot entries = {0, 0};
    PageView view;
    bool is_new = wrong_step->page && !is_in_tree(evidence->before, wrong_step->page);
    const PageWrite *write = wrong_step->is_left_out && !is_new && wrong_step->field.width
                                 ? NULL
                                 : last_change(evidence, 0, wrong_step->page, wrong_step->field);
    uint64_t page = wrong_step->page;
    bool prefers_related =
        wrong_step->related && (wrong_step->page == 0 || wrong_step->step >= STEP_PARENT_LINK);
    if (!write && !prefers_related)
        write = last_change(evidence, 0, page, entries);
    if (!write && wrong_step->related)
        write = last_change(evidence, 1, page = wrong_step->related, entries);
    if (!write)
        write = last_change(evidence, 0, page = wrong_step->page, entries);
    Tree *tree = is_in_tree(evidence->before, page) ? evidence->before : evidence->after;
    *what = page ? page_word(page, view_as_marked(tree, page, &view)->is_leaf)
                 : bpt_wordf("the header");
    return write;
}

static Suspect *suspect_for(Suspects *suspects, const SourceLocation *place)
{
    for (size_t i = 0; i < suspects->count; i++)
        if (strcmp(suspects->items[i].place.function.text, place->function.text) == 0)
            return &suspects->items[i];
    CLI_PUSH(*suspects, ((Suspect){*place, .score = 0}));
    return &suspects->items[suspects->count - 1];
}

static void weigh_stack(Suspects *suspects, const Stack *stack, const char *deed,
                        bool skips_wrappers, double weight)
{
    const SourceLocation *inner = NULL;
    for (size_t i = 0, counted = 0; i < stack->count && counted < MAX_SUSPECTS; i++) {
        const SourceLocation *place = &stack->items[i];
        if (skips_wrappers && is_wrapper(place))
            continue;
        Suspect *suspect = suspect_for(suspects, place);
        if (*suspect->why) { /* a recursive function counts once */
            inner = place;
            continue;
        }
        *suspect = (Suspect){
            *place, i + 1 < stack->count ? stack->items[i + 1] : (SourceLocation){.line = 0},
            .is_on_stack = true, .score = weight};
        if (inner)
            snprintf(suspect->why, sizeof suspect->why, "called %s", inner->function.text);
        else
            snprintf(suspect->why, sizeof suspect->why, "%s", deed);
        inner = place;
        weight *= 0.6;
        counted++;
    }
}

static bool has_memory_error(const SuspectEvidence *evidence, const SourceLocation *place)
{
    bpt_word start = bpt_wordf("memory error in %s (", place->function.text);
    for (size_t i = 0; i < evidence->memory_errors->count; i++)
        if (starts_with(evidence->memory_errors->items[i], start.text))
            return true;
    return false;
}

static void weigh_call(const SuspectEvidence *evidence, Suspects *suspects,
                       const CalledFunction *called, uint64_t rarest, uint64_t commonest)
{
    const char *name = own_name(&called->place);
    if (is_wrapper(&called->place))
        return;
    Suspect *suspect = suspect_for(suspects, &called->place);
    /* An accessor or a leaf of the call tree seldom holds the logic that is wrong. */
    bool is_accessor = name_has(name, ACCESSOR_WORDS) && !name_has(name, TREE_WORDS);
    double substance = (is_accessor ? 0.3 : 0.7) + 0.05 * (double)bpt_min(called->callees, 6);
    double rarity = (double)(rarest + 2) / (double)(called->earlier + 2);
    bool errs = has_memory_error(evidence, &called->place);
    suspect->score += 0.6 * rarity * substance + 0.45 * fit_of_name(evidence, &called->place) +
                      0.2 * errs + (is_accessor && *suspect->why ? -0.5 : 0);
    if (*suspect->why)
        return;
    suspect->caller = called->caller;
    if (called->earlier == 0 && commonest > 0)
        snprintf(suspect->why, sizeof suspect->why, "ran for the first time in this operation");
    else if (called->earlier == 0)
        snprintf(suspect->why, sizeof suspect->why, "ran in this operation");
    else
        snprintf(suspect->why, sizeof suspect->why,
                 "ran in this operation, and in %" PRIu64 " before it", called->earlier);
    if (errs)
        bpt_append(suspect->why, sizeof suspect->why, ", and has a memory error");
}

static void weigh_calls(const SuspectEvidence *evidence, Suspects *suspects)
{
    const CalledFunction *calls = evidence->trace->called.items;
    uint64_t rarest = UINT64_MAX, commonest = 0;
    for (size_t i = 0; i < evidence->trace->called.count; i++) {
        rarest = bpt_min(rarest, calls[i].earlier);
        commonest = bpt_max(commonest, calls[i].earlier);
    }
    for (size_t i = 0; i < evidence->trace->called.count; i++) {
        bool is_overload = false;
        for (size_t earlier = 0; earlier < i; earlier++)
            is_overload |=
                strcmp(calls[earlier].place.function.text, calls[i].place.function.text) == 0;
        if (!is_overload)
            weigh_call(evidence, suspects, &calls[i], rarest, commonest);
    }
}

static int compare_scores(const void *left, const void *right)
{
    const Suspect *a = left, *b = right;
    return a->score != b->score ? (a->score < b->score) - (a->score > b->score)
                                : strcmp(a->place.function.text, b->place.function.text);
}

Suspects rank_suspects(const SuspectEvidence *evidence)
{
    const Trace *trace = evidence->trace;
    Suspects suspects = {0};
    bpt_word what;
    const PageWrite *write = evidence->wrong_step ? most_relevant_write(evidence, &what) : NULL;
    if (evidence->is_about_result && trace->called.count > 0) {
        weigh_stack(&suspects, &(Stack){&trace->called.items[0].place, 1, 1}, "returned that value",
                    false, 1);
        return suspects;
    }
    for (size_t i = 0; evidence->is_about_closing && i < bpt_min(trace->called.count, MAX_SUSPECTS);
         i++)
        CLI_PUSH(suspects, ((Suspect){trace->called.items[i].place, trace->called.items[i].caller,
                                      "ran on closing, when the changed pages must be written",
                                      .is_on_stack = false}));
    if (evidence->is_about_closing)
        return suspects;
    if (trace->stop.count > 0) {
        bool keeps_wrappers = true;
        for (size_t i = 0; i < trace->stop.count && !evidence->is_about_hang; i++)
            keeps_wrappers &= is_wrapper(&trace->stop.items[i]);
        bool is_direct = keeps_wrappers || !is_wrapper(trace->stop.items);
        weigh_stack(&suspects, &trace->stop,
                    is_direct ? "was running when it stopped" : "made the call in which it stopped",
                    !keeps_wrappers, 2);
    } else if (write) {
        weigh_stack(&suspects, &write->stack, bpt_wordf("wrote %s", what.text).text, true, 1);
    }
    if (!trace->stopped_in_closing)
        weigh_calls(evidence, &suspects);
    BPT_SORT(suspects, compare_scores);
    while (suspects.count > MAX_SUSPECTS ||
           (suspects.count > 1 &&
            suspects.items[suspects.count - 1].score < suspects.items[0].score / 5))
        suspects.count--;
    return suspects;
}
