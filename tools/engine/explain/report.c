/* Showing the operation that goes wrong: what it set out to do, which step failed, and where. */

#include "common/show.h"
#include "engine/explain.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    SHOWN_FRAMES = 8,
    SHOWN_WARNINGS = 4,
    SHOWN_FINDINGS = 2,
    EXCERPT_MARGIN = 4
};

static CliText place_text(const Failure *failure, const SourceLocation *place)
{
    const char *root = failure->connection->project.root, *typed = engine_of(failure)->typed;
    char *real = realpath(typed, NULL), *here = realpath(".", NULL);
    bool is_typed = real && strcmp(real, root) == 0;
    /* A project in scratch space has no path that lasts. */
    bool is_here =
        (here && strcmp(here, root) == 0) || path_within(failure->runner->programs, root) != root;
    const char *folder = is_typed ? typed : here ? path_within(here, root) : root;
    free(real);
    free(here);
    CliText text;
    snprintf(text.text, sizeof text.text, "%s%s%s:%u:", is_here ? "" : folder,
             is_here || ends_with(folder, "/") ? "" : "/", place->file, place->line);
    return text;
}

CliText suspect_text(const Failure *failure, const Suspect *suspect)
{
    CliText text = place_text(failure, &suspect->place);
    bpt_append(text.text, sizeof text.text, " %s %s (%s)", suspect->place.function.text,
               suspect->why, suspect->is_observed ? "observed" : "inferred");
    return text;
}

static bpt_word short_op(const Op *op)
{
    if (!op)
        return bpt_wordf("opening and closing the table");
    return op->kind == OP_INSERT ? bpt_wordf("insert %" PRId64, op->key) : op_word(op);
}

static const char *how_it_failed(const WrongStep *wrong_step)
{
    if (wrong_step->step == STEP_UNEXPLAINED)
        return "no split, merge or borrowing explains this one";
    return wrong_step->is_left_out ? "left out a step" : "got a step wrong";
}

char *cause_sentence(const Failure *failure, const Analysis *analysis)
{
    const Op *op = last_op(failure);
    const Stack *stop = &analysis->trace.stop;
    if (analysis->has_wrong_step)
        return formatted("%s %s, but %s: %s", short_op(op).text, analysis->intent,
                         how_it_failed(&analysis->wrong_step), analysis->wrong_step.text);
    if (failure->outcome.verdict == WRONG_ANSWER || failure->outcome.verdict == WRONG_RESULT)
        return formatted("%s", failure->outcome.reason);
    return formatted("%s%s%s: %s", short_op(op).text, stop->count ? ", in " : "",
                     stop->count ? stop->items[0].function.text : "", failure->outcome.reason);
}

bpt_word kind_of_fault(const Failure *failure, const Analysis *analysis)
{
    static const char *const steps[] = {[STEP_ENTRIES] = "wrong entries",
                                        [STEP_SIBLING] = "a wrong sibling link",
                                        [STEP_PARENT_ENTRY] = "a wrong entry in the parent",
                                        [STEP_PARENT_LINK] = "a wrong parent link",
                                        [STEP_FREEING] = "a wrong free list",
                                        [STEP_ROOT] = "a wrong root",
                                        [STEP_UNKNOWN] = "pages that are never written",
                                        [STEP_UNEXPLAINED] = "a change to a wrong page"};
    static const char *const moves[] = {"", "", "split", "rotation or borrowing", "merge"};
    if (!analysis->has_wrong_step)
        return bpt_wordf("%s", verdict_name(failure->outcome.verdict));
    MoveKind move = analysis->plan.levels.items[analysis->wrong_step.height].move;
    if (move < MOVE_SPLIT || analysis->wrong_step.step == STEP_UNEXPLAINED)
        return bpt_wordf("%s", steps[analysis->wrong_step.step]);
    return bpt_wordf("%s after %s %s", steps[analysis->wrong_step.step],
                     analysis->wrong_step.height ? "an internal" : "a leaf", moves[move]);
}

static void write_stop(Document *document, const Failure *failure, const Analysis *analysis)
{
    const Trace *trace = &analysis->trace;
    if (trace->stop.count > 0)
        add_line(document, LINE_PLAIN,
                 "%s%s:", failure->outcome.verdict == TIMED_OUT ? "it stays in" : "it stopped in",
                 trace->stopped_in_closing ? ", while closing the table after that operation" : "");
    for (size_t i = 0; i < bpt_min(trace->stop.count, SHOWN_FRAMES); i++)
        add_line(document, LINE_DETAIL, "%s %s%s", place_text(failure, &trace->stop.items[i]).text,
                 i ? "called from " : "", trace->stop.items[i].function.text);
    if (trace->stop_depth > 1000)
        add_line(document, LINE_DETAIL,
                 "and so on, %" PRIu64 " calls deep: the recursion does not end",
                 trace->stop_depth);
    if (analysis->messages.count > 0)
        add_line(document, LINE_PLAIN, "its last messages:");
    add_lines(document, LINE_CODE, &analysis->messages);
}

