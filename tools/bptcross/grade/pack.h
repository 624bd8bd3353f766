/* Keeping a small table in little space. A new slotted file is 10 MiB of pages that are all alike.
 */
#ifndef BPTCROSS_PACK_H
#define BPTCROSS_PACK_H

#include "common/texts.h"

/* Fails if the result would still be large. `hash` is of the result. */
bpt_status pack_table(const char *from, const char *to, uint64_t *hash, bpt_error *error);
/* Fails unless the packed file has this hash. */
bpt_status unpack_table(const char *from, const char *to, uint64_t hash, bpt_error *error);

#endif
