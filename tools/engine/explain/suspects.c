/* The order in which clues count, and the lines that are left to suspect without any. */
#include "engine/explain/clues.h"

enum {
    MAX_SUSPECTS = 4
};

/* The lines of a stretch of the trace, each once, in the order in which they first ran. */
typedef BPT_VEC(SourceLocation) Lines;

static Lines lines_between(const Trace *trace, size_t first, size_t end)
{
    bool *is_listed = cli_need(calloc(trace->symbols.addresses.count + 1, sizeof *is_listed));
    Lines lines = {0};
    for (size_t i = first; i < end; i++) {
        const SourceLocation *place = place_of(&trace->symbols, trace->events[i].code);
        if (place && !is_listed[place - trace->symbols.places]) {
            is_listed[place - trace->symbols.places] = true;
            CLI_PUSH(lines, *place);
        }
    }
    free(is_listed);
    return lines;
}

static double rate_line(const SourceLocation *line)
{
    return line->failure_share / (line->is_helper ? 1000 : 1);
}

/* The function with the most code that is likely, at the last such line that it reached. */
static bool add_rarest_function(Evidence *evidence, const Lines *lines, const char *why)
{
    const SourceLocation *best = NULL;
    double top = 0;
    for (size_t i = 0; i < lines->count; i++)
        if (rate_line(&lines->items[i]) > top && !is_suspect(evidence, &lines->items[i]))
            top = rate_line(&lines->items[i]);
    for (size_t i = 0, most = 0; i < lines->count; i++) {
        const SourceLocation *line = &lines->items[i];
        size_t count = 0;
        for (size_t earlier = 0; rate_line(line) == top && earlier <= i; earlier++)
            count += rate_line(&lines->items[earlier]) == top &&
                     is_same_function(line, &lines->items[earlier]);
        if (count > most && !is_suspect(evidence, line)) {
            best = line;
            most = count;
        }
    }
    if (!best || (evidence->suspects.count > 0 && top < evidence->best_share / 4))
        return false;
    return add_suspect(evidence, (Frames){{best}, 1, 0}, INFERRED, "%s%s", why,
                       evidence->trace->has_profile && top == 1
                           ? ", and in none of the passing cases that were traced"
                           : "");
}

/* The value comes from the function that the adapter called. */
static void blame_result(Evidence *evidence)
{
    const Trace *trace = evidence->trace;
    for (size_t i = trace->closing; i-- > trace->first;) {
        Frames frames = frames_at(trace, i);
        if (frames.count > 0) {
            add_suspect(evidence, (Frames){{frames.places[frames.count - 1]}, 1, 0}, INFERRED,
                        "ended in that way, after this line");
            return;
        }
    }
}

static void follow_clues(Evidence *evidence)
{
    Analysis *analysis = evidence->analysis;
    Verdict verdict = evidence->failure->outcome.verdict;
    WrongBytes bytes;
    bool has_bytes =
        !has_stopped(&evidence->failure->outcome) && find_wrong_bytes(analysis, &bytes);
    evidence->has_junk =
        has_stopped(&evidence->failure->outcome) ||
        (has_bytes &&
         flow_to_file(evidence->trace, offset_of_field(analysis, bytes.field)).origin ==
             FROM_UNSET);
    blame_oversized_node(evidence);
    if (analysis->needs_reopening && verdict != BROKEN_RULE)
        blame_reopening(evidence);
    blame_rule_break(evidence);
    if (has_wide_keys(evidence->failure, analysis))
        blame_narrowing(evidence);
    blame_warnings(evidence);
    blame_overflow(evidence);
    blame_unset_memory(evidence);
    if (!has_bytes)
        blame_new_file(evidence);
    if (evidence->trace->stop.count > 0)
        blame_stop(evidence);
    bool is_call = last_op(evidence->failure) && last_op(evidence->failure)->kind == OP_CALL;
    if (verdict == WRONG_RESULT || (is_call && verdict == WRONG_ANSWER))
        blame_result(evidence);
    if (has_bytes && bytes.is_misplaced)
        blame_search(evidence);
    if (has_bytes)
        blame_wrong_bytes(evidence, &bytes);
    if (verdict == WRONG_ANSWER || evidence->suspects.count == 0)
        blame_search(evidence);
}

void add_suspects(const Failure *failure, Analysis *analysis, bool shows_the_fault)
{
    const Trace *trace = &analysis->trace;
    Evidence evidence = {failure, analysis, trace, 0, analysis->suspects, false};
    Lines lines = analysis->stays_in_memory ? lines_between(trace, trace->closing, trace->count)
                                            : lines_between(trace, trace->first, trace->closing);
    for (size_t i = 0; i < lines.count; i++)
        if (rate_line(&lines.items[i]) > evidence.best_share)
            evidence.best_share = rate_line(&lines.items[i]);
    if (!shows_the_fault) {
        blame_warnings(&evidence);
        blame_overflow(&evidence);
        blame_unset_memory(&evidence);
    } else if (!analysis->stays_in_memory) {
        follow_clues(&evidence);
    }
    while (shows_the_fault && evidence.suspects.count < MAX_SUSPECTS &&
           add_rarest_function(&evidence, &lines,
                               analysis->stays_in_memory
                                   ? "ran on closing, when the changed pages must be written"
                                   : "ran in this operation"))
        continue;
    evidence.suspects.count = bpt_min(evidence.suspects.count, MAX_SUSPECTS);
    free(lines.items);
    analysis->suspects = evidence.suspects;
}
