/* One student's workloads, measures and blame, into their record. */

#include "bptcross/blame/blame.h"
#include "bptcross/grade/grade.h"
#include "report/html.h"

#include <errno.h>
#include <sys/stat.h>

#define TIMED_WORKLOAD "deep"

/* Students run side by side, so each has one job, and limits that blame may shorten. */
static Runner runner_for(const Class *class, const Student *student)
{
    Runner runner = *class->runner;
    const Engine *engine = &student->connection->engine;
    runner.jobs = class->count > 1 ? 1 : runner.jobs;
    runner.reference = engine->has_format ? engine->format : runner.reference;
    return runner;
}

void connect_student(const Class *class, Student *student)
{
    static const char *const old_files[] = {STUDENT_FILES};
    Engine *engine = &student->connection->engine;
    Runner runner = runner_for(class, student);
    if (mkdir(student->folder.text, 0777) != 0 && errno != EEXIST) {
        bpt_fail_errno(&student->own_error, "cannot make %s", student->folder.text);
        return;
    }
    for (size_t i = 0; i < BPT_COUNT(old_files); i++)
        remove(join_path(student->folder.text, old_files[i]).text);
    if (!engine->table)
        connect_engine(&runner, student->connection);
    else
        engine->failure = formatted("it is no folder, archive, source file or program");
    if (!engine->failure && !(engine->abilities & IS_INDEX))
        write_class_table(&runner, class, student);
}

static void note_measures(StudentRecord *record, const char *workload, const Usage *usage)
{
    if (usage->is_known && strcmp(workload, "tidy") == 0)
        record_add(record, "reorganize_seconds", "%.3f", usage->reorganize_seconds);
    if (strcmp(workload, TIMED_WORKLOAD) != 0)
        return;
    record_add(record, usage->is_known ? "seconds" : "process_seconds", "%.3f", usage->seconds);
    if (usage->is_known)
        record_add(record, "memory_kib", "%" PRIu64, usage->memory >> 10);
}

