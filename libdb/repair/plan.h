/* What a repair would do with a file, before anything is written. */
#ifndef REPAIR_PLAN_H
#define REPAIR_PLAN_H

#include "repair/account.h"

/* The least that the findings ask of a repair. */
bpt_fix bpt_fix_for(const bpt_report *check);
/* Weighs every leaf and sets the report's method. With BPT_FIX_NOTHING the report is complete. */
bpt_status bpt_plan_repair(bpt_salvage *salvage, bpt_error *error);
/*
 * The account that a repair of this image would give, without its actions. `listener` is called
 * only if there is something to repair. The report must be freed whatever the status.
 */
bpt_status bpt_forecast(bpt_image *image, const bpt_key_listener *listener,
                        bpt_repair_report *report, bpt_error *error);

#endif
