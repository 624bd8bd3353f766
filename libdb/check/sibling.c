/*
 * The sibling chain. The walk only notes which links are wrong; what a wrong link leads to, and so
 * which bug made it, is known once the tree and the free list have both been read.
 */
#include "check/checker.h"

void bpt_follow_sibling(bpt_checker *checker, uint64_t next)
{
    bpt_pagemap *map = &checker->report->map;
    bpt_link link = checker->previous_link;
    if (!checker->previous_leaf)
        return;
    if (bpt_link_is(link, next)) {
        bpt_notice_null(checker, link);
        return;
    }
    bpt_pagemap_set(&checker->true_siblings, checker->previous_leaf, (uint32_t)next + 1);
    if (link.state == BPT_LINK_PAGE && bpt_pagemap_get(map, link.page) & BPT_CELL_IN_TREE)
        bpt_cell_mark(map, checker->previous_leaf, CELL_LINKS_BACK);
}

static bpt_code code_for(const bpt_pagemap *map, uint64_t leaf, bpt_link link)
{
    if (link.state != BPT_LINK_PAGE)
        return link.state == BPT_LINK_NONE ? BPT_SIBLING_STOPS_EARLY : BPT_SIBLING_BAD_POINTER;
    uint32_t target = bpt_pagemap_get(map, link.page);
    if (!(target & BPT_CELL_IN_TREE))
        return target & BPT_CELL_FREE ? BPT_SIBLING_INTO_FREE : BPT_SIBLING_STRAY;
    if (bpt_cell_kind(target) != BPT_PAGE_LEAF)
        return BPT_SIBLING_BAD_POINTER;
    return bpt_pagemap_get(map, leaf) & CELL_LINKS_BACK ? BPT_SIBLING_LOOPS
                                                        : BPT_SIBLING_SKIPS_LEAF;
}

void bpt_report_siblings(bpt_checker *checker)
{
    const bpt_pagemap *wrong = &checker->true_siblings;
    const bpt_spot field = checker->format->sibling;
    for (uint64_t leaf = 0; (leaf = bpt_pagemap_next(wrong, leaf + 1)) < wrong->pages;) {
        uint64_t next = bpt_pagemap_get(wrong, leaf) - 1;
        bpt_link link = bpt_image_link(checker->image, leaf, field);
        if (next || !checker->root_is_stale)
            REPORT(checker, code_for(&checker->report->map, leaf, link), AT_FIELD(leaf, field),
                   .found = bpt_link_word(link).text,
                   .expected = next ? bpt_word_number(next).text : "none");
    }
}
