/* Blame's report around the analysis of the operation. */
#include "bptcross/blame/blame.h"

#include "common/show.h"

void write_opening(Document *document, const Failure *failure)
{
    const Op *op = last_op(failure);
    bpt_word test = *failure->case_name.text ? bpt_wordf("case \"%s\"", failure->case_name.text)
                    : failure->workload      ? bpt_wordf("workload %s", failure->workload)
                                             : bpt_wordf("the log");
    add_line(document, LINE_PLAIN, "%s fails %s: %s", engine_of(failure)->typed, test.text,
             verdict_name(failure->outcome.verdict));
    if (*engine_of(failure)->variant.text)
        add_line(document, LINE_PLAIN, "This was found at a reduced size, in a copy with %s.",
                 engine_of(failure)->variant.text);
    if (!failure->repeatable) {
        add_line(document, LINE_PLAIN,
                 "The engine is not repeatable: the same log does not always end the same way.");
        add_line(document, LINE_PLAIN,
                 "Look for uninitialised memory, or for state that it keeps outside the table.");
    }
    if (op && (!*failure->case_name.text || failure->first_bad_op > 1))
        add_line(document, LINE_PLAIN, "first at operation %zu of %zu: %s", failure->first_bad_op,
                 failure->first_length, op_word(op).text);
    if (!op)
        add_line(document, LINE_PLAIN,
                 "It fails with no operation at all, by just opening and closing the table.");
}

void write_findings(Document *document, const Fault *fault)
{
    const Failure *failure = &fault->failure;
    const Reproduction *kept = &fault->kept;
    if (failure->log.count < failure->first_bad_op)
        add_line(document, LINE_PLAIN, "shrunk to %s (%s)",
                 bpt_word_plural(failure->log.count, "operation", "operations").text,
                 failure->minimal ? "none can be left out" : "--budget ran out");
    write_analysis(document, failure, &fault->analysis);
    if (kept->folder) {
        add_line(document, LINE_PLAIN, "to see it in the tree, step by step:");
        add_line(document, LINE_CODE, "%s", kept->viewer);
        add_line(document, LINE_PLAIN, "to debug it, %s:",
                 kept->is_one_op
                     ? "run that one operation on the table as it was just before"
                     : "run all since the table was opened, as one operation is not enough");
        add_line(document, LINE_CODE, "%s", kept->command);
    }
    add_gap(document);
}

void write_further_fault(Document *document, const Fault *fault, size_t number)
{
    add_line(document, LINE_STRONG, "Fault %zu", number);
    write_opening(document, &fault->failure);
    write_findings(document, fault);
}

void write_closing(Document *document, const FaultSearch *search, bool has_own_log)
{
    const Engine *engine = &search->connection->engine;
    const WorkloadChoice *choice = search->choice;
    bpt_word scope = has_own_log ? bpt_wordf("with this log")
                                 : bpt_wordf("in %s (seed %" PRIu64 ")",
                                             choice->names.count ? "the chosen workloads"
                                                                 : "any case or workload that ran",
                                             choice->seed);
    write_workloads(document, search);
    if (search->fault_count == 0)
        add_line(document, LINE_PLAIN, "%s: no failure %s: %s.", engine->typed, scope.text,
                 engine->abilities & CANNOT_ANSWER ? "every file was sound"
                                                   : "every answer was right and every file sound");
    if (search->fault_count > 1)
        add_line(document, LINE_PLAIN,
                 "%zu faults are shown. Fix the first one first: it may cause some of the others.",
                 search->fault_count);
    add_remarks(document, search->connection, NULL);
}
