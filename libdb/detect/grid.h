/* Whether a table's pages start where a given spacing says, with nothing else known about them. */
#ifndef DETECT_GRID_H
#define DETECT_GRID_H

#include "bpt/io.h"

/* The size of the nodes, if the file is a header and nodes of another size than 4096; else 0. */
uint64_t bpt_foreign_node_size(bpt_file *file);
/* Whether the last pages are there, but not at multiples of 4096. */
bool bpt_pages_are_displaced(bpt_file *file);

#endif
