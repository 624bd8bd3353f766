/* Showing the operation that goes wrong: what it set out to do, which step failed, and where. */

#include "common/show.h"
#include "engine/explain.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    SHOWN_FRAMES = 8,
    SHOWN_FINDINGS = 2
};

static bpt_word short_op(const Op *op)
{
    if (!op)
        return bpt_wordf("opening and closing the table");
    return op->kind == OP_INSERT ? bpt_wordf("insert %" PRId64, op->key) : op_word(op);
}

static const char *how_it_failed(const Misstep *misstep)
{
    return misstep->is_left_out ? "left out a step" : "got a step wrong";
}

char *cause_sentence(const Case *inquiry, const Scene *scene)
{
    const Op *op = last_op(inquiry);
    const Stack *stop = &scene->trace.stop;
    if (scene->has_misstep)
        return formatted("%s %s, but %s: %s", short_op(op).text, scene->intent,
                         how_it_failed(&scene->misstep), scene->misstep.text);
    if (inquiry->outcome.verdict >= WRONG_ANSWER && inquiry->outcome.verdict != LEAKED_PAGES)
        return formatted("%s", inquiry->outcome.reason);
    return formatted("%s%s%s: %s", short_op(op).text, stop->count ? ", in " : "",
                     stop->count ? stop->items[0].function.text : "", inquiry->outcome.reason);
}

bpt_word kind_of_fault(const Case *inquiry, const Scene *scene)
{
    static const char *const steps[] = {[STEP_ENTRIES] = "wrong entries",
                                        [STEP_SIBLING] = "a wrong sibling link",
                                        [STEP_PARENT_ENTRY] = "a wrong entry in the parent",
                                        [STEP_PARENT_LINK] = "a wrong parent link",
                                        [STEP_FREEING] = "a wrong free list",
                                        [STEP_ROOT] = "a wrong root",
                                        [STEP_UNKNOWN] = "pages that are never written"};
    static const char *const moves[] = {"", "", "split", "rotation or borrowing", "merge"};
    if (!scene->has_misstep)
        return bpt_wordf("%s", verdict_name(inquiry->outcome.verdict));
    Move move = scene->plan.levels.items[scene->misstep.height].move;
    if (move < MOVE_SPLIT)
        return bpt_wordf("%s", steps[scene->misstep.step]);
    return bpt_wordf("%s after %s %s", steps[scene->misstep.step],
                     scene->misstep.height ? "an internal" : "a leaf", moves[move]);
}

static void write_stop(Document *document, const Case *inquiry, const Scene *scene)
{
    const Trace *trace = &scene->trace;
    if (trace->stop.count > 0)
        add_line(document, LINE_PLAIN,
                 "%s%s:", inquiry->outcome.verdict == TIMED_OUT ? "it stays in" : "it stopped in",
                 trace->stopped_in_closing ? ", while closing the table after that operation" : "");
    for (size_t i = 0; i < bpt_min(trace->stop.count, SHOWN_FRAMES); i++)
        add_line(document, LINE_DETAIL, "%s%s", i ? "called from " : "",
                 place_text(&trace->stop.items[i]).text);
    if (trace->stop_depth > 1000)
        add_line(document, LINE_DETAIL,
                 "and so on, %" PRIu64 " calls deep: the recursion does not end",
                 trace->stop_depth);
    if (scene->messages.count > 0)
        add_line(document, LINE_PLAIN, "its last messages:");
    add_lines(document, LINE_CODE, &scene->messages);
}

