/* Showing the operation that goes wrong: what it should have done, and what it did. */
#include "bptcross/blame/report.h"

#include "bptcross/run/scratch.h"
#include "bptcross/say/remarks.h"
#include "common/show.h"
#include "format/has.h"

enum {
    MAX_EVENTS = 16,
    SHOWN_CHANGES = 6
};

typedef struct {
    CliText before, after;
    bpt_report report;
    bpt_format format;
    bool knows_effect, only_if_eager;
    size_t event_count;
    bpt_word events[MAX_EVENTS];
} Scene;

static void note_event(void *context, const bpt_event *event)
{
    Scene *scene = context;
    if (scene->event_count < MAX_EVENTS)
        scene->events[scene->event_count++] = bpt_event_word(&scene->format, event);
}

/* Has libdb do the operation on the engine's own file, as it was just before. */
static bool rehearse(const Case *inquiry, Scene *scene, bpt_merge_policy merge)
{
    CliText copy = join_path(inquiry->bench->scratch, "rehearsal.db");
    bpt_table_options options = {.merge = merge, .trace = note_event, .context = scene};
    Text answers = {0};
    scene->event_count = 0;
    bool done =
        copy_file(scene->before.text, copy.text, NULL) == BPT_OK &&
        run_reference(copy.text, &options, (Ops){&inquiry->log.items[inquiry->log.count - 1], 1},
                      &answers, NULL) == BPT_OK;
    free(answers.items);
    return done;
}

static void stage(Case *inquiry, Scene *scene)
{
    size_t length = inquiry->log.count;
    scene->before = join_path(inquiry->bench->scratch, "before.db");
    scene->after = join_path(inquiry->bench->scratch, "after.db");
    scene->format = inquiry->bench->reference;
    run_trial(inquiry->bench, &(Trial){engine_of(inquiry), ops_of(&inquiry->log, length),
                                       inquiry->start, scene->after.text, &scene->report});
    if (length == 0 || !inquiry->repeatable)
        return;
    Outcome before =
        run_trial(inquiry->bench, &(Trial){engine_of(inquiry), ops_of(&inquiry->log, length - 1),
                                           inquiry->start, scene->before.text, NULL});
    scene->format = before.has_format ? before.format : scene->format;
    scene->knows_effect = rehearse(inquiry, scene, BPT_MERGE_DEFAULT);
    if (scene->knows_effect && scene->event_count == 0 &&
        bpt_usual_merge_policy(&scene->format) == BPT_MERGE_DELAYED)
        scene->only_if_eager = rehearse(inquiry, scene, BPT_MERGE_EAGER) && scene->event_count > 0;
}

static void print_difference(const Scene *scene)
{
    bpt_image before = {0}, after = {0};
    bpt_image_options options = {.prefer = &scene->format};
    if (bpt_image_open(&before, scene->before.text, &options, NULL) == BPT_OK &&
        bpt_image_open(&after, scene->after.text, &(bpt_image_options){.format = &before.format},
                       NULL) == BPT_OK) {
        puts("\nwhat it changed:");
        show_record_changes(&before, &after, SHOWN_CHANGES);
        show_page_changes(&before, &after, SHOWN_CHANGES, &scene->report.map);
    }
    bpt_image_close(&before);
    bpt_image_close(&after);
}

static void print_culprit(const Case *inquiry, const Scene *scene)
{
    const Op *op = &inquiry->log.items[inquiry->log.count - 1];
    printf("\n%soperation %zu: %s%s\n", cli_colour(CLI_BOLD), inquiry->log.count, op_word(op).text,
           cli_colour(CLI_PLAIN));
    if (!scene->knows_effect || op->kind > OP_DELETE)
        return;
    printf("it should have caused%s:\n",
           scene->only_if_eager ? ", with eager merging (with delayed merging, nothing more)" : "");
    for (size_t i = 0; i < scene->event_count; i++)
        printf("  %s\n", scene->events[i].text);
    if (scene->event_count == 0)
        puts("  no split, merge or redistribution; at most one leaf changes");
}

