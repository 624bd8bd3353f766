/* Single pages and records of a BadgerDB relation. */
#ifndef READ_RELATION_PAGE_H
#define READ_RELATION_PAGE_H

#include "bpt/io.h"

bool bpt_is_relation_page(const uint8_t *bytes, uint64_t page);
/* The record with that id, read into `page`. It has no data if there is no such record. */
bpt_bytes bpt_relation_record(bpt_file *relation, const uint8_t *id, uint8_t *page);

#endif
