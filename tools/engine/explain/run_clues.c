/* Clues in how the operation ran: where it stopped, what it searched, and what it found in memory.
 */
#include "engine/explain/clues.h"

enum {
    RECENT_EVENTS = 200,
    ARGUMENT_BYTES = 96,
    LONGEST_LOOK = 100000, /* events */
    MOST_TURNS = 3,
    RECENT_BLOCKS = 64,
    MOST_LOADS = 3000 /* that are followed back */
};

static size_t count_of(const Numbers *numbers, int64_t number)
{
    size_t count = 0;
    for (size_t i = 0; i < numbers->count; i++)
        count += numbers->items[i] == number;
    return count;
}

/* Calls `is_wanted` for the operation's first loads, and returns the first that it takes. */
typedef bool (*LoadTest)(const Evidence *evidence, size_t load, const Flow *flow, size_t *kept);

static size_t find_load(const Evidence *evidence, LoadTest is_wanted, size_t *kept)
{
    const Trace *trace = evidence->trace;
    Numbers codes = {0}; /* of a loop, only the first turns are looked at */
    size_t found = 0;
    for (size_t i = trace->first;
         !found && i < bpt_min(trace->closing, trace->first + LONGEST_LOOK) &&
         codes.count < MOST_LOADS;
         i++) {
        const Event *load = &trace->events[i];
        int64_t code = (int64_t)load->code << 24 ^ trace->events[load->call].code;
        if (load->kind != EVENT_LOAD || load->size > 8 || count_of(&codes, code) >= MOST_TURNS)
            continue;
        CLI_PUSH(codes, code);
        Flow flow = flow_to_memory(trace, load->address, i);
        found = is_wanted(evidence, i, &flow, kept) ? i : 0;
    }
    free(codes.items);
    return found;
}

static bool note_opening_store(const Evidence *evidence, size_t load, const Flow *flow,
                               size_t *latest)
{
    const Trace *trace = evidence->trace;
    size_t store = flow->count ? flow->hops[0] : 0;
    if (store < trace->opened && store > *latest && own_place(trace, store) &&
        own_place(trace, load))
        *latest = store;
    return false;
}

void blame_reopening(Evidence *evidence)
{
    size_t store = 0;
    find_load(evidence, note_opening_store, &store);
    Frames frames = frames_at(evidence->trace, store);
    if (frames.count > 0)
        add_suspect(evidence, (Frames){{frames.places[frames.count - 1]}, 1, 0}, INFERRED,
                    "set something on reopening that this operation uses; without the reopening, "
                    "all is right");
}

void blame_rule_break(Evidence *evidence)
{
    const RuleBreak *broken = &evidence->trace->outcome.last_break;
    const SourceLocation *place = place_of(&evidence->trace->symbols, broken->code);
    const SourceLocation *caller = place_of(&evidence->trace->symbols, broken->caller);
    place = place && place->is_helper && caller ? caller : place;
    add_suspect(evidence, (Frames){{place}, place != NULL, 0}, OBSERVED, "made the call: %s",
                broken->text.text);
}

/* A node whose entries reach past its page's end, and an operation that fills or splits one. */
void blame_oversized_node(Evidence *evidence)
{
    const Op *op = last_op(evidence->failure);
    Tree *before = &evidence->analysis->trees[BEFORE];
    bpt_path *path = cli_need(calloc(1, sizeof *path));
    PageView view;
    if (op && op->kind == OP_INSERT && before->nodes.count > 0)
        bpt_descend(&before->image, before->header.root, BPT_PAGE_UNKNOWN, BPT_AIM_KEY,
                    key_of_number(before->format.key_type, op->key), path);
    for (size_t depth = path->length; depth-- > 0;) {
        const bpt_node *node =
            view_page(before, path->steps[depth].page, depth + 1 == path->length, &view);
        const NamedLine *type = &engine_of(evidence->failure)->oversized[node->is_leaf];
        SourceLocation place = {type->name, .line = type->line};
        snprintf(place.file, sizeof place.file, "%s", type->file.text);
        if (type->line && node->count >= node->layout->capacity)
            add_suspect(evidence, (Frames){{&place}, 1, 0}, INFERRED,
                        "is larger than a page, and page %" PRIu64 " has no room for more entries",
                        path->steps[depth].page);
    }
    free(path);
}

/* One empty page does not tell its format, so the first operation is the first to fail on it. */
static bool has_odd_header(Analysis *analysis)
{
    const bpt_report *report = &analysis->trees[BEFORE].report;
    bpt_image image = {0};
    PageView header;
    bool is_odd = bpt_image_open(&image, analysis->paths[BEFORE].text, NULL, NULL) != BPT_OK;
    bpt_image_close(&image);
    for (size_t i = 0; i < report->findings.count; i++)
        is_odd |= bpt_code_in_family(report->findings.items[i].code, "header");
    return is_odd && !bpt_all_zero(view_page(&analysis->trees[BEFORE], 0, true, &header)->bytes,
                                   analysis->trace.page_size);
}