static void print_words(const Settings *settings, const Case *inquiry, const Scene *scene)
{
    bool has_culprit = inquiry->repeatable && inquiry->log.count > 0;
    printf("%s fails %s%s: %s\n", cli_safe(engine_of(inquiry)->typed).text,
           inquiry->workload ? "workload " : "the log", inquiry->workload ? inquiry->workload : "",
           verdict_name(inquiry->outcome.verdict));
    if (!inquiry->repeatable)
        puts("The engine is not repeatable: the same log does not always end the same way.\nLook "
             "for uninitialised memory, or for state that it keeps outside the table.");
    else if (has_culprit)
        printf("first at operation %zu of %zu; shrunk to %s (%s)\n", inquiry->first_culprit,
               inquiry->first_length,
               bpt_word_plural(inquiry->log.count, "operation", "operations").text,
               inquiry->minimal ? "none can be left out" : "--budget ran out");
    else
        puts("It fails with no operation at all, by just opening and closing the table.");
    if (has_culprit)
        print_culprit(inquiry, scene);
    puts("\nwhat went wrong:");
    if (inquiry->outcome.verdict != DAMAGED && inquiry->outcome.verdict != WRONG_RECORDS)
        printf("  %s\n", cli_safe(inquiry->outcome.reason).text);
    show_findings(stdout, "  ", &scene->report, NULL);
    if (has_culprit)
        print_difference(scene);
    if (*inquiry->others)
        printf("\nit also fails %s; --workload NAME blames one\n", inquiry->others);
    if (inquiry->connection->notes.count + inquiry->connection->warnings.count > 0)
        putchar('\n');
    print_remarks(inquiry->connection, NULL);
    if (settings->output)
        printf("\nthe log is in %s\n", cli_safe(settings->output).text);
}

static void print_json(const Settings *settings, const Case *inquiry, const Scene *scene)
{
    bpt_json json = {.out = stdout};
    bool has_culprit = inquiry->repeatable && inquiry->log.count > 0;
    bpt_json_object(&json, NULL);
    bpt_json_string(&json, "command", engine_of(inquiry)->typed);
    bpt_json_bool(&json, "failed", true);
    bpt_json_string(&json, "workload", inquiry->workload);
    bpt_json_string(&json, "failure", verdict_name(inquiry->outcome.verdict));
    bpt_json_string(&json, "reason", inquiry->outcome.reason);
    bpt_json_bool(&json, "repeatable", inquiry->repeatable);
    bpt_json_number(&json, "original_length", inquiry->first_length);
    bpt_json_number(&json, "first_failure", inquiry->first_culprit);
    bpt_json_number(&json, "length", inquiry->log.count);
    bpt_json_bool(&json, "minimal", inquiry->minimal);
    bpt_json_string(&json, "operation",
                    has_culprit ? op_word(&inquiry->log.items[inquiry->log.count - 1]).text : NULL);
    bpt_json_array(&json, "should_cause");
    for (size_t i = 0; i < scene->event_count; i++)
        bpt_json_string(&json, NULL, scene->events[i].text);
    bpt_json_end(&json);
    bpt_json_array(&json, "findings");
    for (size_t i = 0; i < scene->report.findings.count; i++)
        bpt_json_finding(&json, &scene->report.findings.items[i]);
    bpt_json_end(&json);
    bpt_json_string(&json, "also_fails", *inquiry->others ? inquiry->others : NULL);
    bpt_json_string(&json, "log", settings->output);
    print_remarks_json(&json, inquiry->connection);
    bpt_json_end(&json);
}

void report_case(const Settings *settings, Case *inquiry)
{
    Scene scene = {0};
    stage(inquiry, &scene);
    (settings->json ? print_json : print_words)(settings, inquiry, &scene);
    bpt_report_free(&scene.report);
}

void report_no_failure(const Settings *settings, const Case *inquiry)
{
    const Choice *choice = &settings->workloads;
    bpt_json json = {.out = stdout};
    if (settings->json) {
        bpt_json_object(&json, NULL);
        bpt_json_string(&json, "command", engine_of(inquiry)->typed);
        bpt_json_bool(&json, "failed", false);
        print_remarks_json(&json, inquiry->connection);
        bpt_json_end(&json);
        return;
    }
    bpt_word scope =
        bpt_wordf("in %s (seed %" PRIu64 ")",
                  choice->names.count ? "the chosen workloads" : "any workload", choice->seed);
    printf("%s: no failure %s: every answer was right and every file sound.\n",
           cli_safe(engine_of(inquiry)->typed).text,
           settings->ops || inquiry->start ? "with this log" : scope.text);
    print_remarks(inquiry->connection, NULL);
}
