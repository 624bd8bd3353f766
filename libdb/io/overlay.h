/* Finding and dropping the patches through which a file is read. */
#ifndef IO_OVERLAY_H
#define IO_OVERLAY_H

#include "io/state.h"

/* NULL when the file is read as it is stored. */
const bpt_overlay *bpt_overlay_of(const bpt_file *file);
/* The first patch that ends after `offset`, or the count. */
size_t bpt_overlay_search(const bpt_overlay *overlay, uint64_t offset);
/* Takes effect once the patches are listed. `source` may be closed afterwards. */
bpt_status bpt_overlay_start(bpt_file *file, const bpt_file *source, uint64_t size,
                             bpt_error *error);
void bpt_overlay_end(bpt_file *file);

#endif