void blame_new_file(Evidence *evidence)
{
    const Trace *trace = evidence->trace;
    if (evidence->failure->log.count != 1 || evidence->failure->start ||
        engine_of(evidence->failure)->has_format || !has_odd_header(evidence->analysis))
        return;
    for (size_t i = trace->opened; i-- > 1;)
        if (trace->events[i].kind == EVENT_WRITE && trace->events[i].source == 0 &&
            add_suspect(evidence, (Frames){{own_place(trace, i)}, own_place(trace, i) != NULL, 0},
                        INFERRED, "wrote the header of the new file, which looks wrong already"))
            return;
}

/* A struct that is loaded and not stored is passed or returned, to a place that cannot be seen. */
static bool moves_a_struct(const Trace *trace, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
        if (trace->events[i].kind == EVENT_LOAD && trace->events[i].size > 8)
            return true;
    return false;
}

/* The last store beside these bytes since their memory was allocated, or 0. */
static size_t store_beside(const Trace *trace, const Flow *flow, size_t load)
{
    const Event *read = &trace->events[load];
    for (size_t i = load; i-- > flow->since;) {
        const Event *event = &trace->events[i];
        if (event->kind == EVENT_STORE && event->size <= 8 &&
            is_same_function(own_place(trace, i), own_place(trace, load)) &&
            (event->address == read->address + read->size ||
             event->address + event->size == read->address))
            return i;
    }
    return 0;
}

/*
 * Arguments, and structs that a call returns, are set where that cannot be seen. So a local
 * variable counts only if there is another sign of junk.
 */
static bool reads_unset_memory(const Evidence *evidence, size_t load, const Flow *flow,
                               size_t *beside)
{
    const Trace *trace = evidence->trace;
    const Event *block = &trace->events[flow->since];
    bool is_frame = block->kind == EVENT_CALL;
    bool varies = evidence->analysis->depends_on_build || evidence->analysis->depends_on_addresses;
    if (is_frame && !varies && !(evidence->has_junk && block->size >= trace->page_size))
        return false;
    if (flow->count > 0 ||
        (is_frame ? flow->source - block->address < ARGUMENT_BYTES : flow->origin != FROM_UNSET) ||
        !is_likely(best_share(frames_at(trace, load)), 1))
        return false;
    if (is_frame && moves_a_struct(trace, flow->since, load))
        return false;
    *beside = store_beside(trace, flow, load);
    return *beside || block->size >= trace->page_size;
}

void blame_unset_memory(Evidence *evidence)
{
    const Trace *trace = evidence->trace;
    size_t beside = 0, load = find_load(evidence, reads_unset_memory, &beside);
    if (load && beside)
        add_suspect(evidence, frames_at(trace, beside), INFERRED,
                    "set a field, and nothing was seen to set the one beside it, which %s uses",
                    line_word(own_place(trace, load), own_place(trace, beside)).text);
    else
        add_suspect(evidence, frames_at(trace, load), INFERRED,
                    "uses memory that nothing was seen to set or read a page into");
}

/* Whether the event goes just past an end of one of these blocks, and lies in none that is newer.
 */
static bool overflows(const Trace *trace, const Event *event, const Numbers *blocks, size_t *block)
{
    for (size_t i = blocks->count; i-- > 0 && i + RECENT_BLOCKS > blocks->count;) {
        const Event *own = &trace->events[ *block = (size_t)blocks->items[i]];
        if (covers(own->address, own->size, event->address))
            return !covers(own->address, own->size, event->address + event->size - 1);
        if (covers(own->address + own->size, 8, event->address) ||
            covers(own->address - 8, 8, event->address))
            return true;
    }
    return false;
}

void blame_overflow(Evidence *evidence)
{
    const Trace *trace = evidence->trace;
    Numbers blocks = {0};
    for (size_t i = 1, block = 0; i < trace->closing; i++) {
        const Event *event = &trace->events[i];
        if (event->kind == EVENT_ALLOCATE)
            CLI_PUSH(blocks, (int64_t)i);
        if (i >= trace->first && (event->kind == EVENT_STORE || event->kind == EVENT_COPY) &&
            overflows(trace, event, &blocks, &block) &&
            is_likely(best_share(frames_at(trace, i)), evidence->best_share) &&
            add_suspect(evidence, frames_at(trace, i), OBSERVED,
                        "writes outside the %u bytes that %s allocated", trace->events[block].size,
                        line_word(own_place(trace, block), own_place(trace, i)).text))
            break;
    }
    free(blocks.items);
}

/* A pointer to where the last access went, or a count that no page can have. */
static bool may_cause_stop(const Trace *trace, const Event *load, const Event *last)
{
    return load->kind == EVENT_LOAD && load != last &&
           (load->size == 8 ? covers(load->value, trace->page_size, last->address) ||
                                  (last->kind == EVENT_COPY &&
                                   covers(load->value, trace->page_size, last->source))
                            : load->size == 4 && load->value > BPT_MAX_PAGE);
}

