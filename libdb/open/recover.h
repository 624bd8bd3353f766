/* What an interrupted writer or repair has left beside a table. */
#ifndef OPEN_RECOVER_H
#define OPEN_RECOVER_H

#include "bpt/io.h"

/*
 * With BPT_EXCLUSIVE, makes the table whole and removes the journal or undo file; BPT_DAMAGED if a
 * journal does not belong to it. Otherwise the table is only read as that would leave it.
 * table->state tells what was found. A second call does nothing.
 */
bpt_status bpt_recover(bpt_file *table, bpt_access access, bpt_error *error);
/* The part of that which leaves undo files alone. */
bpt_status bpt_recover_journals(bpt_file *table, bpt_access access, bpt_error *error);
/* Before a table is made at `path`: BPT_DAMAGED if a journal there has an update of another. */
bpt_status bpt_clear_journals(const char *path, bpt_error *error);

#endif
