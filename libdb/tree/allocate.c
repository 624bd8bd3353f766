/* Taking pages from the free list, giving them back, and growing the file. */
#include "format/has.h"
#include "read/read.h"
#include "tree/engine.h"

/* A stale header can offer a live page as free. Its own first key would lead to it. */
static bool is_in_tree(bpt_table *table, uint64_t page)
{
    bpt_image *image = &table->pager.image;
    const uint8_t *bytes = bpt_pager_read(&table->pager, page, NULL);
    bpt_node node = bpt_node_view(table->format, bytes,
                                  bpt_page_kind_of(table->format, bytes, 0) == BPT_PAGE_LEAF);
    if (node.count == 0)
        return false;
    bpt_path path;
    bpt_descend(image, bpt_visit_root(image).link, BPT_PAGE_UNKNOWN, BPT_AIM_KEY,
                bpt_node_key(&node, 0), &path);
    for (uint32_t i = 0; i < path.length; i++)
        if (path.steps[i].page == page)
            return true;
    return false;
}

static bool is_on_path(const bpt_table *table, uint64_t page)
{
    for (uint32_t i = 0; i < table->depth; i++)
        if (table->steps[i].page == page)
            return true;
    return false;
}

static bpt_step find_cut(void *page, const bpt_visit *visit)
{
    if (visit->link.state == BPT_LINK_PAST_END || visit->node.cut)
        *(uint64_t *)page = visit->link.page;
    return BPT_WALK_INTO;
}

/* Growing a file that was cut short would fill the place of its lost pages, and hide the loss. */
static bpt_status refuse_if_cut(bpt_table *table, bpt_error *error)
{
    bpt_image *image = &table->pager.image;
    uint64_t page = 0;
    if (table->raw || (bpt_image_header(image).page_count <= image->pages &&
                       bpt_bytes_present(image, image->pages - 1) == table->format->page_size))
        return BPT_OK;
    BPT_TRY(bpt_walk(image, NULL, find_cut, &page, error));
    return page ? bpt_engine_damaged(table, page, "the file ends before it does", error) : BPT_OK;
}

static bpt_status grow(bpt_table *table, uint8_t *header, uint64_t *page, bpt_error *error)
{
    bpt_pager *pager = &table->pager;
    const bpt_format *format = table->format;
    uint64_t pages = bpt_grown_pages(format, pager->pages);
    BPT_TRY(refuse_if_cut(table, error));
    if (pages > BPT_MAX_PAGES)
        return bpt_fail(error, BPT_LIMIT, "%s would pass the limit of 2^32 pages",
                        pager->image.file.path);
    bpt_engine_trace(table, (bpt_event){BPT_EVENT_GROWTH, pages, pager->pages, .moved = 0});
    *page = pager->pages;
    pager->pages = pages;
    pager->fill_from = *page + 1 < pages ? *page + 1 : 0;
    bpt_set_first_free(format, header, pager->fill_from);
    bpt_spot_put(format->header.page_count, header, pages);
    return BPT_OK;
}

static bpt_status take_free_page(bpt_table *table, uint8_t *header, uint64_t page, bpt_error *error)
{
    bpt_pager *pager = &table->pager;
    const bpt_format *format = table->format;
    if (page == pager->fill_from) { /* this update added it, so it is not in the file yet */
        pager->fill_from = page + 1 < pager->pages ? page + 1 : 0;
        bpt_set_first_free(format, header, pager->fill_from);
        return BPT_OK;
    }
    if (bpt_pager_is_dirty(pager, page) || is_on_path(table, page) || is_in_tree(table, page))
        return bpt_engine_damaged(table, page, "it is on the free list but in use", error);
    bpt_link next =
        bpt_link_decode(format, bpt_get64(bpt_pager_read(pager, page, NULL)), pager->pages);
    if (next.state == BPT_LINK_JUNK || next.page > pager->pages || next.page == page)
        return bpt_engine_damaged(table, page, "its link to the next free page is wrong", error);
    bpt_spot_put(format->header.first_free, header, next.raw);
    return BPT_OK;
}

bpt_status bpt_engine_allocate(bpt_table *table, uint64_t *page, bpt_error *error)
{
    bpt_pager *pager = &table->pager;
    uint8_t *header = bpt_pager_edit(pager, 0);
    if (!header)
        return bpt_fail_memory(error);
    bpt_link first = bpt_link_decode(
        table->format, bpt_spot_get(table->format->header.first_free, header), pager->pages);
    *page = first.page;
    if (first.state == BPT_LINK_PAGE)
        BPT_TRY(take_free_page(table, header, first.page, error));
    else if (first.state == BPT_LINK_NONE || first.page == pager->pages)
        BPT_TRY(grow(table, header, page, error));
    else
        return bpt_engine_damaged(table, 0, "the first free page names no page", error);
    return bpt_pager_edit(pager, *page) ? BPT_OK : bpt_fail_memory(error);
}

bpt_status bpt_engine_release(bpt_table *table, uint64_t page, bpt_error *error)
{
    const bpt_format *format = table->format;
    if (!bpt_has_free_list(format))
        return BPT_OK;
    uint8_t *header = bpt_pager_edit(&table->pager, 0),
            *bytes = bpt_pager_edit(&table->pager, page);
    if (!header || !bytes)
        return bpt_fail_memory(error);
    bpt_link first = bpt_link_decode(format, bpt_spot_get(format->header.first_free, header),
                                     table->pager.pages);
    if (first.page == page)
        return bpt_engine_damaged(table, page, "it is in use but already on the free list", error);
    bpt_spot_put(bpt_next_free_spot(format), bytes, first.raw);
    bpt_set_first_free(format, header, page);
    return BPT_OK;
}
