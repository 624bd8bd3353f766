/* Bisecting a log, from snapshots where that gives the same result. */
#include "bptcross/blame/blame.h"

#include "common/bisect.h"
#include "common/parallel.h"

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

static bpt_status fails_at(void *context, size_t length, bool *fails, bpt_error *error)
{
    Case *inquiry = context;
    *fails = cut_if_failing(inquiry, length);
    return bpt_check_cancel(inquiry->bench->limits.cancel, error);
}

typedef struct {
    const Case *inquiry;
    Snapshot snapshots[2];
    size_t passed; /* which of the two is of the longest run that passed */
} Resumer;

static bpt_status fails_when_resumed(void *context, size_t length, bool *fails, bpt_error *error)
{
    Resumer *resumer = context;
    const Case *inquiry = resumer->inquiry;
    Snapshot *from = &resumer->snapshots[resumer->passed],
             *to = &resumer->snapshots[!resumer->passed];
    tell_step(inquiry->bench, "searching: operations %zu to %zu", from->count, length);
    Outcome outcome = run_trial(
        inquiry->bench, &(Trial){engine_of(inquiry), ops_of(&inquiry->log, length), inquiry->start,
                                 .resume = from->count ? from : NULL, .save = to});
    count_flaw(&outcome, inquiry->flaw);
    *fails = outcome.verdict != PASSED || to->count != length;
    resumer->passed ^= !*fails;
    return bpt_check_cancel(inquiry->bench->limits.cancel, error);
}

/* Each run starts from the files of the last that passed, so together they cost as much as two. */
static size_t guess_from_snapshots(const Case *inquiry)
{
    CliText parent = join_path(inquiry->bench->scratch, "snapshot.XXXXXX");
    Interval lengths = {0, (int64_t)inquiry->log.count};
    if (mkdtemp(parent.text)) {
        Resumer resumer = {
            inquiry, {{join_path(parent.text, "0"), 0}, {join_path(parent.text, "1"), 0}}, 0};
        bisect(&lengths, fails_when_resumed, &resumer, NULL);
        remove_tree(parent.text);
    }
    return (size_t)lengths.bad;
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
    bisect(&(Interval){(int64_t)passes - 1, (int64_t)inquiry->log.count}, fails_at, inquiry, NULL);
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
