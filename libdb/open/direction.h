/* Which way to roll a journal whose table is neither as before its update nor as after. */
#ifndef OPEN_DIRECTION_H
#define OPEN_DIRECTION_H

#include "io/journal.h"

typedef enum {
    BPT_ROLL_BACK,
    BPT_ROLL_FORWARD,
    BPT_ROLL_NEITHER /* either might destroy what another program wrote */
} bpt_direction;

/* `header` is from bpt_journal_examine. Nothing is written. */
bpt_status bpt_choose_direction(bpt_file *journal, const bpt_journal_header *header,
                                bpt_file *table, bpt_direction *direction, bpt_error *error);

#endif
