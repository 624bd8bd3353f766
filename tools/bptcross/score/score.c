/* A group's points are its weight times the share of its cases that pass. */
#include "bptcross/score/score.h"

void count_result(Score *score, const Weights *weights, const char *group, CaseResult result,
                  uint64_t times)
{
    for (size_t i = 0; i < weights->count; i++)
        if (strcmp(weights->groups[i].name.text, group) == 0)
            score->groups[i].counts[result] += times;
}

static uint64_t judged_in(const GroupScore *score, const Group *group)
{
    return score->counts[CASE_PASSED] + score->counts[CASE_FAILED] +
           (group->is_required ? score->counts[CASE_SKIPPED] : 0);
}

/* Points are rounded down, so that only a group without a failure has them all. */
void add_up(Score *score, const Weights *weights)
{
    uint64_t total = 0, so_far = 0, given = 0, all_judged = 0, all_tests = 0;
    for (size_t i = 0; i < weights->count; i++) {
        const uint64_t *counts = score->groups[i].counts;
        uint64_t judged = judged_in(&score->groups[i], &weights->groups[i]);
        if (weights->groups[i].weight == 0)
            continue;
        total += judged ? weights->groups[i].weight : 0;
        all_judged += judged;
        all_tests += counts[CASE_PASSED] + counts[CASE_FAILED] + counts[CASE_SKIPPED];
    }
    score->is_uncertain = all_tests > 2 * all_judged;
    score->is_known = total > 0;
    score->points = 0;
    for (size_t i = 0; total > 0 && i < weights->count; i++) {
        GroupScore *group = &score->groups[i];
        uint64_t judged = judged_in(group, &weights->groups[i]);
        so_far += judged ? weights->groups[i].weight : 0;
        group->most = (so_far * FULL_SCORE + total / 2) / total - given;
        group->points = judged ? group->most * group->counts[CASE_PASSED] / judged : 0;
        given += group->most;
        score->points += group->points;
    }
}

bpt_word points_word(uint64_t tenths)
{
    return tenths % 10 ? bpt_wordf("%" PRIu64 ".%" PRIu64, tenths / 10, tenths % 10)
                       : bpt_word_number(tenths / 10);
}

bpt_word score_word(const Score *score)
{
    return score->is_known
               ? bpt_wordf("%s%s", points_word(score->points).text, score->is_uncertain ? "?" : "")
               : bpt_wordf("-");
}

bpt_word group_word(const GroupScore *group)
{
    const uint64_t *counts = group->counts;
    bpt_word word =
        bpt_wordf("%s of %s", points_word(group->points).text, points_word(group->most).text);
    if (counts[CASE_FAILED] > 0)
        bpt_append(word.text, sizeof word.text, "; %" PRIu64 " of %" PRIu64 " tests fail",
                   counts[CASE_FAILED], counts[CASE_FAILED] + counts[CASE_PASSED]);
    else if (group->points < group->most)
        bpt_append(word.text, sizeof word.text, "; %" PRIu64 " required tests are skipped",
                   counts[CASE_SKIPPED]);
    return word;
}

void write_score(Document *document, const Score *score, const Weights *weights)
{
    Strings untested = {0};
    if (!score->is_known)
        return;
    add_line(document, LINE_STRONG, "score: %s of 100%s", points_word(score->points).text,
             score->is_uncertain ? "; " UNCERTAIN_SCORE : "");
    for (size_t i = 0; i < weights->count; i++) {
        const GroupScore *group = &score->groups[i];
        if (group->points < group->most)
            add_line(document, LINE_DETAIL, "%s: %s", weights->groups[i].name.text,
                     group_word(group).text);
        else if (group->most == 0 && group->counts[CASE_SKIPPED] > 0 &&
                 weights->groups[i].weight > 0)
            strings_add(&untested, "%s", weights->groups[i].name.text);
    }
    if (untested.count > 0)
        add_line(document, LINE_DETAIL, "not tested, and not in the score: %s",
                 some_names(&untested, SIZE_MAX).text);
    strings_free(&untested);
}

/* The writer has no call for a fraction. */
static void put_points(bpt_json *json, const char *name, uint64_t tenths)
{
    fprintf(json->out, ", \"%s\": %s", name, points_word(tenths).text);
}

void put_score(bpt_json *json, const Score *score, const Weights *weights)
{
    if (score->is_known)
        put_points(json, "score", score->points);
    else
        bpt_json_string(json, "score", NULL);
    bpt_json_array(json, "groups");
    for (size_t i = 0; i < weights->count; i++) {
        const GroupScore *group = &score->groups[i];
        if (group->counts[CASE_PASSED] + group->counts[CASE_FAILED] + group->counts[CASE_SKIPPED] ==
            0)
            continue;
        bpt_json_object(json, NULL);
        bpt_json_string(json, "name", weights->groups[i].name.text);
        put_points(json, "score", group->points);
        put_points(json, "max_score", group->most);
        bpt_json_number(json, "passed", group->counts[CASE_PASSED]);
        bpt_json_number(json, "failed", group->counts[CASE_FAILED]);
        bpt_json_number(json, "skipped", group->counts[CASE_SKIPPED]);
        bpt_json_end(json);
    }
    bpt_json_end(json);
}
