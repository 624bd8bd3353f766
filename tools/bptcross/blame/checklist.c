/* The cases and the workloads as a checklist. */
#include "bptcross/blame/blame.h"

typedef struct {
    const Case *first;
    size_t count;
} CaseRange;

static size_t count_with(CaseRange range, CaseResult result)
{
    size_t count = 0;
    for (size_t i = 0; i < range.count; i++)
        count += range.first[i].result == result;
    return count;
}

/* A kind may have its positions with small keys, and then the same with 64-bit keys. */
static void add_failures(Document *document, CaseRange kind)
{
    size_t half = kind.first[kind.count - 1].has_wide_keys && !kind.first->has_wide_keys
                      ? kind.count / 2
                      : kind.count;
    CaseRange wide = {kind.first + half, kind.count - half};
    bool all_wide_fail = wide.count > 0 && count_with(wide, CASE_FAILED) == wide.count;
    for (size_t i = 0; i < half; i++)
        if (kind.first[i].result == CASE_FAILED)
            add_line(document, LINE_DETAIL, "%s: FAIL", case_name(&kind.first[i]).text);
        else if (i < wide.count && wide.first[i].result == CASE_FAILED && !all_wide_fail)
            add_line(document, LINE_DETAIL, "%s: FAIL", case_name(&wide.first[i]).text);
    if (all_wide_fail)
        add_line(document, LINE_DETAIL, "%s, 64-bit keys: FAIL", kind.first->kind);
}

static void add_kind(Document *document, CaseRange kind)
{
    size_t failed = count_with(kind, CASE_FAILED), skipped = count_with(kind, CASE_SKIPPED);
    const char *name = kind.first->kind, *why = NULL;
    for (size_t i = 0; i < kind.count; i++)
        why = why ? why : kind.first[i].why_skipped;
    if (failed == kind.count)
        add_line(document, LINE_DETAIL, "%s: FAIL", name);
    else if (failed > 0)
        add_failures(document, kind);
    else if (skipped == 0)
        add_line(document, LINE_DETAIL, "%s: pass", name);
    else if (skipped < kind.count)
        add_line(document, LINE_DETAIL, "%s: %zu pass, %zu skipped, as %s", name,
                 kind.count - skipped, skipped, why);
}

/* The cases of the kind that starts at this index. */
static CaseRange kind_at(const Cases *cases, size_t index)
{
    CaseRange kind = {cases->list.items + index, 1};
    while (index + kind.count < cases->list.count && kind.first[kind.count].row == kind.first->row)
        kind.count++;
    return kind;
}

/* The kinds of which no case counts, on one line for each reason. */
static void add_skipped(Document *document, const Cases *cases)
{
    Strings reasons = {0};
    for (size_t i = 0; i < cases->list.count; i++)
        if (cases->list.items[i].why_skipped)
            strings_add(&reasons, "%s", cases->list.items[i].why_skipped);
    for (size_t reason = 0; reason < reasons.count; reason++) {
        Strings names = {0};
        for (size_t i = 0; i < cases->list.count; i += kind_at(cases, i).count) {
            CaseRange kind = kind_at(cases, i);
            if (count_with(kind, CASE_SKIPPED) == kind.count &&
                strcmp(kind.first->why_skipped, reasons.items[reason]) == 0)
                strings_add(&names, "%s", kind.first->kind);
        }
        if (names.count > 0)
            add_line(document, LINE_DETAIL, "%s: skipped, as %s", some_names(&names, 4).text,
                     reasons.items[reason]);
        strings_free(&names);
    }
    strings_free(&reasons);
}

void write_cases(Document *document, const Cases *cases)
{
    if (cases->list.count == 0)
        return;
    add_line(document, LINE_PLAIN, "%s: %zu pass, %zu fail, %zu skipped",
             bpt_word_plural(cases->list.count, "case", "cases").text, cases->counts[CASE_PASSED],
             cases->counts[CASE_FAILED], cases->counts[CASE_SKIPPED]);
    for (size_t i = 0; i < cases->list.count; i += kind_at(cases, i).count)
        add_kind(document, kind_at(cases, i));
    add_skipped(document, cases);
    if (cases->counts[CASE_FAILED] > 1)
        add_line(document, LINE_PLAIN, "--case NAME explains any one of them.");
    add_gap(document);
}

CaseResult result_of_workload(const WorkloadResult *workload)
{
    Outcome outcome = workload->outcome;
    count_any_flaw(&outcome);
    return !workload->has_run          ? CASE_SKIPPED
           : outcome.verdict == PASSED ? CASE_PASSED
                                       : CASE_FAILED;
}

void write_workloads(Document *document, const FaultSearch *search)
{
    const Course *course = search->connection->engine.course;
    Strings names[2] = {{0}};
    for (size_t i = 0; search->workloads && i < course->workload_count; i++)
        if (search->workloads[i].has_run)
            strings_add(&names[result_of_workload(&search->workloads[i]) == CASE_FAILED], "%s",
                        course->workloads[i].name);
    if (names[0].count > 0 && search->cases.list.count > 0)
        add_line(document, LINE_PLAIN, "workloads that pass: %s",
                 some_names(&names[0], SIZE_MAX).text);
    if (names[1].count > (search->cases.list.count == 0))
        add_line(document, LINE_PLAIN, "workloads that fail: %s; --workload NAME blames one",
                 some_names(&names[1], SIZE_MAX).text);
    strings_free(&names[0]);
    strings_free(&names[1]);
}

Score score_of(const FaultSearch *search, const Weights *weights)
{
    Score score = {.is_known = false};
    for (size_t i = 0; i < search->cases.list.count; i++)
        count_result(&score, weights, search->cases.list.items[i].group,
                     search->cases.list.items[i].result, 1);
    for (size_t i = 0; search->workloads && i < search->connection->engine.course->workload_count;
         i++)
        if (search->workloads[i].has_run)
            count_result(&score, weights, WORKLOAD_GROUP, result_of_workload(&search->workloads[i]),
                         1);
    if (search->cases.list.count > 0 && !search->choice->only_case)
        add_up(&score, weights);
    return score;
}

void put_cases(bpt_json *json, const Cases *cases)
{
    static const char *const results[] = {
        [CASE_SKIPPED] = "skipped", [CASE_PASSED] = "pass", [CASE_FAILED] = "fail"};
    bpt_json_array(json, "cases");
    for (size_t i = 0; i < cases->list.count; i++) {
        const Case *one = &cases->list.items[i];
        bpt_json_object(json, NULL);
        bpt_json_string(json, "name", case_name(one).text);
        bpt_json_string(json, "group", one->group);
        bpt_json_string(json, "result", results[one->result]);
        if (one->why_skipped)
            bpt_json_string(json, "why", one->why_skipped);
        bpt_json_end(json);
    }
    bpt_json_end(json);
}
