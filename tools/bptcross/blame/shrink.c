/* Making a failing log short. */
#include "bptcross/blame/blame.h"

#include "common/parallel.h"

enum {
    MAX_CANDIDATES = 64
};

/* One way to cut a log: every operation has a rank, and a cut removes a run of ranks. */
typedef enum {
    BY_KEY,
    BY_POSITION,
    BY_FIRST_USE
} OpRanking;

typedef struct {
    Failure *failure;
    Log logs[MAX_CANDIDATES];
    Outcome outcomes[MAX_CANDIDATES];
    bpt_model tried; /* its keys are the hashes of logs that did not show the failure */
} Candidates;

typedef struct {
    int64_t key;
    size_t index;
} KeyUse;

static bool must_stop(const Failure *failure)
{
    return awake_seconds() > failure->deadline || *failure->runner->limits.cancel;
}

static void show_progress(const Failure *failure, const char *doing)
{
    report_progress(failure->runner, "%s: %zu operations, %" PRIu64 " runs", doing,
                    failure->log.count, failure->runs);
}

static bpt_key hash_of(const Log *log)
{
    Text text = {0};
    format_ops(&text, ops_of(log, log->count));
    uint64_t hash = bpt_hash(0, (const uint8_t *)text_of(&text), text.count);
    free(text.items);
    return (bpt_key){hash, 0};
}

/* Different rankings and rounds often cut alike, and the engine is known to be repeatable. */
static bool is_worth_running(const Candidates *candidates, const Log *log)
{
    return log->count < candidates->failure->log.count &&
           !bpt_model_find(&candidates->tried, hash_of(log));
}

static void note_as_tried(Candidates *candidates, const Log *log)
{
    bpt_op entry = {BPT_OP_INSERT, hash_of(log), .origin = 0};
    if (bpt_model_apply(&candidates->tried, &entry, NULL) != BPT_OK)
        cli_need(NULL);
}

static void try_candidate(void *context, size_t index)
{
    Candidates *candidates = context;
    const Failure *failure = candidates->failure;
    const Log *log = &candidates->logs[index];
    candidates->outcomes[index] = try_ops(failure, ops_of(log, log->count));
}

/* Takes the first candidate that still fails, and returns its index, or `count`. */
static size_t adopt_first(Candidates *candidates, size_t count)
{
    Failure *failure = candidates->failure;
    size_t winner = 0;
    run_jobs(&(Jobs){try_candidate, NULL, candidates, count}, count);
    failure->runs += count;
    while (winner < count && !same_failure(&candidates->outcomes[winner], &failure->outcome))
        note_as_tried(candidates, &candidates->logs[winner++]);
    if (winner < count) {
        Log old = failure->log;
        failure->log = candidates->logs[winner];
        failure->outcome = candidates->outcomes[winner];
        candidates->logs[winner] = old;
    }
    show_progress(failure, "shrinking");
    return winner;
}

static int compare_uses(const void *left, const void *right)
{
    const KeyUse *a = left, *b = right;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->index > b->index) - (a->index < b->index);
}

/* Ranks by key keep each insert with its delete. Returns one more than the highest rank. */
static size_t rank_ops(const Log *log, OpRanking ranking, size_t *ranks)
{
    KeyUse *uses = cli_need(calloc(log->count + 1, sizeof *uses));
    size_t keys = 0, first_use = 0;
    for (size_t i = 0; i < log->count; i++)
        uses[i] = (KeyUse){log->items[i].key, i};
    qsort(uses, log->count, sizeof *uses, compare_uses);
    for (size_t i = 0; i < log->count; i++) {
        bool is_new = i == 0 || uses[i].key != uses[i - 1].key;
        keys += is_new;
        first_use = is_new ? uses[i].index : first_use;
        ranks[uses[i].index] = ranking == BY_KEY         ? keys - 1
                               : ranking == BY_FIRST_USE ? first_use
                                                         : uses[i].index;
    }
    free(uses);
    return ranking == BY_KEY ? keys : log->count;
}

static void cut(Log *result, const Log *log, const size_t *ranks, size_t first, size_t width)
{
    result->count = 0;
    for (size_t i = 0; i < log->count; i++)
        if (ranks[i] < first || ranks[i] >= first + width)
            CLI_PUSH(*result, log->items[i]);
}

/* Tries to remove each run of `width` ranks. Returns whether any went. */
static bool remove_chunks(Candidates *candidates, OpRanking ranking, size_t width)
{
    Failure *failure = candidates->failure;
    size_t length = failure->log.count, *ranks = cli_need(calloc(length + 1, sizeof *ranks));
    size_t at_once = bpt_min(threads_for(failure->runner->jobs), MAX_CANDIDATES);
    size_t firsts[MAX_CANDIDATES], total = rank_ops(&failure->log, ranking, ranks);
    for (size_t first = 0; first < total && !must_stop(failure);) {
        size_t count = 0;
        for (; count < at_once && first < total; first += width) {
            cut(&candidates->logs[count], &failure->log, ranks, first, width);
            firsts[count] = first;
            count += is_worth_running(candidates, &candidates->logs[count]);
        }
        size_t winner = count ? adopt_first(candidates, count) : 0;
        if (winner < count) {
            first = firsts[winner];
            total = rank_ops(&failure->log, ranking, ranks);
        }
    }
    free(ranks);
    return failure->log.count < length;
}

/* Finds and reopening rarely matter, and go in one step each. */
static void drop_kind(Candidates *candidates, OpKind kind)
{
    const Log *log = &candidates->failure->log;
    candidates->logs[0].count = 0;
    for (size_t i = 0; i < log->count; i++)
        if (log->items[i].kind != kind || i + 1 == log->count)
            CLI_PUSH(candidates->logs[0], log->items[i]);
    if (is_worth_running(candidates, &candidates->logs[0]) && !must_stop(candidates->failure))
        adopt_first(candidates, 1);
}

void shrink(Failure *failure)
{
    Candidates *candidates = cli_need(calloc(1, sizeof *candidates));
    candidates->failure = failure;
    drop_kind(candidates, OP_FIND);
    drop_kind(candidates, OP_REOPEN);
    for (bool progress = true; progress && !must_stop(failure);) {
        progress = false;
        for (size_t width = (failure->log.count + 1) / 2; width > 0;
             width = bpt_min(width, failure->log.count) / 2)
            for (OpRanking ranking = BY_KEY; ranking <= BY_FIRST_USE && !must_stop(failure);
                 ranking++)
                progress |= (width > 1 || ranking != BY_FIRST_USE) &&
                            remove_chunks(candidates, ranking, width);
    }
    failure->minimal = !must_stop(failure);
    for (size_t i = 0; i < MAX_CANDIDATES; i++)
        free(candidates->logs[i].items);
    bpt_model_free(&candidates->tried);
    free(candidates);
}
