/* Staging the last operation: the table before and after, the engine's plan, and its trace. */

#include "common/parallel.h"
#include "common/show.h"
#include "engine/explain/steps.h"
#include "format/has.h"

enum {
    TRIES = 5 /* for an engine that is not repeatable */
};

typedef struct {
    const Case *inquiry;
    Scene *scene;
    Outcome outcomes[2];
} Staging;

static void run_to_moment(void *context, size_t moment)
{
    Staging *staging = context;
    const Case *inquiry = staging->inquiry;
    Scene *scene = staging->scene;
    Outcome *outcome = &staging->outcomes[moment];
    const Op *op = last_op(inquiry);
    Run run = {0};
    if (moment == BEFORE && !op)
        return;
    Trial trial = {engine_of(inquiry),
                   ops_of(&inquiry->log, inquiry->log.count - (moment == BEFORE)),
                   inquiry->start,
                   scene->paths[moment].text,
                   moment == AFTER ? &scene->report : NULL,
                   .run = &run,
                   .table = op ? op->table : 0};
    for (uint32_t tries = 0; tries < (inquiry->repeatable ? 1 : TRIES); tries++) {
        free_run(&run);
        *outcome = run_trial(inquiry->bench, &trial);
        count_flaw(outcome, inquiry->flaw);
        if (moment == BEFORE ? outcome->verdict == PASSED
                             : same_failure(outcome, &inquiry->outcome))
            break;
    }
    if (moment == AFTER && has_stopped(outcome))
        scene->messages = last_messages(&run);
    free_run(&run);
}

static void note_event(void *context, const bpt_event *event)
{
    Scene *scene = context;
    strings_add(&scene->events, "%s", bpt_event_word(&scene->trees[BEFORE].format, event).text);
}

/* Has libdb do the operation on the engine's own file, as it was just before. */
static bool rehearse(const Op *op, Scene *scene, bpt_merge_policy merge)
{
    const Level *leaves = scene->has_plan ? scene->plan.levels.items : NULL;
    bpt_format format = writable_format(&scene->trees[BEFORE].format);
    bpt_table_options options = {&format, .create = true, .merge = merge, .trace = note_event,
                                 .context = scene};
    Text answers = {0};
    View view;
    if (leaves && leaves->move == MOVE_SPLIT &&
        !bpt_has_slots(&format)) /* it may use small pages */
        options.orders.leaf = view_page(&scene->trees[BEFORE], leaves->from, true, &view)->count;
    strings_free(&scene->events);
    remove(scene->paths[RIGHT].text);
    bool done =
        (scene->trees[BEFORE].nodes.count == 0 ||
         copy_file(scene->paths[BEFORE].text, scene->paths[RIGHT].text, NULL) == BPT_OK) &&
        run_reference(scene->paths[RIGHT].text, &options, (Ops){op, 1}, &answers, NULL) == BPT_OK;
    free(answers.items);
    return done;
}

static void find_right_result(const Op *op, Scene *scene)
{
    const bpt_format *format = &scene->trees[BEFORE].format;
    bool stayed = scene->has_plan && scene->plan.levels.items[0].move == MOVE_NONE;
    scene->knows_events = rehearse(op, scene, BPT_MERGE_DEFAULT);
    if (scene->knows_events && scene->events.count == 0 && !stayed &&
        bpt_usual_merge_policy(format) == BPT_MERGE_DELAYED)
        scene->only_if_eager = rehearse(op, scene, BPT_MERGE_EAGER) && scene->events.count > 0;
    if (scene->knows_events)
        load_tree(&scene->trees[RIGHT], scene->paths[RIGHT].text, format);
}

static bool knows_the_change(const Case *inquiry, const Op *op)
{
    Log log = copy_log(ops_of(&inquiry->log, inquiry->log.count));
    CLI_PUSH(log, ((Op){op->key, OP_FIND, .table = op->table}));
    Outcome outcome = try_ops(inquiry, ops_of(&log, log.count));
    free(log.items);
    return outcome.verdict >= UNREADABLE && outcome.noticed_at == 0;
}

const bpt_model *expected_records(const Case *inquiry, Scene *scene)
{
    uint8_t table = last_op(inquiry)->table;
    if (scene->has_plan)
        return &scene->model;
    if (inquiry->start && table == 0)
        bpt_model_copy(&scene->model, BPT_KEY_I64, &inquiry->start->records, BPT_KEY_I64, NULL);
    apply_ops(&scene->model, ops_of(&inquiry->log, inquiry->log.count), table);
    return &scene->model;
}

void read_plan(const Case *inquiry, Scene *scene)
{
    scene->plan = (Plan){&scene->trees[BEFORE],
                         &scene->trees[AFTER],
                         last_op(inquiry),
                         expected_records(inquiry, scene),
                         engine_of(inquiry)->flags_deletes,
                         .new_root = 0};
    infer_plan(&scene->plan);
    scene->has_plan = true;
    scene->intent = describe_plan(&scene->plan);
}

static void derive_cause(const Case *inquiry, const Op *op, Scene *scene)
{
    read_plan(inquiry, scene);
    scene->has_misstep =
        inquiry->outcome.verdict != WRONG_RESULT && find_misstep(&scene->plan, &scene->misstep);
    scene->stays_in_memory =
        scene->has_misstep && scene->plan.changed.count == 0 && knows_the_change(inquiry, op);
    if (scene->stays_in_memory)
        misstep_is(&scene->misstep, (Misstep){STEP_UNKNOWN, .is_left_out = true},
                   "no node was written, not even on closing; a find shows the change, so it stays "
                   "in memory");
    scene->changes = describe_changes(&scene->plan, scene->misstep.page);
}

