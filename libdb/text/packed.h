/* Naming the compressed files, archives and documents that people give in place of text. */
#ifndef TEXT_PACKED_H
#define TEXT_PACKED_H

#include "bpt/bytes.h"

/* Enough of a file's start for every signature. */
#define BPT_PACKED_START 512

/* What the file is, and after a semicolon the way out, if it starts like one of them; or NULL. */
const char *bpt_packed_kind(bpt_bytes start);
/* BPT_INVALID, with what the file is and the way out, if it starts like one of them. */
bpt_status bpt_refuse_packed(const char *name, bpt_bytes start, bpt_error *error);

#endif
