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
    const Failure *failure;
    size_t lengths[MAX_RUNS];
    Outcome outcomes[MAX_RUNS];
} ParallelRuns;

static void run_one(void *context, size_t index)
{
    ParallelRuns *parallel = context;
    parallel->outcomes[index] =
        try_ops(parallel->failure, ops_of(&parallel->failure->log, parallel->lengths[index]));
}

/* Cuts the log to this length if it still fails there. */
static bool cut_if_failing(Failure *failure, size_t length)
{
    Outcome outcome = try_ops(failure, ops_of(&failure->log, length));
    failure->runs++;
    report_progress(failure->runner, "searching: %zu operations, %" PRIu64 " runs",
                    failure->log.count, failure->runs);
    if (outcome.verdict != PASSED) {
        failure->log.count = length;
        failure->outcome = outcome;
    }
    return outcome.verdict != PASSED;
}

static bpt_status fails_at(void *context, size_t length, bool *fails, bpt_error *error)
{
    Failure *failure = context;
    *fails = cut_if_failing(failure, length);
    return bpt_check_cancel(failure->runner->limits.cancel, error);
}

typedef struct {
    const Failure *failure;
    Snapshot snapshots[2];
    size_t passed; /* which of the two is of the longest run that passed */
} Resumer;

static bpt_status fails_when_resumed(void *context, size_t length, bool *fails, bpt_error *error)
{
    Resumer *resumer = context;
    const Failure *failure = resumer->failure;
    Snapshot *from = &resumer->snapshots[resumer->passed],
             *to = &resumer->snapshots[!resumer->passed];
    report_progress(failure->runner, "searching: operations %zu to %zu", from->count, length);
    Outcome outcome = run_trial(
        failure->runner, &(Trial){engine_of(failure), ops_of(&failure->log, length), failure->start,
                                  .resume = from->count ? from : NULL, .save = to});
    count_flaw(&outcome, failure->flaw);
    *fails = outcome.verdict != PASSED || to->count != length;
    resumer->passed ^= !*fails;
    return bpt_check_cancel(failure->runner->limits.cancel, error);
}

/* Each run starts from the files of the last that passed, so together they cost as much as two. */
static size_t guess_from_snapshots(const Failure *failure)
{
    CliText parent = join_path(failure->runner->scratch, "snapshot.XXXXXX");
    Interval lengths = {0, (int64_t)failure->log.count};
    if (mkdtemp(parent.text)) {
        Resumer resumer = {
            failure, {{join_path(parent.text, "0"), 0}, {join_path(parent.text, "1"), 0}}, 0};
        bisect(&lengths, fails_when_resumed, &resumer, NULL);
        remove_tree(parent.text);
    }
    return (size_t)lengths.bad;
}

/* Restarting changes what some engines do, so the guess is checked on the log as it is. */
static size_t try_guess(Failure *failure, size_t guess)
{
    ParallelRuns parallel = {failure, {guess, guess - 1}, {{0}}};
    size_t passes = 0;
    run_jobs(&(Jobs){run_one, NULL, &parallel, failure->runner->jobs}, 2);
    for (size_t i = 0; i < 2; i++) {
        if (parallel.outcomes[i].verdict == PASSED) {
            passes = bpt_max(passes, parallel.lengths[i] + 1);
        } else {
            failure->log.count = parallel.lengths[i];
            failure->outcome = parallel.outcomes[i];
        }
    }
    return passes <= failure->log.count ? passes : 0;
}

void bisect_log(Failure *failure)
{
    size_t passes = 0, noticed = failure->outcome.noticed_at;
    if (noticed > 0 && noticed < failure->log.count)
        cut_if_failing(failure, noticed);
    /* A crash, or a log that has been shrunk, most often ends with the operation already. */
    bool may_be_last = noticed > 0 || failure->log.count < WORTH_SNAPSHOTS;
    if (failure->log.count == 0 ||
        (may_be_last && !cut_if_failing(failure, failure->log.count - 1)))
        return;
    if (failure->log.count >= WORTH_SNAPSHOTS && !failure->is_intermittent)
        passes = try_guess(failure, guess_from_snapshots(failure));
    bisect(&(Interval){(int64_t)passes - 1, (int64_t)failure->log.count}, fails_at, failure, NULL);
}

/* The log must fail twice more, and without its last operation pass twice more. */
void test_repeatability(Failure *failure)
{
    bool hangs = failure->outcome.verdict == TIMED_OUT; /* which makes each run slow */
    size_t runs = hangs ? 1 : MAX_RUNS;
    for (size_t less = 0; less <= bpt_min(failure->log.count, !hangs); less++) {
        size_t length = failure->log.count - less;
        ParallelRuns parallel = {failure, {length, length}, {{0}}};
        run_jobs(&(Jobs){run_one, NULL, &parallel, failure->runner->jobs}, runs);
        for (size_t i = 0; i < runs; i++) {
            failure->is_intermittent |= (less > 0) != (parallel.outcomes[i].verdict == PASSED);
            failure->repeatable &=
                !failure->is_intermittent &&
                (less > 0 || same_failure(&parallel.outcomes[i], &failure->outcome));
        }
    }
}
