/* JSON, CSV and JUnit XML. */
#include "bptcross/grade/grade.h"

#include "report/junit.h"

static const char *const measures[] = {"seconds", "process_seconds", "memory_kib",
                                       "reorganize_seconds"};
static const char *const case_counts[] = {"cases_passed", "cases_failed", "cases_skipped"};

static const char *or_null(const char *text)
{
    return *text ? text : NULL;
}

/* For what is JSON already: the writer has no call for that, nor for a fraction. */
static void put_literal(bpt_json *json, const char *name, const char *literal)
{
    fprintf(json->out, ", \"%s\": %s", name, *literal ? literal : "null");
}

static void put_exchange(bpt_json *json, const char *name, const Exchange *exchange)
{
    bpt_json_object(json, name);
    print_strings_json(json, "with", &exchange->others);
    put_literal(json, "ok", !*exchange->answer ? "" : exchange->reason ? "false" : "true");
    bpt_json_string(json, "reason", exchange->reason);
    bpt_json_end(json);
}

static void put_all(bpt_json *json, const char *name, const StudentRecord *record,
                    const char *field)
{
    bpt_json_array(json, name);
    for (size_t i = 0; record_item(record, field, i); i++)
        bpt_json_string(json, NULL, record_item(record, field, i));
    bpt_json_end(json);
}

static void put_student(bpt_json *json, const CrossSettings *settings, const ResultRow *row)
{
    static const char *const texts[] = {"verdict", "format", "returns", "fault", "repeat"};
    const Student *student = row->student;
    const Course *course = settings->course;
    bpt_json_object(json, NULL);
    bpt_json_string(json, "name", student->name);
    for (size_t i = 0; i < BPT_COUNT(texts); i++)
        bpt_json_string(json, texts[i], or_null(field_of(student, texts[i])));
    put_score(json, &row->score, &settings->weights);
    bpt_json_bool(json, "retested", student->is_new);
    bpt_json_object(json, "workloads");
    for (const Workload *workload = course->workloads; workload->name; workload++)
        if (*workload_result(student, workload))
            bpt_json_string(json, workload->name, workload_result(student, workload));
    bpt_json_end(json);
    put_exchange(json, "reads", &row->reads);
    put_exchange(json, "is_read", &row->is_read);
    for (size_t i = 0; i < BPT_COUNT(measures); i++)
        put_literal(json, measures[i], field_of(student, measures[i]));
    for (size_t i = 0; i < BPT_COUNT(case_counts); i++)
        put_literal(json, case_counts[i], field_of(student, case_counts[i]));
    put_literal(json, "blame", field_of(student, "json"));
    bpt_json_string(
        json, "report",
        has_verdict(student, "untested") ? NULL : join_path(student->folder.text, PAGE_FILE).text);
    put_all(json, "warnings", &student->record, "warning");
    put_all(json, "notes", &student->record, "note");
    bpt_json_end(json);
}

void print_class_json(const ClassResults *results)
{
    const Class *class = results->class;
    bpt_json json = {.out = stdout};
    bpt_json_object(&json, NULL);
    bpt_json_string(&json, "seed", bpt_word_number(class->settings->workloads.seed).text);
    bpt_json_string(&json, "format",
                    class->has_format ? bpt_format_name(&class->format).text : NULL);
    bpt_json_array(&json, "students");
    for (size_t i = 0; i < class->count; i++)
        put_student(&json, class->settings, &results->rows[i]);
    bpt_json_end(&json);
    bpt_json_end(&json);
}

/* A spreadsheet would run a cell that starts like a formula. */
static void add_cell(Text *csv, const char *text)
{
    CliText safe = cli_safe(text ? text : "");
    bool is_quoted = strpbrk(safe.text, ",\";") != NULL,
         is_first = !csv->count || ends_with(csv->items, "\n");
    text_add(csv, "%s%s%s", is_first ? "" : ",", is_quoted ? "\"" : "",
             *safe.text && strchr("=+-@", *safe.text) ? "'" : "");
    for (const char *at = safe.text; *at; at++)
        text_add(csv, "%s", *at == '"' ? "\"\"" : (char[]){*at, '\0'});
    text_add(csv, "%s", is_quoted ? "\"" : "");
}

static void add_points(Text *csv, const ClassResults *results, const ResultRow *row)
{
    const Weights *weights = &results->class->settings->weights;
    add_cell(csv, !row ? "score" : row->score.is_known ? points_word(row->score.points).text : "");
    for (size_t i = 0; i < weights->count; i++)
        if (results->has_group[i])
            add_cell(csv, !row ? weights->groups[i].name.text
                          : row->score.groups[i].most
                              ? points_word(row->score.groups[i].points).text
                              : "");
}

