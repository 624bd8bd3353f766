/* The walk notes signs of trouble at no cost. Only if it saw one is repair's account drawn up. */
#include "bptdump/bptdump.h"

#include "format/has.h"
#include "repair/account.h"

typedef struct {
    bpt_range range;
    uint64_t keys;
} Tally;

void join_continuity(Continuity *continuity, const Continuity *stretch)
{
    continuity->suspicious |= stretch->suspicious;
    if (!stretch->first_leaf)
        return;
    if (continuity->first_leaf)
        continuity->suspicious |= !bpt_link_is(continuity->next, stretch->first_leaf);
    else
        continuity->first_leaf = stretch->first_leaf;
    continuity->next = stretch->next;
    continuity->was_last = stretch->was_last;
}

void follow_continuity(Continuity *continuity, const bpt_visit *visit, uint64_t pages)
{
    const bpt_node *node = &visit->node;
    if (visit->arrival != BPT_ARRIVED || node->cut) {
        continuity->suspicious = true;
        return;
    }
    continuity->suspicious |=
        node->count == 0 || (bpt_has(node->format->parent) &&
                             !bpt_link_is(bpt_node_parent(node, pages), visit->parent));
    /* A root leaf is the whole tree only if the other pages say so. */
    if (node->is_leaf)
        join_continuity(continuity, &(Continuity){visit->depth == 0, visit->link.page,
                                                  bpt_node_sibling(node, pages),
                                                  visit->range.high.kind == BPT_UNBOUNDED});
}

static void start_tally(void *context)
{
    ((Tally *)context)->keys = 0;
}

static void count_key(void *context, bpt_key key, bool kept)
{
    Tally *tally = context;
    (void)kept;
    tally->keys += bpt_range_holds(&tally->range, key);
}

static bool may_have_lost(const bpt_repair_report *account, const bpt_range *range)
{
    for (size_t i = 0; i < account->lost_ranges.count; i++)
        if (bpt_ranges_meet(&account->lost_ranges.items[i], range))
            return true;
    return account->lost_range_count > account->lost_ranges.count;
}

int32_t report_omissions(bpt_image *image, const Continuity *continuity, bpt_range range,
                         uint64_t printed)
{
    bool goes_on = continuity->was_last && continuity->next.state != BPT_LINK_NONE;
    if (!continuity->suspicious && !goes_on && continuity->first_leaf)
        return EXIT_FINE;
    Tally tally = {range, 0};
    bpt_repair_report account;
    bpt_error error;
    bpt_status status =
        bpt_forecast(image, &(bpt_key_listener){start_tally, count_key, &tally}, &account, &error);
    /* Without an error, leaves outside the tree are what merges leave behind. */
    bool more = account.errors && tally.keys > printed,
         lost = account.errors && may_have_lost(&account, &range);
    bpt_repair_report_free(&account);
    if (status != BPT_OK)
        return cli_fail(&error);
    if (more)
        cli_message("not printed: %s that the tree does not lead to; bptfsck --repair saves them",
                    bpt_records_word(&image->format, tally.keys - printed).text);
    if (lost)
        cli_message("records may be lost; bptfsck --repair --dry-run names their keys");
    return more || lost ? EXIT_FAULTS : EXIT_FINE;
}