static void note_workloads(const FaultSearch *search, Student *student)
{
    const Course *course = search->connection->engine.course;
    StudentRecord *record = &student->record;
    bool wrong_result = false, saw_misses = false;
    for (size_t i = 0; search->workloads && i < course->workload_count; i++) {
        Outcome copy = search->workloads[i].outcome, *outcome = &copy;
        if (!search->workloads[i].has_run)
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

/* A long log, or one that needs a start table, is not kept: the workload's name repeats the failure
 * as well. */
static void keep_failure(const Class *class, Student *student, const Failure *failure)
{
    CliText log = join_path(student->folder.text, LOG_FILE);
    bool is_kept = failure->log.count <= WORTH_SHRINKING && !failure->start &&
                   save_ops(log.text, ops_of(&failure->log, failure->log.count),
                            engine_of(failure)->variant.text, NULL) == BPT_OK;
    CliText command = blame_command(class->settings, engine_of(failure), is_kept ? log.text : NULL,
                                    NULL, failure->workload);
    record_add(&student->record, "repeat", "%s", command.text);
}

static void note_json(StudentRecord *record, const FaultSearch *search)
{
    char *text = NULL;
    size_t size = 0;
    bpt_json json = {.out = cli_need(open_memstream(&text, &size))};
    bpt_json_object(&json, NULL);
    put_faults(&json, search);
    put_cases(&json, &search->cases);
    bpt_json_end(&json);
    fclose(json.out);
    record_add(record, "json", "%.*s", (int32_t)size - 1, text);
    free(text);
}

static void note_cases(StudentRecord *record, const Cases *cases)
{
    size_t passed = cases->counts[CASE_PASSED], failed = cases->counts[CASE_FAILED];
    if (cases->list.count == 0)
        return;
    record_add(record, "cases_passed", "%zu", passed);
    record_add(record, "cases_failed", "%zu", failed);
    record_add(record, "cases_skipped", "%zu", cases->counts[CASE_SKIPPED]);
}

/* The counts are kept, and not the points, so that other weights need no new test. */
static void note_groups(StudentRecord *record, const FaultSearch *search, const Weights *weights)
{
    const Course *course = search->connection->engine.course;
    Score score = score_of(search, weights);
    for (size_t i = 0; search->cases.list.count > 0 && i < weights->count; i++) {
        const uint64_t *counts = score.groups[i].counts;
        record_add(record, bpt_wordf("group %s", weights->groups[i].name.text).text,
                   "%" PRIu64 " %" PRIu64 " %" PRIu64, counts[0], counts[1], counts[2]);
    }
    for (size_t i = 0; i < search->cases.list.count; i++) {
        const Case *one = &search->cases.list.items[i];
        if (one->result == CASE_FAILED)
            record_add(record, bpt_wordf("lost %s", one->group).text, "%s", case_name(one).text);
    }
    for (size_t i = 0; search->workloads && i < course->workload_count; i++)
        if (result_of_workload(&search->workloads[i]) == CASE_FAILED)
            record_add(record, "lost " WORKLOAD_GROUP, "%s", course->workloads[i].name);
}

static void note_fault(StudentRecord *record, const Fault *fault)
{
    const Analysis *analysis = &fault->analysis;
    char *sentence = cause_sentence(&fault->failure, analysis);
    record_add(record, "kind", "%s", kind_of_fault(&fault->failure, analysis).text);
    record_add(record, "explained", "%s\n%s", sentence,
               analysis->suspects.count
                   ? suspect_text(&fault->failure, analysis->suspects.items).text
                   : "");
    free(sentence);
}

static void note_first_fault(const Class *class, Student *student, const Fault *fault)
{
    const Failure *failure = &fault->failure;
    const Analysis *analysis = &fault->analysis;
    char *sentence = cause_sentence(failure, analysis);
    keep_failure(class, student, failure);
    record_add(&student->record, "blamed", "%s", failure->workload);
    record_add(&student->record, "fault", "%s", sentence);
    if (analysis->suspects.count > 0)
        record_add(&student->record, "suspect", "%s",
                   location_text(&analysis->suspects.items[0].place).text);
    free(sentence);
}

static void blame_student(const Class *class, Student *student, FaultSearch *search,
                          Document *report, Text *drawings)
{
    Fault *first = search->faults[0];
    Failure *failure = &first->failure;
    find_first_bad_op(failure);
    write_opening(report, failure);
    check_memory(failure->runner, student->connection, engine_of(failure), failure->start,
                 ops_of(&failure->log, failure->log.count));
    if (failure->log.count <= WORTH_SHRINKING)
        shrink_failure(failure, SHORT_BUDGET);
    analyse_last_op(failure, &first->analysis);
    write_findings(report, first);
    add_line(report, LINE_PLAIN, "to see it again, and get a command for the debugger:");
    add_line(report, LINE_CODE, "bptcross --blame YOUR_FOLDER --workload %s --seed %" PRIu64,
             failure->workload, class->settings->workloads.seed);
    add_gap(report);
    for (const Fault *fault; (fault = next_distinct_fault(search)) != NULL;)
        write_further_fault(report, fault, search->fault_count);
    add_drawings(drawings, failure, &first->analysis);
    note_first_fault(class, student, first);
    for (size_t i = 0; i < search->fault_count; i++)
        note_fault(&student->record, search->faults[i]);
    note_json(&student->record, search);
}

static void test_engine(const Class *class, Student *student, Document *report, Text *drawings)
{
    const WorkloadChoice *choice = &class->settings->workloads;
    Runner runner = runner_for(class, student);
    FaultSearch search = {&runner, student->connection, choice, .starts_with_workloads = false};
    Fault *first = next_failure(&search);
    write_cases(report, &search.cases);
    if (first) {
        search.faults[search.fault_count++] = first;
        blame_student(class, student, &search, report, drawings);
    } else if (search.error.status == BPT_OK) {
        check_memory_in_tests(&runner, student->connection, choice, &search.cases);
        note_unused_functions(&runner, student->connection);
    }
    if (choice->names.count == 0)
        student->connection->engine.course->compare_with_rules(&runner, student->connection);
    write_closing(report, &search, false);
    note_cases(&student->record, &search.cases);
    note_workloads(&search, student);
    note_groups(&student->record, &search, &class->settings->weights);
    read_class_tables(&runner, class, student);
    record_add(&student->record, "verdict", "%s", first ? "fail" : "pass");
    student->own_error = search.error;
    free_search(&search);
}

static void note_unbuilt(Student *student, Document *report)
{
    const Connection *connection = student->connection;
    const char *why = connection->engine.failure;
    record_add(&student->record, "verdict", "unbuilt");
    record_add(&student->record, "fault", "%s", why);
    record_add(&student->record, "kind", "it could not be built or started");
    add_line(report, LINE_PLAIN, "%s could not be tested:", connection->engine.typed);
    add_line(report, LINE_CODE, "%s", why);
    if (connection->is_untested) /* which says nothing about the student */
        bpt_fail(&student->own_error, BPT_NOT_FOUND, "%s", connection->engine.failure);
}

void test_student(const Class *class, Student *student)
{
    const Connection *connection = student->connection;
    Document report = {0};
    Text drawings = {0}, html = {0};
    if (student->own_error.status != BPT_OK)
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
    if (bpt_check_cancel(class->runner->limits.cancel, NULL) != BPT_OK)
        bpt_fail(&student->own_error, BPT_CANCELLED, "interrupted");
    if (student->own_error.status == BPT_OK)
        save_record(&student->record, join_path(student->folder.text, RECORD_FILE).text,
                    &student->own_error);
    free_document(&report);
    free(drawings.items);
    free(html.items);
}
