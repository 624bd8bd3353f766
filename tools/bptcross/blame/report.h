/* Blame's findings in words, for a terminal or a page. */
#ifndef BPTCROSS_BLAME_REPORT_H
#define BPTCROSS_BLAME_REPORT_H

#include "bptcross/blame/reproduce.h"
#include "report/document.h"

/* What failed, and at which operation of the log as it was at the outset. */
void write_opening(Document *document, const Case *inquiry);
void write_findings(Document *document, const Case *inquiry, const Scene *scene,
                    const Reproduction *kept);
/* `scope` is as in "in any workload". */
void write_no_failure(Document *document, const Case *inquiry, const char *scope);
/* The tree before, after and as it should be, in HTML. Nothing if there are no such files. */
void add_drawings(Text *page, const Case *inquiry, Scene *scene);

#endif
