/* A number for each page, in blocks that are allocated when first set. */
#include "bpt/pagemap.h"

#include <stdlib.h>

#define CHUNK_PAGES 4096

static size_t chunk_count(const bpt_pagemap *map)
{
    return map->pages / CHUNK_PAGES + 1;
}

bpt_status bpt_pagemap_init(bpt_pagemap *map, uint64_t pages, bpt_error *error)
{
    *map = (bpt_pagemap){.pages = pages};
    map->chunks = calloc(chunk_count(map), sizeof *map->chunks);
    return map->chunks ? BPT_OK : bpt_fail_memory(error);
}

void bpt_pagemap_free(bpt_pagemap *map)
{
    for (size_t i = 0; map->chunks && i < chunk_count(map); i++)
        free(map->chunks[i]);
    free(map->chunks);
    *map = (bpt_pagemap){0};
}

uint32_t bpt_pagemap_get(const bpt_pagemap *map, uint64_t page)
{
    const uint32_t *chunk = page < map->pages ? map->chunks[page / CHUNK_PAGES] : NULL;
    return chunk ? chunk[page % CHUNK_PAGES] : 0;
}

void bpt_pagemap_set(bpt_pagemap *map, uint64_t page, uint32_t cell)
{
    if (page >= map->pages)
        return;
    uint32_t **chunk = &map->chunks[page / CHUNK_PAGES];
    if (!*chunk)
        *chunk = calloc(CHUNK_PAGES, sizeof **chunk);
    if (*chunk)
        (*chunk)[page % CHUNK_PAGES] = cell;
    else
        map->failed = true;
}

uint64_t bpt_pagemap_next(const bpt_pagemap *map, uint64_t from)
{
    while (from < map->pages) {
        const uint32_t *chunk = map->chunks[from / CHUNK_PAGES];
        if (chunk && chunk[from % CHUNK_PAGES])
            return from;
        from += chunk ? 1 : CHUNK_PAGES - from % CHUNK_PAGES;
    }
    return map->pages;
}