/* Without a misstep, the page that the checker objects to is still worth watching. */
static const Misstep *lead_of(const Scene *scene, Misstep *fallback)
{
    const bpt_finding *firsts[BPT_CODE_COUNT];
    if (scene->has_misstep)
        return scene->stays_in_memory ? NULL : &scene->misstep;
    if (scene->report.errors == 0 || first_findings(&scene->report, firsts) == 0 ||
        bpt_code_in_family(firsts[0]->code, "content"))
        return NULL;
    *fallback = (Misstep){STEP_UNKNOWN, .page = firsts[0]->page};
    return fallback;
}

static void find_suspects(const Case *inquiry, Scene *scene)
{
    const Connection *connection = inquiry->connection;
    const bpt_format *format = &scene->trees[AFTER].format;
    Misstep fallback;
    const Misstep *misstep = lead_of(scene, &fallback);
    TraceRequest request = {ops_of(&inquiry->log, inquiry->log.count), inquiry->start,
                            inquiry->outcome.verdict == TIMED_OUT, scene->stays_in_memory,
                            .watched = {-1, -1}};
    if (misstep)
        request.watched[0] = (int64_t)bpt_page_offset(format, misstep->page);
    if (misstep && misstep->related)
        request.watched[1] = (int64_t)bpt_page_offset(format, misstep->related);
    if (!connection->build.program || !connection->build.is_traced) {
        bpt_fail(&scene->why_no_suspects, BPT_INVALID, "%s",
                 connection->build.program
                     ? "functions cannot be named: the compiler has no -finstrument-functions"
                     : "give the project's folder instead, and the function is named too");
        return;
    }
    if (trace_last_op(inquiry->bench, connection, &request, &scene->trace,
                      &scene->why_no_suspects) != BPT_OK)
        return;
    request.is_light = !request.hangs;
    for (uint32_t left = inquiry->repeatable ? 1 : TRIES;
         left > 0 && has_stopped(&inquiry->outcome) && scene->trace.stop.count == 0; left--) {
        Trace again = {.stop_depth = 0};
        trace_last_op(inquiry->bench, connection, &request, &again, NULL);
        Stack none = scene->trace.stop;
        scene->trace.stop = again.stop;
        again.stop = none;
        free_trace(&again);
    }
    scene->suspects = rank_suspects(&(Clues){
        &scene->trace, &scene->trees[BEFORE], &scene->trees[AFTER], misstep,
        scene->has_misstep ? scene->plan.levels.items[scene->misstep.height].move : MOVE_NONE,
        inquiry->outcome.verdict == WRONG_RESULT, request.hangs, scene->stays_in_memory,
        &connection->warnings});
}

static const bpt_format *format_of(const Staging *staging)
{
    const Engine *engine = engine_of(staging->inquiry);
    const Outcome *before = &staging->outcomes[BEFORE], *after = &staging->outcomes[AFTER];
    if (engine->has_own_layout)
        return NULL;
    return before->has_format        ? &before->format
           : engine->has_format      ? &engine->format
           : after->format.page_size ? &after->format
                                     : NULL;
}

void stage_scene(const Case *inquiry, Scene *scene)
{
    static const char *const names[MOMENTS] = {"before.db", "after.db", "right.db"};
    const Op *op = last_op(inquiry);
    Staging staging = {inquiry, scene, {{0}}};
    *scene = (Scene){join_path(inquiry->bench->scratch, "scene.XXXXXX"), .has_plan = false};
    if (!mkdtemp(scene->folder.text))
        return;
    for (size_t i = 0; i < MOMENTS; i++)
        scene->paths[i] = join_path(scene->folder.text, names[i]);
    if (engine_of(inquiry)->has_own_layout && inquiry->outcome.verdict == UNREADABLE)
        return; /* nothing that could be said of its pages would be true */
    tell_step(inquiry->bench, "looking at the operation");
    run_jobs(&(Jobs){run_to_moment, NULL, &staging, inquiry->bench->jobs}, 2);
    const bpt_format *format = format_of(&staging);
    bool can_compare = op && op->kind <= OP_DELETE && staging.outcomes[BEFORE].verdict == PASSED;
    for (size_t i = BEFORE; i <= AFTER; i++)
        load_tree(&scene->trees[i], scene->paths[i].text,
                  format ? format : &inquiry->bench->reference);
    /* Read in a format that is only a guess, the pages would tell a false story. */
    if (can_compare && format && scene->trees[AFTER].exists &&
        staging.outcomes[AFTER].verdict >= UNREADABLE)
        derive_cause(inquiry, op, scene);
    if (can_compare && format)
        find_right_result(op, scene);
    find_suspects(inquiry, scene);
}

void free_scene(Scene *scene)
{
    remove_tree(scene->folder.text);
    for (size_t i = 0; i < MOMENTS; i++)
        free_tree(&scene->trees[i]);
    bpt_model_free(&scene->model);
    bpt_report_free(&scene->report);
    strings_free(&scene->events);
    free_plan(&scene->plan);
    free(scene->intent);
    strings_free(&scene->changes);
    strings_free(&scene->messages);
    free_trace(&scene->trace);
    free(scene->suspects.items);
}
