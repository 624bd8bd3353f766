/* Bisecting a log, from snapshots where that gives the same result. */
#include "bptcross/blame/search.h"

#include "common/parallel.h"
#include "engine/process.h"

enum {
    WORTH_SNAPSHOTS = 1500,
    MAX_RUNS = 2
};

/* A few runs side by side, of the log cut to these lengths. */
typedef struct {
    const Case *inquiry;
    size_t lengths[MAX_RUNS];
    Outcome outcomes[MAX_RUNS];
} Batch;

static void run_one(void *context, size_t index)
{
    Batch *batch = context;
    batch->outcomes[index] =
        try_ops(batch->inquiry, ops_of(&batch->inquiry->log, batch->lengths[index]));
}

static bool is_cancelled(const Case *inquiry)
{
    return *inquiry->bench->limits.cancel;
}

/* Cuts the log to this length if it still fails there. */
static bool cut_if_failing(Case *inquiry, size_t length)
{
    Outcome outcome = try_ops(inquiry, ops_of(&inquiry->log, length));
    inquiry->runs++;
    tell_step(inquiry->bench, "searching: %zu operations, %" PRIu64 " runs", inquiry->log.count,
              inquiry->runs);
    if (outcome.verdict != PASSED) {
        inquiry->log.count = length;
        inquiry->outcome = outcome;
    }
    return outcome.verdict != PASSED;
}

/* Each run goes on from the files of the last one that passed, so all of them cost as much as two.
 */
static size_t guess_from_snapshots(Case *inquiry)
{
    Snapshot snapshots[2] = {{join_path(inquiry->bench->scratch, "snapshot.XXXXXX"), 0}};
    size_t fails = inquiry->log.count, good = 0;
    CliText parent = snapshots[0].folder;
    if (!mkdtemp(parent.text))
        return fails;
    snapshots[0].folder = join_path(parent.text, "0");
    snapshots[1].folder = join_path(parent.text, "1");
    while (snapshots[good].count + 1 < fails && !is_cancelled(inquiry)) {
        size_t length = (snapshots[good].count + fails) / 2;
        Trial trial = {engine_of(inquiry), ops_of(&inquiry->log, length), inquiry->start,
                       .resume = snapshots[good].count ? &snapshots[good] : NULL,
                       .save = &snapshots[!good]};
        Outcome outcome = run_trial(inquiry->bench, &trial);
        count_flaw(&outcome, inquiry->flaw);
        if (outcome.verdict == PASSED && snapshots[!good].count == length)
            good = !good;
        else
            fails = length;
        tell_step(inquiry->bench, "searching: operations %zu to %zu", snapshots[good].count, fails);
    }
    remove_tree(parent.text);
    return fails;
}

/* Restarting changes what some engines do, so the guess is checked on the log as it is. */
static size_t try_guess(Case *inquiry, size_t guess)
{
    Batch batch = {inquiry, {guess, guess - 1}, {{0}}};
    size_t passes = 0;
    run_jobs(&(Jobs){run_one, NULL, &batch, inquiry->bench->jobs}, 2);
    for (size_t i = 0; i < 2; i++) {
        if (batch.outcomes[i].verdict == PASSED) {
            passes = bpt_max(passes, batch.lengths[i] + 1);
        } else {
            inquiry->log.count = batch.lengths[i];
            inquiry->outcome = batch.outcomes[i];
        }
    }
    return passes <= inquiry->log.count ? passes : 0;
}

void find_culprit(Case *inquiry)
{
    size_t passes = 0, noticed = inquiry->outcome.noticed_at;
    if (noticed > 0 && noticed < inquiry->log.count)
        cut_if_failing(inquiry, noticed);
    /* A crash, or a log that has been shrunk, most often ends with the operation already. */
    bool may_be_last = noticed > 0 || inquiry->log.count < WORTH_SNAPSHOTS;
    if (inquiry->log.count == 0 ||
        (may_be_last && !cut_if_failing(inquiry, inquiry->log.count - 1)))
        return;
    if (inquiry->log.count >= WORTH_SNAPSHOTS && !inquiry->is_fitful)
        passes = try_guess(inquiry, guess_from_snapshots(inquiry));
    while (passes < inquiry->log.count && !is_cancelled(inquiry)) {
        size_t length = passes + (inquiry->log.count - passes) / 2;
        if (!cut_if_failing(inquiry, length))
            passes = length + 1;
    }
}

/* The log must fail twice more, and without its last operation pass twice more. */
void test_repeatability(Case *inquiry)
{
    bool hangs = inquiry->outcome.verdict == TIMED_OUT; /* which makes each run slow */
    size_t runs = hangs ? 1 : MAX_RUNS;
    for (size_t less = 0; less <= bpt_min(inquiry->log.count, !hangs); less++) {
        size_t length = inquiry->log.count - less;
        Batch batch = {inquiry, {length, length}, {{0}}};
        run_jobs(&(Jobs){run_one, NULL, &batch, inquiry->bench->jobs}, runs);
        for (size_t i = 0; i < runs; i++) {
            inquiry->is_fitful |= (less > 0) != (batch.outcomes[i].verdict == PASSED);
            inquiry->repeatable &=
                !inquiry->is_fitful &&
                (less > 0 || same_failure(&batch.outcomes[i], &inquiry->outcome));
        }
    }
}
