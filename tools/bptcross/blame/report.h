/* Telling the user what blame found. */
#ifndef BPTCROSS_BLAME_REPORT_H
#define BPTCROSS_BLAME_REPORT_H

#include "bptcross/blame/case.h"
#include "bptcross/settings.h"

void report_case(const Settings *settings, Case *inquiry);
void report_no_failure(const Settings *settings, const Case *inquiry);

#endif
