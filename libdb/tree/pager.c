/* The page cache, and writing an update behind its journal. */
#include "tree/pager.h"

#include "base/base.h"
#include "format/edit.h"
#include "io/files.h"
#include "io/watch.h"

#include <stdlib.h>

enum {
    FILL_PAGES = 16,
    MIN_CACHE_PAGES = 8,
    MAX_CACHE_PAGES = 4096
};

static bpt_dirty_page *find_dirty(const bpt_pager *pager, uint64_t page)
{
    for (size_t i = 0; i < pager->dirty; i++)
        if (pager->buffers.items[i]->page == page)
            return pager->buffers.items[i];
    return NULL;
}

bool bpt_pager_is_dirty(const bpt_pager *pager, uint64_t page)
{
    return find_dirty(pager, page) != NULL;
}

bool bpt_pager_fit_cache(bpt_pager *pager)
{
    uint64_t wanted = MIN_CACHE_PAGES;
    while (wanted < bpt_min(pager->image.pages, MAX_CACHE_PAGES))
        wanted *= 2;
    uint8_t *cache =
        wanted > pager->cache_pages ? malloc(wanted * pager->image.format.page_size) : NULL;
    bpt_cache_tag *tags = cache ? calloc(wanted, sizeof *tags) : NULL;
    free(tags ? pager->cache : cache);
    if (tags) {
        free(pager->tags);
        pager->cache = cache;
        pager->tags = tags;
        pager->cache_pages = wanted;
    }
    return pager->cache != NULL;
}

bpt_status bpt_pager_reread(bpt_pager *pager, bpt_error *error)
{
    memset(pager->tags, 0, pager->cache_pages * sizeof *pager->tags);
    BPT_TRY(bpt_file_stamp(&pager->image.file, error));
    pager->pages = pager->image.pages =
        bpt_page_total(&pager->image.format, pager->image.file.size);
    return BPT_OK;
}

static uint8_t *cache_slot(const bpt_pager *pager, uint64_t page)
{
    return pager->cache + (page & (pager->cache_pages - 1)) * pager->image.format.page_size;
}

static bpt_cache_tag *cache_tag(const bpt_pager *pager, uint64_t page)
{
    return &pager->tags[page & (pager->cache_pages - 1)];
}

void bpt_pager_begin(bpt_pager *pager)
{
    pager->update++;
}

const uint8_t *bpt_pager_read(bpt_pager *pager, uint64_t page, bpt_page_kind **proven)
{
    const bpt_dirty_page *dirty = find_dirty(pager, page);
    bpt_cache_tag *tag = cache_tag(pager, page);
    if (proven)
        *proven = dirty ? NULL : &tag->proven;
    if (dirty)
        return dirty->after;
    if (!tag->valid || tag->page != page) {
        bpt_image_read(&pager->image, page, cache_slot(pager, page));
        *tag = (bpt_cache_tag){page, page < pager->image.pages, BPT_PAGE_UNKNOWN, pager->update};
    }
    return cache_slot(pager, page);
}

uint8_t *bpt_pager_edit(bpt_pager *pager, uint64_t page)
{
    bpt_dirty_page *dirty = find_dirty(pager, page);
    if (dirty)
        return dirty->after;
    if (pager->dirty == pager->buffers.count) {
        dirty = malloc(sizeof *dirty);
        /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
        if (!dirty || !BPT_PUSH(pager->buffers, dirty)) {
            free(dirty);
            return NULL;
        }
    }
    const uint8_t *bytes = bpt_pager_read(pager, page, NULL);
    dirty = pager->buffers.items[pager->dirty++];
    dirty->page = page;
    dirty->is_from_cache = cache_tag(pager, page)->read_in != pager->update;
    memcpy(dirty->before, bytes, pager->image.format.page_size);
    memcpy(dirty->after, bytes, pager->image.format.page_size);
    return dirty->after;
}