static void blame_bad_value(Evidence *evidence)
{
    const Trace *trace = evidence->trace;
    for (size_t i = trace->count; i-- > 1 && i + RECENT_EVENTS > trace->count;) {
        const Event *load = &trace->events[i];
        if (!may_cause_stop(trace, load, &trace->events[trace->count - 1]))
            continue;
        Flow flow = flow_to_memory(trace, load->address, i);
        size_t hop = likely_hop(trace, &flow) < flow.count ? likely_hop(trace, &flow) : 0;
        if (flow.count > 0)
            add_suspect(evidence, frames_at(trace, flow.hops[hop]), INFERRED,
                        "stored the %s that was used just before it stopped",
                        load->size == 8 ? "pointer" : "impossible count");
        return;
    }
}

void blame_stop(Evidence *evidence)
{
    Frames frames = frames_of(&evidence->trace->stop);
    bool hangs = evidence->failure->outcome.verdict == TIMED_OUT;
    bool has_values = !hangs && evidence->trace->count < MOST_EVENTS;
    if (has_values && best_share(frames) <
                          evidence->best_share / 2) /* it stopped in code that is usually right */
        blame_bad_value(evidence);
    add_suspect(evidence, frames, OBSERVED,
                hangs        ? "never ends"
                : frames.own ? "made the call in which it stopped"
                             : "was running when it stopped");
    if (has_values)
        blame_bad_value(evidence);
}

/* The last line that compared keys which only this page has. */
static size_t last_look_at(Evidence *evidence, uint64_t page, uint64_t parent)
{
    const Trace *trace = evidence->trace;
    Tree *before = &evidence->analysis->trees[BEFORE];
    PageView own, above;
    const bpt_node *node = view_as_marked(before, page, &own),
                   *upper = view_as_marked(before, parent, &above);
    uint32_t width = node->layout->keys.width;
    Numbers keys = {0};
    size_t last = 0;
    const Op *op = last_op(evidence->failure);
    for (uint32_t i = 0; i < node->count; i++)
        if (!parent || bpt_node_rank_before(upper, bpt_node_key(node, i)) ==
                           bpt_node_rank_after(upper, bpt_node_key(node, i)))
            CLI_PUSH(keys, width == 8 ? key_at(node, i) : (uint32_t)key_at(node, i));
    for (size_t i = trace->first; i < trace->closing; i++) {
        const Event *event = &trace->events[i];
        const SourceLocation *place = (event->kind == EVENT_LOAD || event->kind == EVENT_COPY) &&
                                              event->size == width &&
                                              find_number(&keys, (int64_t)event->value) >= 0
                                          ? own_place(trace, i)
                                          : NULL;
        bool is_copied = event[1].kind == EVENT_STORE && event[1].value == event->value;
        bool is_bound = (int64_t)event->value == op->key || (int64_t)event->value == op->last_key;
        if (place && is_bound && event->kind == EVENT_LOAD &&
            flow_to_memory(trace, event->address, i).origin != FROM_FILE)
            continue;
        if (place && !is_copied &&
            (!last || place->failure_share >= own_place(trace, last)->failure_share))
            last = i;
    }
    free(keys.items);
    return last;
}

/* A caller chose the page, and what to do if the key is not there. */
static void blame_callers(Evidence *evidence, Frames frames)
{
    for (size_t i = frames.own + 1; i < frames.count && i <= frames.own + 2; i++)
        add_suspect(evidence, (Frames){{frames.places[i]}, 1, 0}, INFERRED, "called %s",
                    frames.places[i - 1]->function.text);
}

/* A scan should get to the first key of its range. */
static int64_t sought_key(const Evidence *evidence, const Op *op)
{
    bpt_model keys = {0};
    int64_t first = op->last_key;
    if (op->kind != OP_SCAN)
        return op->key;
    start_model(&keys, engine_of(evidence->failure), evidence->failure->start);
    apply_ops(&keys, ops_of(&evidence->failure->log, evidence->failure->log.count), op->table);
    for (size_t i = 0; i < keys.capacity; i++) {
        int64_t key = bpt_key_to_int(BPT_KEY_I64, keys.entries[i].key);
        first = keys.entries[i].live && is_in_range(op, key) && key < first ? key : first;
    }
    bpt_model_free(&keys);
    return first;
}

void blame_search(Evidence *evidence)
{
    Tree *before = &evidence->analysis->trees[BEFORE];
    const Op *op = last_op(evidence->failure);
    bpt_path *path = cli_need(calloc(1, sizeof *path));
    if (op && before->nodes.count > 0)
        bpt_descend(&before->image, before->header.root, BPT_PAGE_UNKNOWN, BPT_AIM_KEY,
                    key_of_number(before->format.key_type, sought_key(evidence, op)), path);
    for (size_t depth = path->length; depth-- > 0;) {
        uint64_t page = path->steps[depth].page;
        size_t load = last_look_at(evidence, page, depth ? path->steps[depth - 1].page : 0);
        if (add_suspect(
                evidence, (Frames){{own_place(evidence->trace, load)}, load > 0, 0}, INFERRED,
                "searched %s, %s", page_word(page, depth + 1 == path->length).text,
                depth + 1 == path->length ? "where that key belongs"
                                          : "the last page on the right way that it looked into")) {
            blame_callers(evidence, frames_at(evidence->trace, load));
            break;
        }
    }
    free(path);
}
