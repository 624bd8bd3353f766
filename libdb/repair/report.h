/* Filling in a repair report. */
#ifndef REPAIR_REPORT_H
#define REPAIR_REPORT_H

#include "bpt/repair.h"

void bpt_note_action(bpt_repair_report *report, bpt_action action, uint64_t page);

#endif
