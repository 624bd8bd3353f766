/* Analysing an operation as blame does, and showing the student's and the reference's results. */
#include "replay/student_step.h"

#include "replay/undoable_table.h"

static void say_all_findings(const Failure *failure, const Analysis *analysis, StepView *view)
{
    Document document = {0};
    write_analysis(&document, failure, analysis);
    add_remarks(&document, failure->connection, NULL);
    for (size_t i = 0; i < document.count; i++) {
        const Line *line = &document.items[i];
        if (i == 0 && line->style == LINE_GAP)
            continue;
        step_view_say(view, TONE_DETAIL, "%s%s",
                      line->style == LINE_DETAIL || line->style == LINE_CODE ? "  " : "",
                      line->style == LINE_GAP ? "" : line->text);
    }
    free_document(&document);
}

static void say_fault(const Failure *failure, const Analysis *analysis, StepView *view)
{
    Verdict verdict = failure->outcome.verdict;
    char *cause = cause_sentence(failure, analysis);
    step_view_say(view, TONE_TROUBLE, "%s%s",
                  verdict == CRASHED      ? "the engine crashed: "
                  : verdict == TIMED_OUT  ? "the engine hangs: "
                  : verdict == OVER_LIMIT ? "the engine was stopped: "
                                          : "",
                  cause);
    free(cause);
    if (analysis->suspects.count > 0)
        step_view_say(view, TONE_PLAIN, "%s", suspect_text(failure, analysis->suspects.items).text);
    if (has_stopped(&failure->outcome))
        step_view_say(view, TONE_QUIET, "This is the table just before the operation.");
    view->has_faulty_page = analysis->has_wrong_step;
    view->faulty_page = analysis->wrong_step.page;
}

static void say_step(const StudentStep *step, const Analysis *analysis, StepView *view)
{
    const Failure *failure = step->failure;
    const Op *op = last_op(failure);
    if (is_new_fault(step))
        say_fault(failure, analysis, view);
    else if (failure->outcome.verdict != PASSED)
        step_view_say(view, TONE_TROUBLE, "wrong since an earlier operation, which ! finds: %s",
                      failure->outcome.reason);
    else if (analysis->has_plan)
        step_view_say(view, TONE_PLAIN, "it %s; the result is right", analysis->intent);
    else
        step_view_say(view, TONE_PLAIN, "%s",
                      op->kind == OP_FIND || op->kind == OP_SCAN ? "its answer is right"
                                                                 : "the result is right");
}

static void say_details(const StudentStep *step, const Analysis *analysis, StepView *view)
{
    if (is_new_fault(step)) {
        say_all_findings(step->failure, analysis, view);
        return;
    }
    for (size_t i = 0, count = view->story.count; analysis->changes.count > 0 && i < count; i++)
        step_view_say(view, TONE_DETAIL, "%s", view->story.items[i].text);
    for (size_t i = 0; i < analysis->changes.count; i++)
        step_view_say(view, TONE_DETAIL, "  %s", analysis->changes.items[i]);
}

/* With the expected records, the viewer's check finds the wrong ones, as bptcross's did. */
static void add_model(const Failure *failure, Analysis *analysis, StepView *view)
{
    Verdict verdict = failure->outcome.verdict;
    if (verdict == WRONG_RECORDS || (verdict == DAMAGED && !engine_of(failure)->flags_deletes))
        view->has_model = convert_model(&view->model, &view->format,
                                        expected_records(failure, analysis), NULL) == BPT_OK;
}

/* Blame reads the engine's plan only where the operation went wrong. */
static void read_sound_plan(const Failure *failure, Analysis *analysis)
{
    const Op *op = last_op(failure);
    if (analysis->has_plan || failure->outcome.verdict != PASSED || op->kind > OP_DELETE ||
        !analysis->trees[AFTER].exists || analysis->trees[BEFORE].report.errors > 0)
        return;
    read_plan(failure, analysis);
    analysis->changes = describe_changes(&analysis->plan, 0);
}

static void take_table(Analysis *analysis, size_t moment, const CliText *name, StepView *view)
{
    Tree *before = &analysis->trees[BEFORE], *tree = &analysis->trees[moment];
    if (!tree->exists || rename(analysis->paths[moment].text, name->text) != 0)
        return;
    view->path = *name;
    view->owns_file = true;
    view->format = tree->format;
    if (moment != BEFORE)
        note_differences(before->exists ? &before->image : NULL, &before->report, &tree->image,
                         &tree->report, view);
}

/* Blame has no use for our step on a table that is wrong already, nor for a find. */
static void try_reference(const StudentStep *step, const Analysis *analysis, StepView *view)
{
    const Op *op = last_op(step->failure);
    bpt_format format = writable_format(&analysis->trees[BEFORE].format);
    bpt_op plain = plain_op(op, 0);
    UndoableTable undoable = {0};
    bpt_error error;
    plain.key = key_of_number(format.key_type, op->key);
    view->format = format;
    bpt_status status = analysis->trees[BEFORE].exists
                            ? copy_file(analysis->paths[BEFORE].text, step->reference.text, &error)
                            : BPT_OK;
    if (status == BPT_OK)
        status = undoable_open(&undoable, step->reference.text,
                               join_path(analysis->folder.text, "rewind").text,
                               (bpt_table_options){&format, .create = true}, &error);
    if (status == BPT_OK)
        status = undoable_apply(&undoable, &plain, view, &error);
    undoable_close(&undoable);
    view->owns_file = status == BPT_OK;
    if (status == BPT_OK) {
        view->path = step->reference;
        return;
    }
    remove(step->reference.text);
    step_view_say(view, TONE_PLAIN,
                  "the reference engine cannot work on the table as it was before");
}

static void view_reference(const StudentStep *step, Analysis *analysis, StepView *view)
{
    const Op *op = last_op(step->failure);
    if (engine_of(step->failure)->abilities & IS_INDEX) {
        step_view_say(view, TONE_PLAIN, "there is no reference to compare a BadgerDB project with");
    } else if (op->kind > OP_FIND) {
        step_view_say(view, TONE_PLAIN, "only an insert, a delete or a find can be compared");
    } else if (!analysis->knows_events) {
        try_reference(step, analysis, view);
    } else {
        if (analysis->only_if_eager)
            step_view_say(view, TONE_QUIET, "with eager merging, as your engine seems to do:");
        for (size_t i = 0; i < analysis->events.count; i++)
            step_view_say(view, TONE_PLAIN, "%s", analysis->events.items[i]);
        if (analysis->events.count == 0)
            step_view_say(view, TONE_PLAIN,
                          "the reference needs no split, merge or redistribution");
        take_table(analysis, RIGHT, &step->reference, view);
        step_view_say(view, TONE_QUIET,
                      "Another split point, neighbour or free page can be as right.");
    }
}

void explain_student_step(const StudentStep *step, Frame *frame)
{
    Analysis *analysis = cli_need(malloc(sizeof *analysis));
    StepView *view = &frame->view;
    analyse_last_op(step->failure, analysis);
    read_sound_plan(step->failure, analysis);
    view_reference(step, analysis, &frame->reference);
    say_step(step, analysis, view);
    take_table(analysis, has_stopped(&step->failure->outcome) ? BEFORE : AFTER, &step->student,
               view);
    /* A trait such as the order of keys may show for the first time in this very step. */
    if (step->failure->outcome.verdict == PASSED && step->failure->outcome.has_format)
        view->format = step->failure->outcome.format;
    if (*view->path.text)
        add_model(step->failure, analysis, view);
    say_details(step, analysis, view);
    free_analysis(analysis);
    free(analysis);
}
