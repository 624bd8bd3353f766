/* Noting each page's parent during a check, and what follows from that. */
#include "common/parent_map.h"

bpt_status lineage_init(Lineage *lineage, uint64_t pages, bpt_error *error)
{
    BPT_TRY(bpt_pagemap_init(&lineage->parents, pages, error));
    return bpt_pagemap_init(&lineage->trouble_below, pages, error);
}

bool lineage_note(Lineage *lineage, const bpt_visit *visit)
{
    bool is_its_place = visit->link.state == BPT_LINK_PAGE && visit->arrival != BPT_TWICE &&
                        visit->arrival != BPT_CYCLE;
    if (is_its_place)
        bpt_pagemap_set(&lineage->parents, visit->link.page, (uint32_t)visit->parent);
    return is_its_place;
}

void lineage_finish(Lineage *lineage, const bpt_report *report)
{
    const bpt_pagemap *map = &report->map;
    bpt_pagemap *trouble = &lineage->trouble_below;
    for (uint64_t page = 0;
         report->errors && (page = bpt_pagemap_next(map, page + 1)) < map->pages;) {
        uint64_t above = bpt_pagemap_get(map, page) & BPT_CELL_ERROR
                             ? bpt_pagemap_get(&lineage->parents, page)
                             : 0;
        for (; above && !bpt_pagemap_get(trouble, above) && !trouble->failed;
             above = bpt_pagemap_get(&lineage->parents, above))
            bpt_pagemap_set(trouble, above, 1);
    }
}

size_t lineage_path(const Lineage *lineage, uint64_t page, uint64_t *pages)
{
    size_t count = 0;
    for (uint64_t at = page; at && count < BPT_MAX_HEIGHT;
         at = bpt_pagemap_get(&lineage->parents, at))
        count++;
    for (size_t i = count; i-- > 0; page = bpt_pagemap_get(&lineage->parents, page))
        pages[i] = page;
    return count;
}

void lineage_free(Lineage *lineage)
{
    bpt_pagemap_free(&lineage->parents);
    bpt_pagemap_free(&lineage->trouble_below);
}