static void write_symptoms(Document *document, const Case *inquiry, const Scene *scene)
{
    const Outcome *outcome = &inquiry->outcome;
    const bpt_finding *firsts[BPT_CODE_COUNT];
    size_t count = first_findings(&scene->report, firsts), shown = 0;
    const char *words = strstr(outcome->reason, LAST_WORDS);
    add_line(document, LINE_PLAIN, "what went wrong:");
    for (size_t i = 0; i < count && shown < SHOWN_FINDINGS; i++)
        if (bpt_problem_of(firsts[i]->code)->severity == BPT_ERROR && ++shown)
            add_line(document, LINE_DETAIL, "%s: %s", bpt_problem_of(firsts[i]->code)->name,
                     firsts[i]->message);
    if (shown == 0)
        add_line(document, LINE_DETAIL, "%.*s",
                 words && scene->messages.count ? (int32_t)(words - outcome->reason) : INT32_MAX,
                 outcome->reason);
    if (outcome->verdict == WRONG_ANSWER && scene->report.errors == 0)
        add_line(document, LINE_DETAIL,
                 "the file is sound and has the right records, so the fault "
                 "is in reading it, or in what is kept in memory");
    if (shown > 0 && !last_op(inquiry) && !inquiry->start)
        add_line(document, LINE_DETAIL,
                 "a new table's header is wrong already: is each of its fields set?");
    if (shown > 0 && scene->has_plan)
        add_line(document, LINE_DETAIL, "the files do not show which step caused this");
    write_stop(document, inquiry, scene);
}

static void write_cause(Document *document, const Case *inquiry, const Scene *scene)
{
    const Op *op = last_op(inquiry);
    if (op)
        add_line(document, LINE_STRONG, "operation %zu: %s", inquiry->log.count, op_word(op).text);
    if (scene->has_misstep) {
        add_line(document, LINE_PLAIN, "%s %s, but %s:", short_op(op).text, scene->intent,
                 how_it_failed(&scene->misstep));
        add_line(document, LINE_DETAIL, "%s", scene->misstep.text);
        return;
    }
    if (scene->events.count > 0 && !scene->has_plan) {
        add_line(document, LINE_PLAIN, "by the assignment's rules it causes%s:",
                 scene->only_if_eager ? ", with eager merging" : "");
        add_lines(document, LINE_DETAIL, &scene->events);
    }
    write_symptoms(document, inquiry, scene);
}

static void write_suspects(Document *document, const Case *inquiry, const Scene *scene)
{
    bool has_stack = scene->stays_in_memory;
    for (size_t i = 0; i < scene->suspects.count; i++)
        has_stack |= scene->suspects.items[i].is_on_stack;
    for (size_t i = 0; i < scene->suspects.count; i++) {
        const Suspect *suspect = &scene->suspects.items[i];
        bool names_caller = i == 0 && *suspect->caller.file;
        if (i == 0 && !has_stack)
            add_line(document, LINE_PLAIN,
                     "no write points at a function, so these are only ranked by how seldom they "
                     "ran before");
        if (i == 1)
            add_line(document, LINE_PLAIN, "or else at:");
        add_line(document, i ? LINE_DETAIL : LINE_STRONG, "%s%s, which %s%s%s", i ? "" : "look at ",
                 place_text(&suspect->place).text, suspect->why,
                 names_caller ? ", called from " : "",
                 names_caller ? place_text(&suspect->caller).text : "");
        if (i > 0)
            continue;
        Strings lines = source_lines(
            join_path(inquiry->connection->project.root, suspect->place.file).text,
            suspect->place.line, suspect->is_on_stack ? 5 : 1, suspect->is_on_stack ? 1 : 5);
        add_lines(document, LINE_CODE, &lines);
        strings_free(&lines);
    }
    if (scene->why_no_suspects.status != BPT_OK)
        add_line(document, LINE_PLAIN, "%s", scene->why_no_suspects.message);
}

static void write_changes(Document *document, const Scene *scene)
{
    const bpt_finding *firsts[BPT_CODE_COUNT];
    Text names = {0};
    if (scene->changes.count > 0)
        add_line(document, LINE_PLAIN, "what it changed:");
    add_lines(document, LINE_DETAIL, &scene->changes);
    for (size_t i = 0, count = first_findings(&scene->report, firsts); i < count; i++)
        if (bpt_problem_of(firsts[i]->code)->severity == BPT_ERROR)
            text_add(&names, "%s%s", names.count ? ", " : "",
                     bpt_problem_of(firsts[i]->code)->name);
    if (scene->has_misstep && names.count > 0)
        add_line(document, LINE_PLAIN, "bptfsck then reports %s", names.items);
    free(names.items);
}

void write_analysis(Document *document, const Case *inquiry, const Scene *scene)
{
    add_gap(document);
    write_cause(document, inquiry, scene);
    add_gap(document);
    write_suspects(document, inquiry, scene);
    add_gap(document);
    write_changes(document, scene);
    add_gap(document);
}
