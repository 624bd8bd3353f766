/* Blame's report around the analysis of the operation. */
#include "bptcross/blame/blame.h"

#include "common/show.h"

void write_opening(Document *document, const Failure *failure)
{
    const Op *op = last_op(failure);
    add_line(document, LINE_PLAIN, "%s fails %s%s: %s", engine_of(failure)->typed,
             failure->workload ? "workload " : "the log",
             failure->workload ? failure->workload : "", verdict_name(failure->outcome.verdict));
    if (!failure->repeatable) {
        add_line(document, LINE_PLAIN,
                 "The engine is not repeatable: the same log does not always end the same way.");
        add_line(document, LINE_PLAIN,
                 "Look for uninitialised memory, or for state that it keeps outside the table.");
    }
    if (op)
        add_line(document, LINE_PLAIN, "first at operation %zu of %zu: %s", failure->first_bad_op,
                 failure->first_length, op_word(op).text);
    else
        add_line(document, LINE_PLAIN,
                 "It fails with no operation at all, by just opening and closing the table.");
}

void write_findings(Document *document, const Failure *failure, const Analysis *analysis,
                    const Reproduction *kept)
{
    if (failure->log.count < failure->first_bad_op)
        add_line(document, LINE_PLAIN, "shrunk to %s (%s)",
                 bpt_word_plural(failure->log.count, "operation", "operations").text,
                 failure->minimal ? "none can be left out" : "--budget ran out");
    write_analysis(document, failure, analysis);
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
    if (*failure->others)
        add_line(document, LINE_PLAIN, "it also fails %s; --workload NAME blames one",
                 failure->others);
    add_remarks(document, failure->connection, NULL);
}

void write_no_failure(Document *document, const Failure *failure, const char *scope)
{
    add_line(document, LINE_PLAIN, "%s: no failure %s: %s.", engine_of(failure)->typed, scope,
             engine_of(failure)->abilities & CANNOT_ANSWER
                 ? "every file was sound"
                 : "every answer was right and every file sound");
    add_remarks(document, failure->connection, NULL);
}
