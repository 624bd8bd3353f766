/* How one run of a log turned out. */
#ifndef BPTCROSS_OUTCOME_H
#define BPTCROSS_OUTCOME_H

#include "bpt/check.h"

typedef enum {
    PASSED,
    BROKEN_BENCH, /* no result: bptcross itself could not go on */
    NOT_STARTED,
    CRASHED,
    TIMED_OUT,
    OVER_LIMIT,
    UNREADABLE,
    DAMAGED,
    WRONG_RECORDS,
    WRONG_ANSWER,
    WRONG_RESULT,
    LEAKED_PAGES,
} Verdict;

/* Faults that lose no record. They are kept apart, or they would hide every worse fault. */
typedef enum {
    FLAW_RESULT,
    FLAW_LEAK,
    FLAW_COUNT
} Flaw;

/* In processor time. Unless it is known from an adapter, there is only the whole process's time. */
typedef struct {
    bool is_known;
    double seconds, reorganize_seconds;
    uint64_t memory; /* at the peak, beyond what the adapter had at the start */
} Usage;

typedef struct {
    Verdict verdict;
    bpt_code code; /* of the first error in the file */
    char reason[640];
    size_t noticed_at; /* the operation that gave a wrong answer or never ended, from 1; or 0 */
    struct {
        size_t noticed_at;
        char reason[256]; /* empty if there is no such flaw */
    } flaws[FLAW_COUNT];

    bool has_format;
    bpt_format format;
    uint64_t records;      /* that can be read in the file */
    uint64_t lost_pages;   /* neither in the tree nor free */
    uint64_t dead_records; /* deleted, but still stored */
    const char *warning;   /* about something that is no failure, or NULL */
    bool has_results;      /* some return value was judged */
    double seconds;
    Usage usage;
} Outcome;

#define LAST_WORDS "; its last words: " /* in a reason */

void conclude(Outcome *outcome, Verdict verdict, const char *format, ...) BPT_PRINTF(3, 4);
const char *verdict_name(Verdict verdict);
/* Makes this flaw the verdict, if there is one and nothing worse. Returns whether it did. */
bool count_flaw(Outcome *outcome, Flaw flaw);
/* The same for the first flaw of any kind. */
bool count_any_flaw(Outcome *outcome);

/* Whether the engine did not get to its end. */
static inline bool has_stopped(const Outcome *outcome)
{
    return outcome->verdict >= CRASHED && outcome->verdict <= OVER_LIMIT;
}

static inline bool same_failure(const Outcome *a, const Outcome *b)
{
    return a->verdict == b->verdict && a->code == b->code;
}

#endif
