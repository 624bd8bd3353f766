/* Putting the students' records together: who can read whom, and what they have in common. */

#include "bptcross/grade/grade.h"

const char *workload_result(const Student *student, const Workload *workload)
{
    return field_of(student, bpt_wordf("workload %s", workload->name).text);
}

static void add_result(Exchange *exchange, const char *other, bool is_right, const char *how,
                       const char *reason)
{
    strings_add(&exchange->others, "%s", other);
    if (!is_right && !exchange->reason)
        exchange->reason = formatted("%s %s: %s", how, other, reason);
    exchange->answer = exchange->reason ? "no" : "yes";
}

/* A table with a quirk proves nothing against its reader. */
static Exchange judge_reading(const Student *student)
{
    Exchange exchange = {"", .reason = NULL};
    TableReading reading;
    for (size_t i = 0; reading_of(student, i, &reading); i++)
        if (!reading.is_writers_quirk)
            add_result(&exchange, reading.writer, reading.is_right, "it fails on the table of",
                       reading.reason);
    return exchange;
}

static bool reads_the_reference(const Student *student)
{
    TableReading reading;
    return reading_of(student, 0, &reading) && reading.is_right;
}

/*
 * Only a peer that passes its own tests is a witness. If it fails on a sound table that has no
 * quirk, that is its own fault. The checker has read every table that was kept.
 */
static Exchange judge_being_read(const Class *class, const Student *student)
{
    Exchange exchange = {"", .reason = NULL};
    TableReading reading;
    if (!student->has_table)
        return exchange;
    add_result(&exchange, REFERENCE_NAME, true, "", "");
    for (const Student *peer = class->students; peer < class->students + class->count; peer++)
        for (size_t i = 0; reading_of(peer, i, &reading); i++)
            if (strcmp(reading.writer, student->name) == 0 &&
                reading.table_hash == student->table_hash &&
                (reading.is_right || (reading.is_writers_quirk && has_verdict(peer, "pass") &&
                                      reads_the_reference(peer))))
                add_result(&exchange, peer->name, reading.is_right, "its table stops",
                           reading.reason);
    return exchange;
}

static const StudentGroup *group_for(const StudentGroups *groups, const char *start)
{
    for (size_t i = 0; i < groups->count; i++)
        if (starts_with(groups->items[i].text, start))
            return &groups->items[i];
    return NULL;
}

static void add_member(StudentGroups *groups, const char *text, const char *name)
{
    StudentGroup *group = NULL;
    for (size_t i = 0; i < groups->count; i++)
        group = strcmp(groups->items[i].text, text) == 0 ? &groups->items[i] : group;
    if (!group) {
        CLI_PUSH(*groups, ((StudentGroup){formatted("%s", text), {0}}));
        group = &groups->items[groups->count - 1];
    }
    strings_add(&group->names, "%s", name);
}

static void fail_by_format(Exchange *exchange, const char *difference)
{
    free(exchange->reason);
    exchange->answer = "no";
    exchange->reason = formatted("%s", difference);
    exchange->is_by_format = true;
}

static void note_difference(ClassResults *results, ResultRow *row)
{
    const Student *student = row->student;
    bpt_word start = bpt_wordf("%s: ", bpt_format_name(&student->format).text);
    const StudentGroup *known = group_for(&results->differences, start.text);
    char *how = known ? NULL : difference_from(results->class, student, &results->class->format);
    char *text = known ? formatted("%s", known->text) : formatted("%s%s", start.text, how);
    add_member(&results->differences, text, student->name);
    fail_by_format(&row->reads, text);
    fail_by_format(&row->is_read, text);
    free(text);
    free(how);
}

static int compare_sizes(const void *left, const void *right)
{
    const StudentGroup *a = left, *b = right;
    return a->names.count != b->names.count
               ? (a->names.count < b->names.count) - (a->names.count > b->names.count)
               : strcmp(a->text, b->text);
}

static char *describe_format(const Class *class, size_t writers)
{
    size_t rivals = 0;
    if (!class->has_format)
        return formatted("no student wrote a table in a known format");
    for (const Student *one = class->students; one < class->students + class->count; one++) {
        size_t alike = 0;
        for (size_t i = 0; i < class->count; i++)
            alike += share_format(one, &class->students[i]);
        if (one->has_format && bpt_formats_conflict(&one->format, &class->format))
            rivals = bpt_max(rivals, alike);
    }
    return formatted(
        "the class's format is %s, %s %zu of %zu write it%s", bpt_format_name(&class->format).text,
        class->settings->format.given ? "by --format;" : "since", writers, class->count,
        rivals == writers && !class->settings->format.given
            ? "; the same number write another, so say which is right with --format"
            : "");
}

/* A table in another format than that of --format is one more test that fails. */
static Score score_of_student(const Class *class, const Student *student)
{
    const Weights *weights = &class->settings->weights;
    Score score = {.is_known = false};
    for (size_t i = 0; i < weights->count; i++) {
        bpt_bytes counts = bpt_bytes_of(
            field_of(student, bpt_wordf("group %s", weights->groups[i].name.text).text));
        for (int64_t result = 0, count = 0; result < CASE_RESULTS && take_number(&counts, &count);
             result++) {
            score.groups[i].counts[result] = (uint32_t)count;
            take_prefix(&counts, " ");
        }
    }
    if (class->settings->format.given && student->has_format && *field_of(student, "cases_passed"))
        count_result(
            &score, weights, "compatibility",
            bpt_formats_conflict(&student->format, &class->format) ? CASE_FAILED : CASE_PASSED, 1);
    add_up(&score, weights);
    score.is_known |= has_verdict(student, "unbuilt");
    return score;
}

ClassResults collect_results(const Class *class)
{
    ClassResults results = {class, cli_need(calloc(class->count, sizeof(ResultRow))), .passed = 0};
    size_t writers = 0;
    for (size_t i = 0; i < class->count; i++) {
        const Student *student = &class->students[i];
        results.rows[i] =
            (ResultRow){student, judge_reading(student), judge_being_read(class, student),
                        score_of_student(class, student)};
        for (size_t group = 0; group < MOST_GROUPS; group++)
            results.has_group[group] |= results.rows[i].score.groups[group].most > 0;
        if (student->has_format && bpt_formats_conflict(&student->format, &class->format))
            note_difference(&results, &results.rows[i]);
        else
            writers += student->has_format;
        for (size_t at = 0; record_item(&student->record, "kind", at); at++)
            add_member(&results.faults, record_item(&student->record, "kind", at), student->name);
        results.passed += has_verdict(student, "pass");
        results.failed += has_verdict(student, "fail");
        results.unbuilt += has_verdict(student, "unbuilt");
        results.untested += has_verdict(student, "untested");
    }
    BPT_SORT(results.faults, compare_sizes);
    results.format_line = describe_format(class, writers);
    return results;
}

static void free_groups(StudentGroups *groups)
{
    for (size_t i = 0; i < groups->count; i++) {
        free(groups->items[i].text);
        strings_free(&groups->items[i].names);
    }
    free(groups->items);
}

void free_results(ClassResults *results)
{
    for (size_t i = 0; i < results->class->count; i++) {
        Exchange *both[] = {&results->rows[i].reads, &results->rows[i].is_read};
        for (size_t side = 0; side < BPT_COUNT(both); side++) {
            strings_free(&both[side]->others);
            free(both[side]->reason);
        }
    }
    free(results->rows);
    free(results->format_line);
    free_groups(&results->differences);
    free_groups(&results->faults);
}
