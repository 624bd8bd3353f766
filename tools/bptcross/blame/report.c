/* Blame's report around the analysis of the operation. */
#include "bptcross/blame/blame.h"

#include "common/show.h"

void write_opening(Document *document, const Case *inquiry)
{
    const Op *op = last_op(inquiry);
    add_line(document, LINE_PLAIN, "%s fails %s%s: %s", engine_of(inquiry)->typed,
             inquiry->workload ? "workload " : "the log",
             inquiry->workload ? inquiry->workload : "", verdict_name(inquiry->outcome.verdict));
    if (!inquiry->repeatable) {
        add_line(document, LINE_PLAIN,
                 "The engine is not repeatable: the same log does not always end the same way.");
        add_line(document, LINE_PLAIN,
                 "Look for uninitialised memory, or for state that it keeps outside the table.");
    }
    if (op)
        add_line(document, LINE_PLAIN, "first at operation %zu of %zu: %s", inquiry->first_culprit,
                 inquiry->first_length, op_word(op).text);
    else
        add_line(document, LINE_PLAIN,
                 "It fails with no operation at all, by just opening and closing the table.");
}

void write_findings(Document *document, const Case *inquiry, const Scene *scene,
                    const Reproduction *kept)
{
    if (inquiry->log.count < inquiry->first_culprit)
        add_line(document, LINE_PLAIN, "shrunk to %s (%s)",
                 bpt_word_plural(inquiry->log.count, "operation", "operations").text,
                 inquiry->minimal ? "none can be left out" : "--budget ran out");
    write_analysis(document, inquiry, scene);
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
    if (*inquiry->others)
        add_line(document, LINE_PLAIN, "it also fails %s; --workload NAME blames one",
                 inquiry->others);
    add_remarks(document, inquiry->connection, NULL);
}

void write_no_failure(Document *document, const Case *inquiry, const char *scope)
{
    add_line(document, LINE_PLAIN, "%s: no failure %s: %s.", engine_of(inquiry)->typed, scope,
             engine_of(inquiry)->abilities & CANNOT_ANSWER
                 ? "every file was sound"
                 : "every answer was right and every file sound");
    add_remarks(document, inquiry->connection, NULL);
}
