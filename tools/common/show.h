/* Text that more than one tool prints. */
#ifndef COMMON_SHOW_H
#define COMMON_SHOW_H

#include "bpt/check.h"
#include "common/cli.h"

/* What a format's name would seem to state although detection could not decide it. */
#define SHOWN_IN_NAME (BPT_OPEN_BASE | BPT_OPEN_KEY_TYPE | BPT_TRAIT_MAGIC)

/* A note on each of the `wanted` traits that detection could not decide. */
void show_undecided(FILE *out, const bpt_format *format, uint32_t wanted);
/* For a file that was just written in `format`. */
void warn_if_needs_format(const char *path, const bpt_format *format);
/* "team3.db: slotted, 2560 pages, height 3, 3300 records", and notes on SHOWN_IN_NAME. */
void show_headline(FILE *out, const bpt_image *image, const bpt_report *report);
void show_finding(FILE *out, const char *indent, const bpt_finding *finding);
/* The kept findings, errors first, each code folded into its first. `path` may be NULL. */
void show_findings(FILE *out, const char *indent, const bpt_report *report, const char *path);
/* What follows a code's findings: the likely cause, and where to look if there is a `path`. */
void show_advice(FILE *out, const char *indent, const bpt_finding *first, const char *path);
/* The first finding of each code, errors first. Returns how many. */
size_t first_findings(const bpt_report *report, const bpt_finding **firsts);

/* A line for each node down to `levels`. Returns an exit status. */
int32_t show_tree(bpt_image *image, uint64_t levels);
bpt_word node_word(const bpt_visit *visit);

/* Which records and which fields differ, at most `limit` lines for each. Returns an exit status. */
int32_t show_record_changes(bpt_image *first, bpt_image *second, uint64_t limit);
/* `report` is that of the first file, or NULL. */
int32_t show_page_changes(bpt_image *first, bpt_image *second, uint64_t limit,
                          const bpt_report *report);

#endif
