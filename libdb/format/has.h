/* What a format has and does. Code outside this folder asks these, and not which base it is. */
#ifndef FORMAT_HAS_H
#define FORMAT_HAS_H

#include "bpt/format.h"

/* Values vary in size and are reached through slots. */
static inline bool bpt_has_slots(const bpt_format *format)
{
    return bpt_has(format->free_space);
}

/* Values have one size, and text in them ends at a NUL. */
static inline bool bpt_has_padded_values(const bpt_format *format)
{
    return format->base == BPT_FIXED;
}

/* Leaves hold record ids, which point into a relation, in the place of values. */
static inline bool bpt_has_record_ids(const bpt_format *format)
{
    return format->base == BPT_BADGER;
}

/* An index from a copy of BadgerDB with a smaller Page::SIZE. It is only read, and never detected.
 */
static inline bool bpt_has_small_pages(const bpt_format *format)
{
    return format->base == BPT_BADGER && format->page_size != BPT_MAX_PAGE;
}

static inline bool bpt_has_free_list(const bpt_format *format)
{
    return bpt_has(format->header.first_free);
}

/* Where a free page names the next one. */
static inline bpt_spot bpt_next_free_spot(const bpt_format *format)
{
    return (bpt_spot){0, format->pointer_width};
}

/* The root is named by a page of its own, and exists even when there are no records. */
static inline bool bpt_has_meta_page(const bpt_format *format)
{
    return format->base == BPT_BADGER;
}

/* Whether a leaf may stay empty: writers that start with a root and two leaves never fill one. */
static inline bool bpt_keeps_empty_leaves(const bpt_format *format)
{
    return format->base == BPT_BADGER;
}

/* A page that runs low tries to borrow from both neighbours before it merges with either. */
static inline bool bpt_borrows_first(const bpt_format *format)
{
    return format->base == BPT_BADGER;
}

static inline bpt_merge_policy bpt_usual_merge_policy(const bpt_format *format)
{
    return format->base == BPT_FIXED ? BPT_MERGE_DELAYED : BPT_MERGE_EAGER;
}

/* How long a file of `pages` becomes when it has no free page left. */
static inline uint64_t bpt_grown_pages(const bpt_format *format, uint64_t pages)
{
    return format->base == BPT_SLOTTED ? 2 * pages : pages + 1;
}

/* "3 records", or "3 entries" in an index. */
static inline bpt_word bpt_records_word(const bpt_format *format, uint64_t count)
{
    return bpt_has_record_ids(format) ? bpt_word_plural(count, "entry", "entries")
                                      : bpt_word_plural(count, "record", "records");
}

#endif
