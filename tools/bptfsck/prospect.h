/* What a damaged file's faults do to its engine, and what a repair would save. */
#ifndef BPTFSCK_PROSPECT_H
#define BPTFSCK_PROSPECT_H

#include "bpt/json.h"
#include "bpt/repair.h"
#include "check/effect.h"

typedef struct {
    bool known;             /* false for a file whose structure is sound */
    uint64_t search_misses; /* among the records that a repair would keep */
    bpt_chain_scan scan;
    bpt_repair_report repair;
} Prospect;

/* prospect->repair must be freed whatever the status. */
bpt_status find_prospect(bpt_image *image, const bpt_report *report, Prospect *prospect,
                         bpt_error *error);
/* A line on what searches and scans get. */
void print_effect(FILE *out, const Prospect *prospect);
/* The end of the last line: what can be read, and what a repair would do. */
void print_prospect(FILE *out, const bpt_report *report, const Prospect *prospect);
void print_prospect_json(bpt_json *json, const bpt_report *report, const Prospect *prospect);

#endif
