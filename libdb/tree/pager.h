/* A page cache, and updates of several pages as one unit. */
#ifndef TREE_PAGER_H
#define TREE_PAGER_H

#include "bpt/image.h"
#include "io/journal.h"

typedef struct {
    uint64_t page;
    bool valid;
    bpt_page_kind proven; /* what the page has passed inspection as */
    uint64_t read_in;     /* the update that read it from the file, or 0 */
} bpt_cache_tag;

typedef struct {
    uint64_t page;
    bool is_from_cache; /* `before` is older than this update */
    uint8_t before[BPT_MAX_PAGE], after[BPT_MAX_PAGE];
} bpt_dirty_page;

/* Is told of each page of an update, once all of it is written. */
typedef struct {
    void (*on_written)(void *context, const bpt_dirty_page *page);
    void *context;
} bpt_write_listener;

typedef struct {
    bpt_image image; /* the file between updates */
    bpt_write_listener listener;
    bool sync;
    bool stuck;    /* an update failed and could not be taken back */
    bool outdated; /* another program has written to the file */
    bool journal_is_named;
    uint8_t *cache;
    bpt_cache_tag *tags;
    uint64_t cache_pages; /* a power of two; a page's place is its number modulo this */

    uint64_t update;    /* the number of the latest, from 1 on */
    uint64_t pages;     /* including those that the update in progress adds */
    uint64_t fill_from; /* if not 0, pages from here on are added as a chain of free pages */
    BPT_VEC(bpt_dirty_page *) buffers;
    size_t dirty; /* how many of the buffers are in use */
    bpt_journal_writer journal;
} bpt_pager;

/* Gives the cache the size that suits the file, and so may empty it. False if there is none. */
bool bpt_pager_fit_cache(bpt_pager *pager);
/* Forgets all that was read, and takes the file as it is now. */
bpt_status bpt_pager_reread(bpt_pager *pager, bpt_error *error);
void bpt_pager_begin(bpt_pager *pager);
/* Valid until the next read. *proven, if asked for, is where the caller notes an inspection. */
const uint8_t *bpt_pager_read(bpt_pager *pager, uint64_t page, bpt_page_kind **proven);
/* A copy to change, valid until the update ends. NULL when memory is short. */
uint8_t *bpt_pager_edit(bpt_pager *pager, uint64_t page);
bool bpt_pager_is_dirty(const bpt_pager *pager, uint64_t page);
/* Ends the update: writes it if `status` is BPT_OK, and otherwise forgets it. */
bpt_status bpt_pager_finish(bpt_pager *pager, bpt_status status, bpt_error *error);
bpt_status bpt_pager_close(bpt_pager *pager, bpt_error *error);

#endif
