/* Gradescope's results.json for one submission. If that has several projects, each counts alike. */
#include "bptcross/grade/grade.h"

enum {
    LISTED_CASES = 20
};

static void put_points(bpt_json *json, const char *name, uint64_t tenths, size_t projects)
{
    fprintf(json->out, ", \"%s\": %g", name, (double)tenths / 10 / (double)projects);
}

static void put_test(bpt_json *json, const Class *class, const Student *student, const char *name,
                     GroupScore group, const char *output)
{
    char *title = class->count > 1 ? formatted("%s: %s", base_name(student->name), name)
                                   : formatted("%s", name);
    bpt_json_object(json, NULL);
    bpt_json_string(json, "name", title);
    put_points(json, "score", group.points, class->count);
    put_points(json, "max_score", group.most, class->count);
    bpt_json_string(json, "status", group.points == group.most ? "passed" : "failed");
    bpt_json_string(json, "output", output);
    bpt_json_end(json);
    free(title);
}

static void put_group(bpt_json *json, const Class *class, const ResultRow *row, size_t index)
{
    const char *name = class->settings->weights.groups[index].name.text, *lost = NULL;
    const GroupScore *group = &row->score.groups[index];
    Text output = {0};
    text_add(&output, "%s\n", group_word(group).text);
    for (size_t i = 0;
         i < LISTED_CASES &&
         (lost = record_item(&row->student->record, bpt_wordf("lost %s", name).text, i)) != NULL;
         i++)
        text_add(&output, "FAIL: %s\n", lost);
    if (group->counts[CASE_FAILED] > 0)
        text_add(&output, "To see why one fails, run: bptcross --blame --%s NAME\n",
                 strcmp(name, WORKLOAD_GROUP) ? "case" : "workload");
    put_test(json, class, row->student, name, *group, output.items);
    free(output.items);
}

static void put_results(bpt_json *json, const ClassResults *results)
{
    const Class *class = results->class;
    Text faults = {0};
    uint64_t total = 0;
    for (const ResultRow *row = results->rows; row < results->rows + class->count; row++) {
        total += row->score.points;
        for (size_t i = 0; record_item(&row->student->record, "explained", i); i++)
            text_add(&faults, "%s\n", record_item(&row->student->record, "explained", i));
    }
    bpt_json_object(json, NULL);
    bpt_json_string(json, "output", text_of(&faults));
    put_points(json, "score", total, class->count);
    bpt_json_array(json, "tests");
    for (const ResultRow *row = results->rows; row < results->rows + class->count; row++) {
        if (has_verdict(row->student, "unbuilt"))
            put_test(json, class, row->student, "build", (GroupScore){.most = FULL_SCORE},
                     field_of(row->student, "fault"));
        for (size_t i = 0; i < class->settings->weights.count; i++)
            if (row->score.groups[i].most > 0)
                put_group(json, class, row, i);
    }
    bpt_json_end(json);
    bpt_json_end(json);
    free(faults.items);
}

bpt_status write_gradescope(const ClassResults *results, const char *path, bpt_error *error)
{
    Text text = {0};
    for (size_t i = 0; i < results->class->count; i++)
        if (!results->rows[i].score.is_known)
            return bpt_fail(error, BPT_INVALID, "%s is not written, since %s has no score", path,
                            results->rows[i].student->name);
    bpt_json json = {.out = cli_need(open_memstream(&text.items, &text.count))};
    put_results(&json, results);
    fclose(json.out);
    bpt_status status = write_text(path, &text, error);
    free(text.items);
    return status;
}
