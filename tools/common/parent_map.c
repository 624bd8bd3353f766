/* Noting each page's parent during a check, and what follows from that. */
#include "common/parent_map.h"

bpt_status parent_map_init(ParentMap *parent_map, uint64_t pages, bpt_error *error)
{
    BPT_TRY(bpt_pagemap_init(&parent_map->parents, pages, error));
    return bpt_pagemap_init(&parent_map->error_below, pages, error);
}

bool parent_map_note(ParentMap *parent_map, const bpt_visit *visit)
{
    bool is_its_place = visit->link.state == BPT_LINK_PAGE && visit->arrival != BPT_TWICE &&
                        visit->arrival != BPT_CYCLE;
    if (is_its_place)
        bpt_pagemap_set(&parent_map->parents, visit->link.page, (uint32_t)visit->parent);
    return is_its_place;
}

void parent_map_finish(ParentMap *parent_map, const bpt_report *report)
{
    const bpt_pagemap *map = &report->map;
    bpt_pagemap *trouble = &parent_map->error_below;
    for (uint64_t page = 0;
         report->errors && (page = bpt_pagemap_next(map, page + 1)) < map->pages;) {
        uint64_t above = bpt_pagemap_get(map, page) & BPT_CELL_ERROR
                             ? bpt_pagemap_get(&parent_map->parents, page)
                             : 0;
        for (; above && !bpt_pagemap_get(trouble, above) && !trouble->failed;
             above = bpt_pagemap_get(&parent_map->parents, above))
            bpt_pagemap_set(trouble, above, 1);
    }
}

size_t parent_map_path(const ParentMap *parent_map, uint64_t page, uint64_t *pages)
{
    size_t count = 0;
    for (uint64_t at = page; at && count < BPT_MAX_HEIGHT;
         at = bpt_pagemap_get(&parent_map->parents, at))
        count++;
    for (size_t i = count; i-- > 0; page = bpt_pagemap_get(&parent_map->parents, page))
        pages[i] = page;
    return count;
}

void parent_map_free(ParentMap *parent_map)
{
    bpt_pagemap_free(&parent_map->parents);
    bpt_pagemap_free(&parent_map->error_below);
}
