/* One student's workloads, measures and blame, into their record. */

#include "bptcross/blame/blame.h"
#include "bptcross/grade/grade.h"
#include "report/html.h"

#include <errno.h>
#include <sys/stat.h>

#define TIMED_WORKLOAD "deep"

/* Students run side by side, so each has one job, and limits that blame may shorten. */
static Bench bench_for(const Class *class, const Student *student)
{
    Bench bench = *class->bench;
    const Engine *engine = &student->connection->engine;
    bench.jobs = class->count > 1 ? 1 : bench.jobs;
    bench.reference = engine->has_format ? engine->format : bench.reference;
    return bench;
}

void enrol_student(const Class *class, Student *student)
{
    static const char *const old_files[] = {STUDENT_FILES};
    Engine *engine = &student->connection->engine;
    Bench bench = bench_for(class, student);
    if (mkdir(student->folder.text, 0777) != 0 && errno != EEXIST) {
        bpt_fail_errno(&student->trouble, "cannot make %s", student->folder.text);
        return;
    }
    for (size_t i = 0; i < BPT_COUNT(old_files); i++)
        remove(join_path(student->folder.text, old_files[i]).text);
    student->connection->build.is_traced = true;
    if (!engine->table)
        connect_engine(&bench, student->connection);
    else if (!(engine->failure = why_no_engine(engine->table)))
        engine->failure = formatted("it is a file, not a project's folder or a program");
    if (!engine->failure)
        write_class_table(&bench, class, student);
}

static void note_measures(Record *record, const char *workload, const Usage *usage)
{
    if (usage->is_known && strcmp(workload, "tidy") == 0)
        record_add(record, "reorganize_seconds", "%.3f", usage->reorganize_seconds);
    if (strcmp(workload, TIMED_WORKLOAD) != 0)
        return;
    record_add(record, usage->is_known ? "seconds" : "process_seconds", "%.3f", usage->seconds);
    if (usage->is_known)
        record_add(record, "memory_kib", "%" PRIu64, usage->memory >> 10);
}

static void note_workloads(const Course *course, Student *student, Outcome *outcomes)
{
    Record *record = &student->record;
    bool wrong_result = false, saw_misses = false;
    for (size_t i = 0; i < course->workload_count; i++) {
        Outcome *outcome = &outcomes[i];
        if (outcome->verdict == BROKEN_BENCH)
            continue;
        if (outcome->verdict == PASSED) {
            note_measures(record, course->workloads[i].name, &outcome->usage);
            wrong_result |= *outcome->flaws[FLAW_RESULT].reason != '\0';
            saw_misses |= outcome->has_results && course->workloads[i].has_failing_ops;
        }
        count_any_flaw(outcome);
        record_add(record, bpt_wordf("workload %s", course->workloads[i].name).text, "%s",
                   verdict_name(outcome->verdict));
    }
    if (wrong_result || saw_misses)
        record_add(record, "returns", "%s", wrong_result ? "wrong" : "right");
}

/* A long log is not kept: the workload's name repeats the failure as well. */
static void keep_failure(const Class *class, Student *student, const Case *inquiry)
{
    CliText log = join_path(student->folder.text, LOG_FILE);
    bool is_kept = inquiry->log.count <= WORTH_SHRINKING &&
                   save_ops(log.text, ops_of(&inquiry->log, inquiry->log.count), NULL) == BPT_OK;
    CliText command = blame_command(class->settings, engine_of(inquiry), is_kept ? log.text : NULL,
                                    NULL, inquiry->workload);
    record_add(&student->record, "repeat", "%s", command.text);
}

static void note_json(Record *record, const Case *inquiry, const Scene *scene)
{
    char *text = NULL;
    size_t size = 0;
    bpt_json json = {.out = cli_need(open_memstream(&text, &size))};
    bpt_json_object(&json, NULL);
    put_failure(&json, inquiry, scene, &(Reproduction){0});
    bpt_json_end(&json);
    fclose(json.out);
    record_add(record, "json", "%.*s", (int32_t)size - 1, text);
    free(text);
}

