/* The walk notes signs of trouble at no cost. Only if it saw one is repair's account drawn up. */
#include "bptdump/bptdump.h"

#include "format/has.h"
#include "repair/account.h"

typedef struct {
    bpt_range range;
    uint64_t keys;
} OmittedKeys;

void join_chain_checks(ChainCheck *chain, const ChainCheck *stretch)
{
    chain->suspicious |= stretch->suspicious;
    if (!stretch->first_leaf)
        return;
    if (chain->first_leaf)
        chain->suspicious |= !bpt_link_is(chain->next, stretch->first_leaf);
    else
        chain->first_leaf = stretch->first_leaf;
    chain->next = stretch->next;
    chain->was_last = stretch->was_last;
}

void follow_chain_check(ChainCheck *chain, const bpt_visit *visit, uint64_t pages)
{
    const bpt_node *node = &visit->node;
    if (visit->arrival != BPT_ARRIVED || node->cut) {
        chain->suspicious = true;
        return;
    }
    chain->suspicious |=
        node->count == 0 || (bpt_has(node->format->parent) &&
                             !bpt_link_is(bpt_node_parent(node, pages), visit->parent));
    /* A root leaf is the whole tree only if the other pages say so. */
    if (node->is_leaf)
        join_chain_checks(chain, &(ChainCheck){visit->depth == 0, visit->link.page,
                                               bpt_node_sibling(node, pages),
                                               visit->range.high.kind == BPT_UNBOUNDED});
}

static void start_tally(void *context)
{
    ((OmittedKeys *)context)->keys = 0;
}

static void count_key(void *context, bpt_key key, bool kept)
{
    OmittedKeys *tally = context;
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

int32_t report_omissions(bpt_image *image, const ChainCheck *chain, bpt_range range,
                         uint64_t printed)
{
    bool goes_on = chain->was_last && chain->next.state != BPT_LINK_NONE;
    if (!chain->suspicious && !goes_on && chain->first_leaf)
        return EXIT_FINE;
    OmittedKeys tally = {range, 0};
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
