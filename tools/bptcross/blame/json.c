/* The members of blame's JSON object. */

#include "bptcross/blame/blame.h"

static void put_place(bpt_json *json, const Place *place, const char *why)
{
    bpt_json_object(json, NULL);
    bpt_json_string(json, "function", place->function.text);
    bpt_json_string(json, "file", place->file);
    bpt_json_number(json, "line", place->line);
    if (why)
        bpt_json_string(json, "why", why);
    bpt_json_end(json);
}

static void put_cause(bpt_json *json, const Case *inquiry, const Scene *scene)
{
    char *sentence = cause_sentence(inquiry, scene);
    bpt_json_string(json, "cause", sentence);
    free(sentence);
    bpt_json_string(json, "intent", scene->intent);
    bpt_json_string(json, "step", scene->has_misstep ? scene->misstep.text : NULL);
    print_strings_json(json, "changes", &scene->changes);
    bpt_json_array(json, "suspects");
    for (size_t i = 0; i < scene->suspects.count; i++)
        put_place(json, &scene->suspects.items[i].place, scene->suspects.items[i].why);
    bpt_json_end(json);
    bpt_json_string(json, "why_no_suspects",
                    scene->why_no_suspects.status == BPT_OK ? NULL
                                                            : scene->why_no_suspects.message);
    bpt_json_array(json, "backtrace");
    for (size_t i = 0; i < scene->trace.stop.count; i++)
        put_place(json, &scene->trace.stop.items[i], NULL);
    bpt_json_end(json);
    print_strings_json(json, "messages", &scene->messages);
}

void put_failure(bpt_json *json, const Case *inquiry, const Scene *scene, const Reproduction *kept)
{
    const Op *op = last_op(inquiry);
    bpt_json_string(json, "workload", inquiry->workload);
    bpt_json_string(json, "failure", verdict_name(inquiry->outcome.verdict));
    bpt_json_string(json, "reason", inquiry->outcome.reason);
    bpt_json_bool(json, "repeatable", inquiry->repeatable);
    bpt_json_number(json, "original_length", inquiry->first_length);
    bpt_json_number(json, "first_failure", inquiry->first_culprit);
    bpt_json_number(json, "length", inquiry->log.count);
    bpt_json_bool(json, "minimal", inquiry->minimal);
    bpt_json_string(json, "operation", op ? op_word(op).text : NULL);
    print_strings_json(json, "should_cause", &scene->events);
    bpt_json_array(json, "findings");
    for (size_t i = 0; i < scene->report.findings.count; i++)
        bpt_json_finding(json, &scene->report.findings.items[i]);
    bpt_json_end(json);
    put_cause(json, inquiry, scene);
    bpt_json_string(json, "reproduction", kept->folder);
    bpt_json_string(json, "debug", kept->command);
    bpt_json_string(json, "view", kept->viewer);
    bpt_json_string(json, "also_fails", *inquiry->others ? inquiry->others : NULL);
}
