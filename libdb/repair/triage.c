#include "repair/triage.h"

#include "bpt/load.h"
#include "load/sort.h"

static bpt_bytes value_of(const bpt_version *version)
{
    return (bpt_bytes){version->bytes, version->size};
}

static bpt_status set_aside(bpt_triage *triage, bpt_lost_found *file, bpt_bytes value,
                            bpt_aside reason, bpt_error *error)
{
    triage->salvage->report->set_aside[reason]++;
    return bpt_lost_found_add(file, triage->key, value, error);
}

static bpt_aside reason_for(bpt_rank rank, bool key_is_kept)
{
    static const bpt_aside reasons[] = {[RANK_STRAY] = BPT_ASIDE_STRAY,
                                        [RANK_UNCOUNTED] = BPT_ASIDE_UNCOUNTED,
                                        [RANK_FREED] = BPT_ASIDE_FREED,
                                        [RANK_OVERLAP] = BPT_ASIDE_OVERLAP};
    return rank < RANK_STRAY || (key_is_kept && rank != RANK_OVERLAP) ? BPT_ASIDE_VERSION
                                                                      : reasons[rank];
}

/* The best version is the first. One of the rest goes to the first file, so that it loads as is. */
static bpt_status settle_key(bpt_triage *triage, bpt_error *error)
{
    size_t count = triage->version_count,
           first_aside = count > 0 && triage->versions[0].rank < RANK_STRAY;
    triage->version_count = 0;
    triage->salvage->report->kept += first_aside;
    if (first_aside && triage->builder)
        BPT_TRY(
            bpt_builder_add(triage->builder, triage->key, value_of(&triage->versions[0]), error));
    for (size_t i = first_aside; i < count; i++)
        BPT_TRY(set_aside(triage,
                          i == first_aside ? &triage->first_versions : &triage->more_versions,
                          value_of(&triage->versions[i]),
                          reason_for(triage->versions[i].rank, first_aside), error));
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
    bpt_triage *triage = context;
    bpt_version *versions = triage->versions;
    if (!bpt_key_equal(op->key, triage->key))
        BPT_TRY(settle_key(triage, error));
    triage->key = op->key;
    size_t at = 0;
    while (at < triage->version_count && !bpt_bytes_equal(value_of(&versions[at]), op->value))
        at++;
    if (at == BPT_MAX_VERSIONS)
        BPT_TRY(set_aside(triage, &triage->more_versions, value_of(&versions[--at]),
                          BPT_ASIDE_VERSION, error));
    else if (at == triage->version_count)
        triage->version_count++;
    else if (++triage->salvage->report->copies && versions[at].rank <= op->origin)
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
    return bpt_salvage_records(((bpt_triage *)context)->salvage, sink, sink_context, error);
}

void bpt_triage_release(bpt_triage *triage)
{
    bpt_lost_found_discard(&triage->first_versions);
    bpt_lost_found_discard(&triage->more_versions);
    bpt_builder_close(triage->builder);
    triage->builder = NULL;
}

static bpt_status start(void *context, bpt_error *error)
{
    bpt_triage *triage = context;
    bpt_repair_report *report = triage->salvage->report;
    bpt_triage_release(triage);
    triage->version_count = 0;
    report->kept = report->copies = report->unreadable = report->lost_range_count =
        report->lost_ranges.count = 0;
    memset(report->set_aside, 0, sizeof report->set_aside);
    bpt_list_losses(triage->salvage);
    return triage->output
               ? bpt_builder_open(&triage->builder, triage->output, &triage->blueprint, error)
               : BPT_OK;
}

/* The list of leaves counts against the limit too. */
static uint64_t memory_for_sorting(const bpt_salvage *salvage)
{
    uint64_t limit = salvage->options->memory ? salvage->options->memory : BPT_DEFAULT_MEMORY;
    uint64_t taken =
        salvage->leaves.capacity * sizeof(bpt_leaf) + salvage->image->pages * 3 * sizeof(uint32_t);
    return limit > taken + BPT_MIN_MEMORY ? limit - taken : BPT_MIN_MEMORY;
}

bpt_status bpt_triage_run(bpt_triage *triage, bpt_error *error)
{
    bpt_salvage *salvage = triage->salvage;
    bpt_sort_job job = {produce,
                        true,
                        start,
                        take,
                        triage,
                        memory_for_sorting(salvage),
                        triage->first_versions.beside,
                        salvage->options->change.cancel,
                        0};
    bpt_built built;
    BPT_TRY(bpt_sort(&job, error));
    BPT_TRY(settle_key(triage, error));
    if (salvage->out_of_memory)
        return bpt_fail_memory(error);
    return triage->builder ? bpt_builder_finish(triage->builder, &built, error) : BPT_OK;
}