static void blame_student(const Class *class, Student *student, Case *inquiry, Document *report,
                          Text *drawings)
{
    Scene *scene = cli_need(calloc(1, sizeof *scene));
    Bench patient = *inquiry->bench;
    pin_down(inquiry);
    write_opening(report, inquiry);
    check_memory(inquiry->bench, student->connection, NULL, &inquiry->log, 1);
    if (class->settings->workloads.names.count == 0)
        patient.course->compare_with_rules(&patient, student->connection);
    if (inquiry->log.count <= WORTH_SHRINKING)
        narrow_down(inquiry, SHORT_BUDGET);
    stage_scene(inquiry, scene);
    keep_failure(class, student, inquiry);
    write_findings(report, inquiry, scene, &(Reproduction){0});
    add_gap(report);
    add_line(report, LINE_PLAIN, "to see it again, and get a command for the debugger:");
    add_line(report, LINE_CODE, "bptcross --blame YOUR_FOLDER --workload %s --seed %" PRIu64,
             inquiry->workload, class->settings->workloads.seed);
    add_drawings(drawings, inquiry, scene);
    char *sentence = cause_sentence(inquiry, scene);
    record_add(&student->record, "blamed", "%s", inquiry->workload);
    record_add(&student->record, "fault", "%s", sentence);
    record_add(&student->record, "kind", "%s", kind_of_fault(inquiry, scene).text);
    if (scene->suspects.count > 0)
        record_add(&student->record, "suspect", "%s",
                   place_text(&scene->suspects.items[0].place).text);
    note_json(&student->record, inquiry, scene);
    free(sentence);
    free_scene(scene);
    free(scene);
}

static void test_engine(const Class *class, Student *student, Document *report, Text *drawings)
{
    const Choice *choice = &class->settings->workloads;
    Bench bench = bench_for(class, student);
    Case inquiry = {&bench, student->connection, NULL, FLAW_COUNT, .runs = 0};
    Outcome *outcomes = cli_need(calloc(bench.course->workload_count, sizeof *outcomes));
    bool failed = find_failing_workload(&inquiry, choice, EVERY_WORKLOAD, outcomes);
    note_workloads(bench.course, student, outcomes);
    read_class_tables(&bench, class, student);
    record_add(&student->record, "verdict", "%s", failed ? "fail" : "pass");
    if (failed && inquiry.outcome.verdict == BROKEN_BENCH) {
        bpt_fail(&student->trouble, BPT_IO, "%s", inquiry.outcome.reason);
    } else if (failed) {
        blame_student(class, student, &inquiry, report, drawings);
    } else {
        check_memory_in_workloads(&bench, student->connection, choice);
        if (choice->names.count == 0)
            bench.course->compare_with_rules(&bench, student->connection);
        write_no_failure(report, &inquiry,
                         choice->names.count ? "in the chosen workloads" : "in any workload");
    }
    free(outcomes);
    free(inquiry.log.items);
}

static void note_unbuilt(Student *student, Document *report)
{
    const Connection *connection = student->connection;
    const Strings *projects = &connection->project.projects;
    Text why = {0};
    text_add(&why, "%s", connection->engine.failure);
    for (size_t i = 0; i < projects->count; i++)
        text_add(&why, "%s%s", i ? ", " : ": ", projects->items[i]);
    record_add(&student->record, "verdict", "unbuilt");
    record_add(&student->record, "fault", "%s", why.items);
    record_add(&student->record, "kind", "it could not be built or started");
    add_line(report, LINE_PLAIN, "%s could not be tested:", connection->engine.typed);
    add_line(report, LINE_CODE, "%s", why.items);
    if (connection->lacks_tool) /* which says nothing about the student */
        bpt_fail(&student->trouble, BPT_NOT_FOUND, "%s", connection->engine.failure);
    free(why.items);
}

static bpt_status save_student(const Student *student, bpt_error *error)
{
    Text page = {0};
    begin_page(&page, student->name);
    text_add(&page, "%s", field_of(student, "html"));
    end_page(&page);
    bpt_status status = write_text(join_path(student->folder.text, PAGE_FILE).text, &page, error);
    free(page.items);
    BPT_TRY(status);
    return save_record(&student->record, join_path(student->folder.text, RECORD_FILE).text, error);
}

void examine_student(const Class *class, Student *student)
{
    const Connection *connection = student->connection;
    Document report = {0};
    Text drawings = {0}, html = {0};
    if (student->trouble.status != BPT_OK)
        return;
    if (connection->engine.failure)
        note_unbuilt(student, &report);
    else
        test_engine(class, student, &report, &drawings);
    for (size_t i = 0; i < connection->warnings.count; i++)
        record_add(&student->record, "warning", "%s", connection->warnings.items[i]);
    for (size_t i = 0; i < connection->notes.count; i++)
        record_add(&student->record, "note", "%s", connection->notes.items[i]);
    add_document(&html, &report);
    record_add(&student->record, "html", "%s%s", html.items, text_of(&drawings));
    if (bpt_check_cancel(class->bench->limits.cancel, NULL) != BPT_OK)
        bpt_fail(&student->trouble, BPT_CANCELLED, "interrupted");
    if (student->trouble.status == BPT_OK)
        save_student(student, &student->trouble);
    free_document(&report);
    free(drawings.items);
    free(html.items);
}
