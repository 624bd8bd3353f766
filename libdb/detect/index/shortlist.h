/* The few best of many proposals, each of which is an offset or two. */
#ifndef DETECT_INDEX_SHORTLIST_H
#define DETECT_INDEX_SHORTLIST_H

#include "bpt/format.h"

enum {
    BPT_SHORTLIST_ROOM = 12
};

typedef struct {
    uint32_t first, second;
    int64_t votes;
} bpt_proposal;

typedef struct {
    uint32_t limit, count;
    bpt_proposal items[BPT_SHORTLIST_ROOM + 1]; /* best first, and of equals the earliest */
} bpt_shortlist;

static inline void bpt_shortlist_offer(bpt_shortlist *list, bpt_proposal proposal)
{
    uint32_t place = list->count;
    if (proposal.votes <= 0)
        return;
    for (; place > 0 && list->items[place - 1].votes < proposal.votes; place--)
        list->items[place] = list->items[place - 1];
    list->items[place] = proposal;
    list->count += list->count < list->limit;
}

/* `votes` has a number for each byte of a page. */
static inline bpt_shortlist bpt_shortlist_of(const int32_t *votes, uint32_t limit)
{
    bpt_shortlist list = {.limit = limit};
    for (uint32_t at = 0; at < BPT_MAX_PAGE; at++)
        bpt_shortlist_offer(&list, (bpt_proposal){at, 0, votes[at]});
    return list;
}

#endif
