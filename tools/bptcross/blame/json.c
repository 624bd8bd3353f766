/* The members of blame's JSON object. */

#include "bptcross/blame/blame.h"

static void put_place(bpt_json *json, const SourceLocation *place, const Suspect *suspect)
{
    bpt_json_object(json, NULL);
    bpt_json_string(json, "function", place->function.text);
    bpt_json_string(json, "file", place->file);
    bpt_json_number(json, "line", place->line);
    if (suspect) {
        bpt_json_string(json, "why", suspect->why);
        bpt_json_bool(json, "observed", suspect->is_observed);
    }
    bpt_json_end(json);
}

static void put_cause(bpt_json *json, const Failure *failure, const Analysis *analysis)
{
    char *sentence = cause_sentence(failure, analysis);
    bpt_json_string(json, "cause", sentence);
    free(sentence);
    bpt_json_string(json, "intent", analysis->intent);
    bpt_json_string(json, "step", analysis->has_wrong_step ? analysis->wrong_step.text : NULL);
    print_strings_json(json, "changes", &analysis->changes);
    bpt_json_array(json, "suspects");
    for (size_t i = 0; i < analysis->suspects.count; i++)
        put_place(json, &analysis->suspects.items[i].place, &analysis->suspects.items[i]);
    bpt_json_end(json);
    bpt_json_string(json, "why_no_suspects",
                    analysis->why_no_suspects.status == BPT_OK ? NULL
                                                               : analysis->why_no_suspects.message);
    bpt_json_bool(json, "undefined_behaviour",
                  analysis->depends_on_build || analysis->depends_on_addresses);
    bpt_json_array(json, "backtrace");
    for (size_t i = 0; i < analysis->trace.stop.count; i++)
        put_place(json, &analysis->trace.stop.items[i], NULL);
    bpt_json_end(json);
    print_strings_json(json, "messages", &analysis->messages);
}

static void put_fault(bpt_json *json, const Fault *fault)
{
    const Failure *failure = &fault->failure;
    const Analysis *analysis = &fault->analysis;
    const Reproduction *kept = &fault->kept;
    const Op *op = last_op(failure);
    bpt_json_string(json, "workload", failure->workload);
    bpt_json_string(json, "case", *failure->case_name.text ? failure->case_name.text : NULL);
    bpt_json_string(json, "variant",
                    *engine_of(failure)->variant.text ? engine_of(failure)->variant.text : NULL);
    bpt_json_string(json, "failure", verdict_name(failure->outcome.verdict));
    bpt_json_string(json, "reason", failure->outcome.reason);
    bpt_json_bool(json, "repeatable", failure->repeatable);
    bpt_json_number(json, "original_length", failure->first_length);
    bpt_json_number(json, "first_failure", failure->first_bad_op);
    bpt_json_number(json, "length", failure->log.count);
    bpt_json_bool(json, "minimal", failure->minimal);
    bpt_json_string(json, "operation", op ? op_word(op).text : NULL);
    print_strings_json(json, "should_cause", &analysis->events);
    bpt_json_array(json, "findings");
    for (size_t i = 0; i < analysis->report.findings.count; i++)
        bpt_json_finding(json, &analysis->report.findings.items[i]);
    bpt_json_end(json);
    put_cause(json, failure, analysis);
    bpt_json_string(json, "reproduction", kept->folder);
    bpt_json_string(json, "debug", kept->command);
    bpt_json_string(json, "view", kept->viewer);
}

void put_faults(bpt_json *json, const FaultSearch *search)
{
    if (search->fault_count > 0) {
        Text others = other_failures(search, &search->faults[0]->failure);
        put_fault(json, search->faults[0]);
        bpt_json_string(json, "also_fails", others.items);
        free(others.items);
    }
    bpt_json_array(json, "faults");
    for (size_t i = 0; i < search->fault_count; i++) {
        bpt_json_object(json, NULL);
        put_fault(json, search->faults[i]);
        bpt_json_end(json);
    }
    bpt_json_end(json);
}