static void write_symptoms(Document *document, const Failure *failure, const Analysis *analysis)
{
    const Outcome *outcome = &failure->outcome;
    const bpt_finding *firsts[BPT_CODE_COUNT];
    size_t count = first_findings(&analysis->report, firsts), shown = 0;
    const char *words = strstr(outcome->reason, LAST_MESSAGE);
    add_line(document, LINE_PLAIN, "what went wrong:");
    for (size_t i = 0; i < count && shown < SHOWN_FINDINGS; i++)
        if (bpt_problem_of(firsts[i]->code)->severity == BPT_ERROR && ++shown)
            add_line(document, LINE_DETAIL, "%s: %s", bpt_problem_of(firsts[i]->code)->name,
                     firsts[i]->message);
    if (shown == 0)
        add_line(document, LINE_DETAIL, "%.*s",
                 words && analysis->messages.count ? (int32_t)(words - outcome->reason) : INT32_MAX,
                 outcome->reason);
    if (outcome->verdict == WRONG_ANSWER && analysis->report.errors == 0)
        add_line(document, LINE_DETAIL,
                 "the file is sound and has the right records, so the fault "
                 "is in reading it, or in what is kept in memory");
    if (shown > 0 && !last_op(failure) && !failure->start)
        add_line(document, LINE_DETAIL,
                 "a new table's header is wrong already: is each of its fields set?");
    if (shown > 0 && analysis->has_plan)
        add_line(document, LINE_DETAIL, "the files do not show which step caused this");
    write_stop(document, failure, analysis);
}

static void write_cause(Document *document, const Failure *failure, const Analysis *analysis)
{
    const Op *op = last_op(failure);
    if (op)
        add_line(document, LINE_STRONG, "operation %zu: %s", failure->log.count, op_word(op).text);
    if (analysis->has_wrong_step) {
        add_line(document, LINE_PLAIN, "%s %s, but %s:", short_op(op).text, analysis->intent,
                 how_it_failed(&analysis->wrong_step));
        add_line(document, LINE_DETAIL, "%s", analysis->wrong_step.text);
        return;
    }
    if (analysis->events.count > 0 && !analysis->has_plan) {
        add_line(document, LINE_PLAIN, "by the assignment's rules it causes%s:",
                 analysis->only_if_eager ? ", with eager merging" : "");
        add_lines(document, LINE_DETAIL, &analysis->events);
    }
    write_symptoms(document, failure, analysis);
}

static void write_suspects(Document *document, const Failure *failure, const Analysis *analysis)
{
    for (size_t i = 0; i < analysis->suspects.count; i++) {
        const Suspect *suspect = &analysis->suspects.items[i];
        if (i == 1)
            add_line(document, LINE_PLAIN, "or else:");
        add_line(document, i ? LINE_DETAIL : LINE_STRONG, "%s",
                 suspect_text(failure, suspect).text);
        if (i > 0)
            continue;
        Strings lines =
            source_lines(join_path(failure->connection->project.root, suspect->place.file).text,
                         suspect->place.line, EXCERPT_MARGIN, EXCERPT_MARGIN);
        add_lines(document, LINE_CODE, &lines);
        strings_free(&lines);
        if (*suspect->caller.file)
            add_line(document, LINE_DETAIL, "%s called from %s",
                     place_text(failure, &suspect->caller).text, suspect->caller.function.text);
    }
    if (analysis->why_no_suspects.status != BPT_OK)
        add_line(document, LINE_PLAIN, "%s", analysis->why_no_suspects.message);
}

static void write_changes(Document *document, const Analysis *analysis)
{
    const bpt_finding *firsts[BPT_CODE_COUNT];
    Text names = {0};
    if (analysis->changes.count > 0)
        add_line(document, LINE_PLAIN, "what it changed:");
    add_lines(document, LINE_DETAIL, &analysis->changes);
    for (size_t i = 0, count = first_findings(&analysis->report, firsts); i < count; i++)
        if (bpt_problem_of(firsts[i]->code)->severity == BPT_ERROR)
            text_add(&names, "%s%s", names.count ? ", " : "",
                     bpt_problem_of(firsts[i]->code)->name);
    if (analysis->has_wrong_step && names.count > 0)
        add_line(document, LINE_PLAIN, "bptfsck then reports %s", names.items);
    free(names.items);
}

static void write_undefined_behaviour(Document *document, const Failure *failure,
                                      const Analysis *analysis)
{
    const Connection *connection = failure->connection;
    const Strings *compiler = &builds_of(failure)->traced.warnings;
    if (!analysis->depends_on_build && !analysis->depends_on_addresses)
        return;
    add_line(document, LINE_PLAIN, "the program has undefined behaviour: it runs differently %s",
             analysis->depends_on_build ? "with other compiler options"
                                        : "when the system gives it other addresses");
    for (size_t i = 0, shown = 0; i < compiler->count && shown < SHOWN_WARNINGS; i++)
        if (!strstr(compiler->items[i], "conversion") && ++shown)
            add_line(document, LINE_DETAIL, "%s", compiler->items[i]);
    for (size_t i = 0; i < connection->warnings.count; i++)
        if (starts_with(connection->warnings.items[i], "memory error"))
            add_line(document, LINE_DETAIL, "%s", connection->warnings.items[i]);
    add_gap(document);
}

void write_analysis(Document *document, const Failure *failure, const Analysis *analysis)
{
    add_gap(document);
    write_cause(document, failure, analysis);
    add_gap(document);
    write_suspects(document, failure, analysis);
    add_gap(document);
    write_undefined_behaviour(document, failure, analysis);
    write_changes(document, analysis);
    add_gap(document);
}
