/* Whole pages for callers that keep their own structure in them. */
#include "tree/engine.h"

#include <inttypes.h>

static bpt_status check_number(const bpt_table *table, uint64_t page, uint64_t first,
                               bpt_error *error)
{
    if (page >= first && page < table->pager.pages)
        return BPT_OK;
    return bpt_fail(error, BPT_INVALID,
                    "page %" PRIu64 " is not among pages %" PRIu64 " to %" PRIu64 " of %s", page,
                    first, table->pager.pages - 1, table->pager.image.file.path);
}

bpt_status bpt_page_allocate(bpt_table *table, uint64_t *page, bpt_error *error)
{
    BPT_TRY(bpt_engine_begin(table, error));
    return bpt_engine_finish(table, bpt_engine_allocate(table, page, error), error);
}

bpt_status bpt_page_release(bpt_table *table, uint64_t page, bpt_error *error)
{
    BPT_TRY(bpt_engine_catch_up(table, error));
    BPT_TRY(check_number(table, page, 1, error));
    BPT_TRY(bpt_engine_begin(table, error));
    return bpt_engine_finish(table, bpt_engine_release(table, page, error), error);
}

bpt_status bpt_page_read(bpt_table *table, uint64_t page, uint8_t *out, bpt_error *error)
{
    BPT_TRY(bpt_engine_catch_up(table, error));
    BPT_TRY(check_number(table, page, 0, error));
    memcpy(out, bpt_pager_read(&table->pager, page, NULL), table->format->page_size);
    return bpt_pager_finish(&table->pager, BPT_OK, error);
}

bpt_status bpt_page_write(bpt_table *table, uint64_t page, const uint8_t *bytes, bpt_error *error)
{
    BPT_TRY(bpt_engine_catch_up(table, error));
    BPT_TRY(check_number(table, page, 0, error));
    BPT_TRY(bpt_engine_begin(table, error));
    uint8_t *copy = bpt_pager_edit(&table->pager, page);
    if (copy)
        memcpy(copy, bytes, bpt_page_length(table->format, page));
    return bpt_engine_finish(table, copy ? BPT_OK : bpt_fail_memory(error), error);
}
