/* Points: from the results of the cases and workloads to a score from 0 to 100. */
#ifndef BPTCROSS_SCORE_SCORE_H
#define BPTCROSS_SCORE_SCORE_H

#include "engine/course.h"

#define WORKLOAD_GROUP "workloads"
#define UNCERTAIN_SCORE "most cases could not run, so the score rests on few tests"

enum {
    MOST_GROUPS = 24,
    FULL_SCORE = 1000 /* points are counted in tenths */
};

/* weights.c */
typedef struct {
    bpt_word name;
    uint64_t weight;
    bool is_required; /* its skipped cases count as failed */
} Group;

typedef struct {
    Group groups[MOST_GROUPS];
    size_t count;
    OwnCases own_cases;
    uint64_t hash; /* of those */
} Weights;

/* `path` may be NULL, for the usual ones. They must be freed in any case. */
bpt_status load_weights(const char *path, bpt_text_options options, Weights *weights,
                        bpt_error *error);
void free_weights(Weights *weights);

/* score.c */
typedef struct {
    uint64_t counts[CASE_RESULTS];
    uint64_t points, most; /* `most` is 0 for a group that does not count */
} GroupScore;

typedef struct {
    GroupScore groups[MOST_GROUPS]; /* as in the weights */
    uint64_t points;
    bool is_known;     /* some group counts */
    bool is_uncertain; /* more tests were skipped than judged */
} Score;

void count_result(Score *score, const Weights *weights, const char *group, CaseResult result,
                  uint64_t times);
/* After all results are counted. */
void add_up(Score *score, const Weights *weights);
/* "87" or "87.5". */
bpt_word points_word(uint64_t tenths);
/* "87.5", "87.5?" if it is uncertain, or "-". */
bpt_word score_word(const Score *score);
/* "18.5 of 25; 12 of 44 tests fail". */
bpt_word group_word(const GroupScore *group);
void write_score(Document *document, const Score *score, const Weights *weights);
/* The members `score` and `groups`, into an object that is open and has a member. */
void put_score(bpt_json *json, const Score *score, const Weights *weights);

#endif
