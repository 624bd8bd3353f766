/* Telling a page of a BadgerDB relation from other pages. */
#ifndef READ_RELATION_PAGE_H
#define READ_RELATION_PAGE_H

#include "bpt/bytes.h"

bool bpt_is_relation_page(const uint8_t *bytes, uint64_t page);

#endif