/* Without a row, the titles. */
static void add_csv_row(Text *csv, const ClassResults *results, const ResultRow *row)
{
    const Class *class = results->class;
    static const char *const first[] = {"verdict", "format"}, *const last[] = {"fault", "suspect"};
    const Student *student = row ? row->student : NULL;
    add_cell(csv, row ? student->name : "name");
    for (size_t i = 0; i < BPT_COUNT(first); i++)
        add_cell(csv, row ? field_of(student, first[i]) : first[i]);
    for (const Workload *workload = class->settings->course->workloads; workload->name; workload++)
        if (is_chosen(&class->settings->workloads, workload, UINT32_MAX))
            add_cell(csv, row ? workload_result(student, workload) : workload->name);
    add_cell(csv, row ? field_of(student, "returns") : "returns");
    add_cell(csv, row ? row->reads.answer : "reads");
    add_cell(csv, row ? some_names(&row->reads.others, SIZE_MAX).text : "reads_tables_of");
    add_cell(csv, row ? row->is_read.answer : "is_read");
    add_cell(csv, row ? some_names(&row->is_read.others, SIZE_MAX).text : "is_read_by");
    for (size_t i = 0; i < BPT_COUNT(measures); i++)
        add_cell(csv, row ? field_of(student, measures[i]) : measures[i]);
    for (size_t i = 0; i < BPT_COUNT(last); i++)
        add_cell(csv, row ? field_of(student, last[i]) : last[i]);
    for (size_t i = 0; wants_cases(&class->settings->workloads) && i < BPT_COUNT(case_counts); i++)
        add_cell(csv, row ? field_of(student, case_counts[i]) : case_counts[i]);
    if (wants_cases(&class->settings->workloads))
        add_points(csv, results, row);
    text_add(csv, "\n");
}

bpt_status write_class_csv(const ClassResults *results, const char *path, bpt_error *error)
{
    Text csv = {0};
    for (size_t i = 0; i <= results->class->count; i++)
        add_csv_row(&csv, results, i ? &results->rows[i - 1] : NULL);
    /* Excel reads UTF-8 only behind this mark. Other readers may mind it, so it is left out if it
     * can be. */
    bool is_ascii = true;
    for (size_t i = 0; i < csv.count; i++)
        is_ascii &= (uint8_t)csv.items[i] < 0x80;
    Text marked = {0};
    text_add(&marked, "%s%s", is_ascii ? "" : "\xef\xbb\xbf", csv.items);
    bpt_status status = write_text(path, &marked, error);
    free(marked.items);
    free(csv.items);
    return status;
}

static void add_test(Junit *junit, const Student *student, const char *test, const char *result)
{
    bool is_blamed = record_is(&student->record, "blamed", test);
    junit_add(junit,
              (JunitCase){student->name,
                          test,
                          strcmp(result, verdict_name(PASSED)) == 0 ? JUNIT_PASS : JUNIT_FAILURE,
                          result,
                          is_blamed ? field_of(student, "fault") : result,
                          {is_blamed ? field_of(student, "repeat") : NULL}});
}

static void add_suite(Junit *junit, const Course *course, const ResultRow *row)
{
    const Student *student = row->student;
    const char *name = student->name, *fault = field_of(student, "fault");
    const char *verdict = field_of(student, "verdict");
    const Exchange *both[] = {&row->reads, &row->is_read};
    const char *const exchanges[] = {"reads the class's files", "the class reads its files"};
    junit_add(junit, (JunitCase){name,
                                 "builds",
                                 is_among(verdict, "unbuilt untested") ? JUNIT_ERROR : JUNIT_PASS,
                                 has_verdict(student, "untested") ? verdict : "unbuilt",
                                 fault,
                                 {NULL}});
    if (*field_of(student, "cases_failed"))
        add_test(junit, student, CASES,
                 record_is(&student->record, "cases_failed", "0") ? verdict_name(PASSED)
                                                                  : "failed");
    for (const Workload *workload = course->workloads; workload->name; workload++)
        if (*workload_result(student, workload))
            add_test(junit, student, workload->name, workload_result(student, workload));
    for (size_t i = 0; i < BPT_COUNT(both); i++)
        if (*both[i]->answer)
            junit_add(junit, (JunitCase){name,
                                         exchanges[i],
                                         both[i]->reason ? JUNIT_FAILURE : JUNIT_PASS,
                                         both[i]->is_by_format ? "format" : "exchange",
                                         both[i]->reason,
                                         {NULL}});
}

bpt_status write_class_junit(const ClassResults *results, const char *path, bpt_error *error)
{
    Junit junit = {0};
    for (size_t i = 0; i < results->class->count; i++)
        add_suite(&junit, results->class->settings->course, &results->rows[i]);
    return junit_write(&junit, path, error);
}
