/* What is no failure, since projects and years differ in it, and every line that breaks a buffer
 * rule. */
#include "engine/badger/badger.h"

#include "engine/trace.h"

typedef BPT_VEC(RuleBreak) RuleBreaks;

/* Frees the log. */
static Outcome try_log(const Runner *runner, const Engine *engine, Log log, RuleBreaks *breaks)
{
    Run run = {0};
    Outcome outcome = run_trial(runner, &(Trial){engine, ops_of(&log, log.count), .run = &run});
    RuleBreak one;
    for (bpt_bytes rest = bytes_of_text(&run.output), line; breaks && take_line(&rest, &line);)
        if ((take_prefix(&line, "#rule ") || take_prefix(&line, "#advice ")) &&
            read_rule_break(line, &one) && breaks->count < 100)
            CLI_PUSH(*breaks, one);
    free_run(&run);
    free(log.items);
    return outcome;
}

static Log small_tree(void)
{
    Log log = {0};
    add_keys(&log, OP_INSERT, 40, ASCENDING, 0);
    return log;
}

static void try_special_calls(const Runner *runner, const Engine *engine, Strings *notes)
{
    Log log = small_tree();
    CLI_PUSH(log, ((Op){FIRST_KEY, OP_FIND, .size = 0}));
    CLI_PUSH(log, ((Op){.kind = OP_REOPEN}));
    Outcome usual = try_log(runner, engine, log, NULL);
    for (SpecialCall call = EMPTY_RANGE;
         call < (usual.verdict == PASSED ? SPECIAL_CALLS : OTHER_KEY_TYPE); call++) {
        log = small_tree();
        CLI_PUSH(log, special_call(call));
        Outcome outcome = try_log(runner, engine, log, NULL);
        if (outcome.last_break.rule && call >= SECOND_SCAN && !usual.first_break.rule)
            strings_add(notes, "after %s, %s", name_of_call(call), outcome.last_break.text.text);
        else if (outcome.verdict == WRONG_ANSWER)
            strings_add(notes, "%s", outcome.reason);
        else if (has_stopped(&outcome) && call >= SECOND_SCAN)
            strings_add(notes, "%s stops the program", name_of_call(call));
    }
}

static void list_rule_breaks(const Runner *runner, Connection *connection, const Engine *engine)
{
    RuleBreaks breaks = {0};
    Symbols symbols = {0};
    Log log = {0};
    Strings seen = {0};
    add_keys(&log, OP_INSERT, 400, SHUFFLED, 1);
    add_lookups(&log, 1);
    CLI_PUSH(log, ((Op){.kind = OP_REOPEN}));
    try_log(runner, engine, log, &breaks);
    for (size_t i = 0; i < breaks.count; i++)
        want_symbol(&symbols, breaks.items[i].code);
    if (breaks.count > 0)
        look_up_symbols(runner, &connection->builds[engine->builds].plain, &symbols, NULL);
    for (size_t i = 0; i < breaks.count && seen.count < 8; i++) {
        const SourceLocation *place = place_of(&symbols, breaks.items[i].code);
        size_t known = seen.count;
        if (place)
            strings_add(&seen, "%s %u", location_text(place).text, breaks.items[i].rule);
        if (seen.count > known)
            strings_add(&connection->warnings, "%s:%u: in %s, %s", place->file, place->line,
                        place->function.text, breaks.items[i].text.text);
    }
    strings_free(&seen);
    free_symbols(&symbols);
    free(breaks.items);
}

void compare_with_badger_rules(const Runner *runner, Connection *connection)
{
    const Engine *engine =
        connection->variants[0].failure ? &connection->engine : &connection->variants[0];
    try_special_calls(runner, engine, &connection->notes);
    list_rule_breaks(runner, connection, engine);
}
