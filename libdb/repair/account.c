/* Sorting all records by key, and settling the fate of each version. */
#include "repair/account.h"

#include "bpt/load.h"
#include "load/sort.h"
#include "read/read.h"

static bpt_bytes value_of(const bpt_version *version)
{
    return (bpt_bytes){version->bytes, version->size};
}

static bpt_status set_aside(bpt_account *account, bpt_lost_found *file, bpt_bytes value,
                            bpt_aside reason, bpt_error *error)
{
    account->salvage->report->set_aside[reason]++;
    return bpt_lost_found_add(file, account->key, value, error);
}

static bpt_aside reason_for(bpt_rank rank, bool key_is_kept)
{
    static const bpt_aside reasons[] = {[RANK_STRAY] = BPT_ASIDE_STRAY,
                                        [RANK_MISPLACED] = BPT_ASIDE_MISPLACED,
                                        [RANK_OVERWRITTEN] = BPT_ASIDE_OVERWRITTEN,
                                        [RANK_UNCOUNTED] = BPT_ASIDE_UNCOUNTED,
                                        [RANK_FREED] = BPT_ASIDE_FREED,
                                        [RANK_OVERLAP] = BPT_ASIDE_OVERLAP};
    return rank < RANK_STRAY || (key_is_kept && rank < RANK_OVERLAP) ? BPT_ASIDE_VERSION
                                                                     : reasons[rank];
}

/* The best version is the first. One of the rest goes to the first file, so that it loads as is. */
static bpt_status settle_key(bpt_account *account, bpt_error *error)
{
    size_t count = account->version_count,
           first_aside = count > 0 && account->versions[0].rank < RANK_STRAY;
    account->version_count = 0;
    account->salvage->report->kept += first_aside;
    account->salvage->report->kept_misplaced +=
        first_aside && account->versions[0].rank == RANK_OUT_OF_PLACE;
    if (count > 0 && account->listener)
        account->listener->on_key(account->listener->context, account->key, first_aside);
    if (first_aside)
        account->digest += bpt_record_digest(&account->salvage->image->format, account->key,
                                             value_of(&account->versions[0]));
    if (first_aside && account->builder)
        BPT_TRY(bpt_builder_add(account->builder, account->key, value_of(&account->versions[0]),
                                error));
    for (size_t i = first_aside; i < count; i++)
        BPT_TRY(set_aside(account,
                          i == first_aside ? &account->first_versions : &account->more_versions,
                          value_of(&account->versions[i]),
                          reason_for(account->versions[i].rank, first_aside), error));
    return BPT_OK;
}

static void store(bpt_version *version, const bpt_op *op)
{
    version->rank = (bpt_rank)op->origin;
    version->size = op->value.size;
    memcpy(version->bytes, op->value.data, op->value.size);
}

static bpt_status take(void *context, const bpt_op *op, bpt_error *error)
{
    bpt_account *account = context;
    bpt_version *versions = account->versions;
    if (!bpt_key_equal(op->key, account->key))
        BPT_TRY(settle_key(account, error));
    account->key = op->key;
    size_t at = 0;
    while (at < account->version_count && !bpt_bytes_equal(value_of(&versions[at]), op->value))
        at++;
    if (at == BPT_MAX_VERSIONS)
        BPT_TRY(set_aside(account, &account->more_versions, value_of(&versions[--at]),
                          BPT_ASIDE_VERSION, error));
    else if (at == account->version_count)
        account->version_count++;
    else if (++account->salvage->report->copies && versions[at].rank <= op->origin)
        return BPT_OK;
    if (at > 0 && op->origin < versions[0].rank) {
        versions[at] = versions[0];
        at = 0;
    }
    store(&versions[at], op);
    return BPT_OK;
}

static bpt_status produce(void *context, bpt_sink sink, void *sink_context, bpt_error *error)
{
    return bpt_salvage_records(((bpt_account *)context)->salvage, sink, sink_context, error);
}

void bpt_account_release(bpt_account *account)
{
    bpt_lost_found_discard(&account->first_versions);
    bpt_lost_found_discard(&account->more_versions);
    bpt_builder_close(account->builder);
    account->builder = NULL;
}

static bpt_status start(void *context, bpt_error *error)
{
    bpt_account *account = context;
    bpt_repair_report *report = account->salvage->report;
    bpt_account_release(account);
    account->version_count = 0;
    account->digest = report->kept = report->kept_misplaced = report->copies = 0;
    memset(report->set_aside, 0, sizeof report->set_aside);
    if (account->listener)
        account->listener->start(account->listener->context);
    return account->output
               ? bpt_builder_open(&account->builder, account->output, &account->spec, error)
               : BPT_OK;
}

/* The list of leaves counts against the limit too. */
static uint64_t memory_for_sorting(const bpt_salvage *salvage)
{
    uint64_t limit = salvage->options->memory ? salvage->options->memory : BPT_DEFAULT_MEMORY;
    uint64_t taken =
        salvage->leaves.capacity * sizeof(bpt_leaf) + salvage->image->pages * 3 * sizeof(uint32_t);
    return limit > taken + BPT_MIN_MEMORY
               ? bpt_sort_memory_for(salvage->image->file.size, limit - taken)
               : BPT_MIN_MEMORY;
}

static void list_losses(bpt_salvage *salvage)
{
    bpt_repair_report *report = salvage->report;
    bpt_ranges *all = &salvage->broken_slots;
    for (size_t i = 0; i < salvage->gaps.count; i++)
        bpt_note_range(salvage, all, salvage->gaps.items[i]);
    bpt_ranges_normalize(all);
    report->lost_range_count = all->count;
    report->lost_ranges.count = 0;
    for (size_t i = 0; i < bpt_min(all->count, BPT_MAX_LOST_RANGES); i++)
        salvage->out_of_memory |= !BPT_PUSH(report->lost_ranges, all->items[i]);
    report->needs_salvage =
        salvage->check.tree_pages == 0 && report->set_aside[BPT_ASIDE_STRAY] > report->kept;
}

bpt_status bpt_account_settle(bpt_account *account, bpt_error *error)
{
    bpt_salvage *salvage = account->salvage;
    bpt_sort_job job = {produce,
                        true,
                        start,
                        take,
                        account,
                        memory_for_sorting(salvage),
                        account->first_versions.beside,
                        salvage->options->change.cancel,
                        0};
    bpt_built built;
    BPT_TRY(bpt_sort(&job, error));
    BPT_TRY(settle_key(account, error));
    list_losses(salvage);
    if (salvage->out_of_memory)
        return bpt_fail_memory(error);
    return account->builder ? bpt_builder_finish(account->builder, &built, error) : BPT_OK;
}
