/* Learning an engine's format, and the habits that must not be held against it. */
#include "engine/hanyang/hanyang.h"

#include "format/deleted.h"

#include <stdlib.h>

enum {
    PROBE_LENGTH = 100,
    FEW = 12
};

/* Inserts, and finds after reopening. */
static Outcome probe(const Runner *runner, const Engine *engine)
{
    Log log = {0};
    for (int64_t i = 0; i < PROBE_LENGTH; i++) /* out of order, as 37 has no factor in common */
        CLI_PUSH(log, sample_insert(1 + i * 37 % PROBE_LENGTH, 0, 0));
    Outcome outcome = run_trial(runner, &(Trial){engine, ops_of(&log, log.count), .start = NULL});
    if (outcome.verdict == PASSED || outcome.verdict >= UNREADABLE) {
        CLI_PUSH(log, ((Op){.kind = OP_REOPEN}));
        for (int64_t key = 1; key <= PROBE_LENGTH; key++)
            CLI_PUSH(log, ((Op){key, OP_FIND, .size = 0}));
        fit_log(&log, engine->abilities);
        Outcome again = run_trial(runner, &(Trial){engine, ops_of(&log, log.count), .start = NULL});
        again.format = outcome.format;
        again.has_format = outcome.has_format;
        outcome = again;
    }
    free(log.items);
    return outcome;
}

static uint32_t rank_outcome(const Outcome *outcome)
{
    return outcome->verdict == PASSED ? 3
           : outcome->has_format      ? 2
                                      : outcome->verdict >= UNREADABLE;
}

/*
 * The API leaves open how a table is named and closed, and no library is blamed for its reading.
 * The course's last stage takes the table's id from the name DATA1, and no year minds that name.
 */
static Outcome try_conventions(const Runner *runner, Connection *connection)
{
    static const char *const files[] = {"DATA1", "DATA1.db"};
    static const char *const closings[] = {NULL, "close,shutdown", "close"};
    Engine *engine = &connection->engine, candidate = *engine;
    size_t closing_count = connection->builds->plain.has_two_closings ? BPT_COUNT(closings) : 1;
    Outcome best = {NOT_RUN, .reason = ""};
    for (size_t i = 0; i < BPT_COUNT(files) * closing_count && best.verdict != PASSED; i++) {
        if (i >= closing_count && best.verdict != CRASHED && best.verdict != UNREADABLE)
            break;
        candidate.file = bpt_wordf("%s", files[i / closing_count]);
        candidate.closing = closings[i % closing_count];
        Outcome outcome = probe(runner, &candidate);
        if (i == 0 || rank_outcome(&outcome) > rank_outcome(&best)) {
            best = outcome;
            *engine = candidate;
        }
    }
    if (engine->closing)
        strings_add(&connection->warnings, "shutdown_db alone does not leave a sound file, so %s",
                    strstr(engine->closing, "shutdown") ? "close_table is called before it"
                                                        : "close_table is called instead");
    return best;
}

static void learn_format(const Runner *runner, Connection *connection)
{
    Engine *engine = &connection->engine;
    Outcome outcome = connection->builds->plain.program ? try_conventions(runner, connection)
                                                        : probe(runner, engine);
    connection->is_untested = outcome.verdict == NOT_RUN;
    if (outcome.verdict == NOT_STARTED || outcome.verdict == NOT_RUN)
        engine->failure = formatted("%s", outcome.reason);
    engine->has_format = outcome.has_format;
    engine->format = outcome.format;
    engine->has_own_layout = !(engine->abilities & CANNOT_ANSWER) &&
                             outcome.verdict >= UNREADABLE && outcome.noticed_at == 0 &&
                             outcome.records < PROBE_LENGTH / 4;
    if (!engine->has_format && !engine->has_own_layout && !engine->failure &&
        outcome.verdict != TIMED_OUT) { /* one leaf may work */
        Op few[] = {sample_insert(1, 0, 0), sample_insert(2, 0, 0), sample_insert(3, 0, 0)};
        Outcome small = run_trial(runner, &(Trial){engine, {few, BPT_COUNT(few)}, .start = NULL});
        engine->has_format = small.has_format;
        engine->format = small.format;
    }
}

/* Where the flags are known, a wrong one shows at once, and not only in some later find. */
static void learn_flags(const Runner *runner, Engine *engine, Ops ops)
{
    static const uint32_t traits[] = {BPT_TRAIT_DELETED_BITS, BPT_TRAIT_DELETED_BYTES};
    for (size_t i = 0; i < BPT_COUNT(traits) && bpt_may_have_deletion_flags(&engine->format); i++) {
        set_deletion_trait(&engine->format, traits[i]);
        if (run_trial(runner, &(Trial){engine, ops, .start = NULL}).verdict == PASSED)
            return;
    }
    set_deletion_trait(&engine->format, 0);
}

/*
 * An engine flags its deletions if the records stay in the file, and it still knows after
 * reopening that they are gone. Pages that one small leaf leaves unused are there by design.
 */
static void learn_deleting(const Runner *runner, Connection *connection)
{
    static const int64_t deleted[] = {2, 3, 10};
    Engine *engine = &connection->engine;
    Log log = {0};
    for (int64_t key = 1; key <= FEW; key++)
        CLI_PUSH(log, sample_insert(key, 0, 0));
    for (size_t i = 0; i < BPT_COUNT(deleted); i++)
        CLI_PUSH(log, ((Op){deleted[i], OP_DELETE, .size = 0}));
    CLI_PUSH(log, ((Op){.kind = OP_REOPEN}));
    for (int64_t key = 1; key <= FEW; key++)
        CLI_PUSH(log, ((Op){key, OP_FIND, .size = 0}));
    fit_log(&log, engine->abilities);
    set_deletion_trait(&engine->format, 0);
    engine->flags_deletes = true;
    Outcome outcome = run_trial(runner, &(Trial){engine, ops_of(&log, log.count), .start = NULL});
    engine->flags_deletes = outcome.verdict == PASSED && outcome.dead_records > 0;
    engine->spare_pages = outcome.verdict == PASSED ? outcome.lost_pages : 0;
    if (engine->flags_deletes)
        learn_flags(runner, engine, ops_of(&log, log.count));
    if (engine->flags_deletes)
        strings_add(&connection->notes, "it flags deleted records and leaves them in their leaves");
    if (engine->spare_pages)
        strings_add(&connection->warnings,
                    "even in a new table, %s neither in the tree nor on the free list",
                    bpt_word_plural(engine->spare_pages, "page is", "pages are").text);
    free(log.items);
}

void learn_habits(const Runner *runner, Connection *connection)
{
    learn_format(runner, connection);
    if (!connection->engine.failure && connection->engine.has_format)
        learn_deleting(runner, connection);
}
