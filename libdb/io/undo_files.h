/* The undo files beside a table: FILE.undo is number 1, then FILE.undo.2 and so on, with any gaps.
 */
#ifndef IO_UNDO_FILES_H
#define IO_UNDO_FILES_H

#include "bpt/io.h"

/* To be freed; NULL when memory is short. */
char *bpt_undo_name(const bpt_file *table, uint32_t number);
/* The highest number under `limit` whose name is taken, by whatever file, or 0. */
uint32_t bpt_undo_number_before(const bpt_file *table, uint32_t limit);

#endif
