/* From the cases and workloads that fail to the distinct faults behind them. */
#include "bptcross/blame/blame.h"

/* The smaller faults come last, or they would be shown in the place of a worse one. */
enum {
    FIRST_SOURCE,
    SECOND_SOURCE,
    FIRST_SOURCE_FLAWS,
    SECOND_SOURCE_FLAWS,
    STAGES
};

Fault *new_fault(const FaultSearch *search)
{
    Fault *fault = cli_need(calloc(1, sizeof *fault));
    fault->runner = *search->runner;
    fault->failure = (Failure){&fault->runner, search->connection, NULL, FLAW_COUNT,
                               .cases = search->cases.list.count ? &search->cases : NULL};
    return fault;
}

void free_fault(Fault *fault)
{
    free(fault->failure.log.items);
    free_case_input(&fault->input);
    free_analysis(&fault->analysis);
    free_reproduction(&fault->kept);
    free(fault);
}

/* Cases on one topic that fail alike have one cause, and a workload that does is taken to have it.
 */
static bool is_new_symptom(FaultSearch *search, const char *topic, const Outcome *outcome)
{
    bpt_word symptom = bpt_wordf("%d %d %u ", outcome->verdict, outcome->code,
                                 outcome->verdict == BROKEN_RULE ? outcome->first_break.rule : 0);
    size_t known = search->symptoms.count;
    for (size_t i = 0; !topic && i < known; i++)
        if (starts_with(search->symptoms.items[i], symptom.text))
            return false;
    strings_add(&search->symptoms, "%s%s", symptom.text, topic ? topic : "");
    return search->symptoms.count > known;
}

static bool is_candidate(FaultSearch *search, const char *topic, Outcome outcome)
{
    bool wants_flaws = search->stage >= FIRST_SOURCE_FLAWS;
    if (outcome.verdict == NOT_RUN || outcome.verdict == NOT_STARTED)
        bpt_fail(&search->error, BPT_IO, "%s", outcome.reason);
    return search->error.status == BPT_OK &&
           (wants_flaws ? count_any_flaw(&outcome) : outcome.verdict != PASSED) &&
           is_new_symptom(search, topic, &outcome);
}

static void run_cases_once(FaultSearch *search)
{
    if (search->cases.have_run || !wants_cases(search->choice))
        return;
    run_cases(search->runner, search->connection, search->choice, &search->cases);
    if (search->cases.list.count == 0)
        bpt_fail(&search->error, BPT_INVALID,
                 "there is no case \"%s\"; the checklist has their names",
                 search->choice->only_case);
    for (size_t i = 0; i < search->cases.list.count; i++)
        if (search->cases.list.items[i].result != CASE_SKIPPED)
            note_warning(search->connection, &search->cases.list.items[i].outcome);
}

static Fault *next_in_cases(FaultSearch *search)
{
    run_cases_once(search);
    while (search->next < search->cases.list.count) {
        const Case *one = &search->cases.list.items[search->next++];
        if (one->result != CASE_FAILED || !is_candidate(search, one->topic, one->outcome))
            continue;
        Fault *fault = new_fault(search);
        bpt_status status =
            make_case_input(search->runner, &search->cases, one, &fault->input, &search->error);
        fault->failure.variant = one->engine;
        fault->failure.workload = CASES;
        fault->failure.case_name = case_name(one);
        fault->failure.start = start_of_case(&fault->input);
        take_failure(&fault->failure, &fault->input.log, fault->input.log.count, &one->outcome);
        if (status == BPT_OK)
            return fault;
        free_fault(fault);
    }
    return NULL;
}

static Fault *next_in_workloads(FaultSearch *search)
{
    const Course *course = search->connection->engine.course;
    if (!search->workloads)
        run_workloads(search);
    while (search->next < course->workload_count) {
        WorkloadResult *result = &search->workloads[search->next++];
        if (!result->has_run || !is_candidate(search, NULL, result->outcome))
            continue;
        Fault *fault = new_fault(search);
        fault->failure.workload = course->workloads[search->next - 1].name;
        take_failure(&fault->failure, &result->log, result->length, &result->outcome);
        return fault;
    }
    return NULL;
}

Fault *next_failure(FaultSearch *search)
{
    for (; search->stage < STAGES && search->error.status == BPT_OK; search->stage++) {
        bool is_second = search->stage == SECOND_SOURCE || search->stage == SECOND_SOURCE_FLAWS;
        Fault *fault = is_second == search->starts_with_workloads ? next_in_cases(search)
                                                                  : next_in_workloads(search);
        if (fault)
            return fault;
        search->next = 0;
    }
    return NULL;
}

static const char *first_suspect(const Fault *fault)
{
    const Suspects *suspects = &fault->analysis.suspects;
    return suspects->count ? suspects->items[0].place.function.text : "";
}

static OpKind kind_of_last_op(const Fault *fault)
{
    const Op *op = last_op(&fault->failure);
    return op ? op->kind : OP_REOPEN;
}

/* One mistake shows as the same wrong step of the same change, or in the same function. */
static bool is_same_fault(const Fault *a, const Fault *b)
{
    if ((a->failure.flaw == FLAW_RULE || b->failure.flaw == FLAW_RULE) &&
        !same_failure(&a->failure.outcome, &b->failure.outcome))
        return false;
    bool has_steps = a->analysis.has_wrong_step && b->analysis.has_wrong_step;
    bool is_same_kind = kind_of_last_op(a) == kind_of_last_op(b) &&
                        strcmp(kind_of_fault(&a->failure, &a->analysis).text,
                               kind_of_fault(&b->failure, &b->analysis).text) == 0;
    if (*first_suspect(a) && strcmp(first_suspect(a), first_suspect(b)) == 0)
        return !has_steps || is_same_kind ||
               a->analysis.wrong_step.step == b->analysis.wrong_step.step;
    return is_same_kind && (has_steps || !*first_suspect(a) || !*first_suspect(b));
}

Fault *next_distinct_fault(FaultSearch *search)
{
    while (search->fault_count < MOST_FAULTS) {
        Fault *fault = next_failure(search);
        if (!fault)
            return NULL;
        find_first_bad_op(&fault->failure);
        analyse_last_op(&fault->failure, &fault->analysis);
        bool is_known = fault->failure.outcome.verdict <= NOT_STARTED;
        for (size_t i = 0; i < search->fault_count; i++)
            is_known |= is_same_fault(search->faults[i], fault);
        if (!is_known) {
            search->faults[search->fault_count++] = fault;
            return fault;
        }
        free_fault(fault);
    }
    if (!search->workloads)
        run_workloads(search); /* for the checklist */
    return NULL;
}

void free_search(FaultSearch *search)
{
    for (size_t i = 0; i < search->fault_count; i++)
        free_fault(search->faults[i]);
    for (size_t i = 0; search->workloads && i < search->connection->engine.course->workload_count;
         i++)
        free(search->workloads[i].log.items);
    free(search->workloads);
    strings_free(&search->symptoms);
    free_cases(&search->cases);
}