static char *journal_path(const bpt_pager *pager, bpt_journal_name name)
{
    return bpt_path_with(pager->image.file.state->real_path, bpt_journal_suffix(name));
}

static bpt_status create_journal(bpt_pager *pager, bpt_error *error)
{
    char *path = journal_path(pager, BPT_JOURNAL_SPARE);
    bpt_status status =
        path ? bpt_file_create(&pager->journal.file, path, 0600, error) : bpt_fail_memory(error);
    if (status == BPT_IO)
        bpt_fail_errno(error, "cannot create a journal in the folder of %s",
                       pager->image.file.path);
    if (status == BPT_OK)
        bpt_file_match(&pager->journal.file, &pager->image.file);
    free(path);
    return status;
}

/* Once the journal has content. Should this fail, recovery finds it under the spare name. */
static bpt_status name_journal(bpt_pager *pager, bpt_error *error)
{
    bpt_file *journal = &pager->journal.file;
    char *usual = journal_path(pager, BPT_JOURNAL_USUAL), *unused = usual;
    if (usual && bpt_take_name(journal->path, usual, false, NULL) == BPT_OK) {
        unused = journal->path;
        journal->path = usual;
    }
    free(unused);
    BPT_TRY(pager->sync ? bpt_sync_folder(journal->path, error) : BPT_OK);
    pager->journal_is_named = true;
    return BPT_OK;
}

static bpt_status write_journal(bpt_pager *pager, bpt_error *error)
{
    const bpt_format *format = &pager->image.format;
    bpt_journal_header header = {.size_before = pager->image.file.size,
                                 .size_after = pager->image.file.size};
    if (pager->pages > pager->image.pages)
        header.size_after = bpt_page_offset(format, pager->pages);
    if (!pager->journal.file.path)
        BPT_TRY(create_journal(pager, error));
    BPT_TRY(bpt_journal_begin(&pager->journal, error));
    for (size_t i = 0; i < pager->dirty; i++) {
        const bpt_dirty_page *dirty = pager->buffers.items[i];
        uint64_t offset = bpt_page_offset(format, dirty->page);
        uint32_t length = bpt_page_length(format, dirty->page);
        header.size_after = bpt_max(header.size_after, offset + length);
        BPT_TRY(
            bpt_journal_add(&pager->journal, offset, dirty->before, dirty->after, length, error));
    }
    BPT_TRY(bpt_journal_seal(&pager->journal, header, error));
    if (!pager->journal_is_named)
        BPT_TRY(name_journal(pager, error));
    return pager->sync ? bpt_file_sync(&pager->journal.file, error) : BPT_OK;
}

/*
 * New free pages need no journal, since cutting the file undoes them. They go first, so that a
 * file whose journalled pages are all in place is known to have these too.
 */
static bpt_status write_free_pages(bpt_pager *pager, bpt_error *error)
{
    const bpt_format *format = &pager->image.format;
    uint8_t chunk[FILL_PAGES][BPT_TABLE_PAGE] = {{0}};
    for (uint64_t page = pager->fill_from; page < pager->pages; page += FILL_PAGES) {
        uint64_t count = bpt_min(FILL_PAGES, pager->pages - page);
        for (uint64_t i = 0; i < count; i++)
            bpt_set_next_free(format, chunk[i], page + i + 1 < pager->pages ? page + i + 1 : 0);
        BPT_TRY(bpt_file_write(&pager->image.file, bpt_page_offset(format, page), chunk[0],
                               count * BPT_TABLE_PAGE, error));
    }
    return pager->sync ? bpt_file_sync(&pager->image.file, error) : BPT_OK;
}

