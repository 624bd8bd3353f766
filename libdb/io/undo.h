/* Changing a file in place behind an undo file: FILE.undo, then FILE.undo.2 and so on. */
#ifndef IO_UNDO_H
#define IO_UNDO_H

#include "bpt/io.h"

/*
 * Makes the locked `table` equal to `wanted`, once an undo file is on the disk. After a failure
 * the table is as before, or else the message says that --undo is needed. The caller frees
 * *undo_path.
 */
bpt_status bpt_undo_apply(bpt_file *table, bpt_file *wanted, char **undo_path, bpt_error *error);
/* Takes back the newest change and removes its undo file. */
bpt_status bpt_undo_revert(bpt_file *table, bpt_error *error);
/* Whether the newest undo file belongs to a change that was cut off halfway. Close it anyway. */
bool bpt_undo_open_pending(bpt_file *table, bpt_file *undo);

#endif
