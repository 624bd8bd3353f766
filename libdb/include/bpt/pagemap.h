/* A 32-bit cell for each page, 0 until set. Only stretches that are used take memory. */
#ifndef BPT_PAGEMAP_H
#define BPT_PAGEMAP_H

#include "error.h"

BPT_BEGIN_DECLS

typedef struct {
    uint32_t **chunks;
    uint64_t pages;
    bool failed; /* a set ran out of memory; callers test this once, at the end */
} bpt_pagemap;

bpt_status bpt_pagemap_init(bpt_pagemap *map, uint64_t pages, bpt_error *error);
void bpt_pagemap_free(bpt_pagemap *map);
uint32_t bpt_pagemap_get(const bpt_pagemap *map, uint64_t page);
void bpt_pagemap_set(bpt_pagemap *map, uint64_t page, uint32_t cell);
/* The first page at or after `from` with a cell other than 0, or map->pages. */
uint64_t bpt_pagemap_next(const bpt_pagemap *map, uint64_t from);

BPT_END_DECLS
#endif
