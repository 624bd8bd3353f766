/* A sum over records that tells whether two sets of them are the same, in whatever order. */
#ifndef READ_DIGEST_H
#define READ_DIGEST_H

#include "bpt/walk.h"

uint64_t bpt_record_digest(const bpt_format *format, bpt_key key, bpt_bytes value);
/* Adds the records of a leaf to the uint64_t that `sum` points to. */
void bpt_digest_visit(void *sum, const bpt_visit *visit);

#endif