static bpt_status write_table(bpt_pager *pager, bpt_error *error)
{
    const bpt_format *format = &pager->image.format;
    if (pager->fill_from)
        BPT_TRY(write_free_pages(pager, error));
    for (size_t i = 0; i < pager->dirty; i++) {
        const bpt_dirty_page *dirty = pager->buffers.items[i];
        BPT_TRY(bpt_file_write(&pager->image.file, bpt_page_offset(format, dirty->page),
                               dirty->after, bpt_page_length(format, dirty->page), error));
    }
    return pager->sync ? bpt_file_sync(&pager->image.file, error) : BPT_OK;
}

/* A file's time moves in steps, of seconds on some systems, so cached pages are compared too. */
static bpt_status confirm_unchanged(bpt_pager *pager, bpt_error *error)
{
    uint8_t now[BPT_MAX_PAGE];
    BPT_TRY(bpt_file_confirm_for_writing(&pager->image.file, error));
    for (size_t i = 0; i < pager->dirty; i++) {
        const bpt_dirty_page *dirty = pager->buffers.items[i];
        if (!dirty->is_from_cache)
            continue;
        bpt_image_read(&pager->image, dirty->page, now);
        BPT_TRY(bpt_file_status(&pager->image.file, error));
        if (memcmp(now, dirty->before, pager->image.format.page_size) != 0) {
            pager->outdated = true;
            return bpt_fail_changed(&pager->image.file, error);
        }
    }
    return BPT_OK;
}

static void note_written(bpt_pager *pager, const bpt_dirty_page *dirty)
{
    memcpy(cache_slot(pager, dirty->page), dirty->after, pager->image.format.page_size);
    *cache_tag(pager, dirty->page) = (bpt_cache_tag){dirty->page, true, BPT_PAGE_UNKNOWN, 0};
    if (pager->listener.on_written)
        pager->listener.on_written(pager->listener.context, dirty);
}

static bpt_status commit(bpt_pager *pager, bpt_error *error)
{
    BPT_TRY(confirm_unchanged(pager, error));
    BPT_TRY(write_journal(pager, error));
    bpt_status status = write_table(pager, error);
    pager->stuck = status != BPT_OK &&
                   bpt_journal_roll_back(&pager->journal.file, &pager->image.file, NULL) != BPT_OK;
    /* Should this write fail, recovery finds the table wholly in one state and leaves it so. */
    if (!pager->stuck)
        bpt_journal_retire(&pager->journal, NULL);
    bpt_file_stamp(&pager->image.file, NULL);
    if (status != BPT_OK)
        return status;
    for (size_t i = 0; i < pager->dirty; i++)
        note_written(pager, pager->buffers.items[i]);
    pager->image.pages = pager->pages;
    bpt_pager_fit_cache(pager);
    return BPT_OK;
}

bpt_status bpt_pager_finish(bpt_pager *pager, bpt_status status, bpt_error *error)
{
    /* A page that could not be read was seen as zeros, so any other outcome is not to be trusted.
     */
    if (pager->image.file.failure.status != BPT_OK)
        status = bpt_file_status(&pager->image.file, error);
    if (pager->stuck)
        status =
            bpt_fail(error, BPT_IO,
                     "an earlier update of %s failed halfway; open the table again to recover it",
                     pager->image.file.path);
    if (status == BPT_OK && pager->dirty > 0)
        status = commit(pager, error);
    pager->dirty = 0;
    pager->fill_from = 0;
    pager->pages = pager->image.pages;
    return status;
}

bpt_status bpt_pager_close(bpt_pager *pager, bpt_error *error)
{
    const bpt_file *journal = &pager->journal.file;
    bpt_status status = journal->path && !pager->stuck && bpt_file_is_at(journal, journal->path)
                            ? bpt_remove(journal->path, error)
                            : BPT_OK;
    bpt_file_close(&pager->journal.file);
    bpt_image_close(&pager->image);
    for (size_t i = 0; i < pager->buffers.count; i++)
        free(pager->buffers.items[i]);
    free(pager->buffers.items);
    free(pager->journal.pending.items);
    free(pager->cache);
    free(pager->tags);
    return status;
}
