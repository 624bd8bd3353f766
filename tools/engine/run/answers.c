/* Comparing an engine's answers and return values with the model's. */
#include "engine/run.h"

/* Takes the next KEY<TAB>VALUE line off `rest`. Other lines are the engine's own chatter. */
static bool next_answer(bpt_bytes *rest, int64_t *key, bpt_bytes *value)
{
    while (take_line(rest, value))
        if (take_number(value, key) && take_prefix(value, "\t"))
            return true;
    return false;
}

/* bptsh escapes its values and students' engines do not; both are right. */
static bool says(bpt_bytes answer, bpt_bytes wanted)
{
    uint8_t plain[4 * BPT_TABLE_PAGE];
    size_t size = 0;
    return bpt_bytes_equal(answer, wanted) ||
           (answer.size <= sizeof plain && bpt_unescape(plain, &size, answer, NULL) == BPT_OK &&
            bpt_bytes_equal((bpt_bytes){plain, size}, wanted));
}

static const bpt_model_entry *live_entry(const bpt_model *model, int64_t key)
{
    const bpt_model_entry *entry = bpt_model_find(model, bpt_key_from_int(BPT_KEY_I64, key));
    return entry && entry->live ? entry : NULL;
}

static void judge_find(const Op *op, size_t line, bpt_bytes *output, const bpt_model *model,
                       Outcome *outcome)
{
    const bpt_model_entry *entry = live_entry(model, op->key);
    bpt_bytes wanted = entry ? bpt_model_value(model, entry) : bpt_bytes_of("NOTFOUND"),
              answer = {0};
    int64_t key = 0;
    bool answered = false;
    while (!answered && next_answer(output, &key, &answer))
        answered = key == op->key;
    if (answered && says(answer, wanted))
        return;
    bpt_word given = answered
                         ? (answer.size ? bpt_word_bytes(answer, 40) : bpt_wordf("an empty value"))
                         : bpt_wordf("no answer");
    bool look_alike = strcmp(given.text, bpt_word_bytes(wanted, 40).text) == 0;
    conclude(outcome, WRONG_ANSWER, "%s (line %zu) gave %s instead of %s%s", op_word(op).text, line,
             given.text, wanted.size ? bpt_word_bytes(wanted, 40).text : "its entry",
             look_alike ? bpt_wordf(": they differ further on (%zu bytes instead of %zu)",
                                    answer.size, wanted.size)
                              .text
                        : "");
}

static size_t count_in_range(const bpt_model *model, const Op *scan)
{
    size_t count = 0;
    for (size_t i = 0; i < model->capacity; i++) {
        int64_t key = bpt_key_to_int(BPT_KEY_I64, model->entries[i].key);
        count += model->entries[i].live && is_in_range(scan, key);
    }
    return count;
}

static void judge_scan(const Op *op, size_t line, bpt_bytes *output, const bpt_model *model,
                       Outcome *outcome)
{
    size_t count = 0, wanted = count_in_range(model, op);
    int64_t key = 0;
    bpt_bytes value;
    for (int64_t previous = 0; next_answer(output, &key, &value); previous = key, count++) {
        const bpt_model_entry *entry = live_entry(model, key);
        const char *fault = !entry                         ? "which is not in the table"
                            : !is_in_range(op, key)        ? "which is outside the range"
                            : count > 0 && key <= previous ? "out of order"
                            : says(value, bpt_model_value(model, entry)) ? NULL
                                                                         : "with a wrong value";
        if (fault) {
            conclude(outcome, WRONG_ANSWER, "%s (line %zu) gave key %" PRId64 ", %s",
                     op_word(op).text, line, key, fault);
            return;
        }
    }
    if (count != wanted)
        conclude(outcome, WRONG_ANSWER, "%s (line %zu) gave %s instead of %zu", op_word(op).text,
                 line, bpt_word_plural(count, "record", "records").text, wanted);
}

static void judge_call(const Op *op, size_t line, bpt_bytes *output, const bpt_model *model,
                       Outcome *outcome)
{
    const char *wanted = (const char *)op->value;
    (void)line, (void)model;
    for (bpt_bytes answer; take_line(output, &answer);)
        if (take_prefix(&answer, "#wrong "))
            conclude(outcome, WRONG_ANSWER, "%s should throw %.*s, but %s", op_word(op).text,
                     (int32_t)bpt_min(strcspn(wanted, " "), op->size), wanted,
                     bpt_word_bytes(answer, 80).text);
}

static void judge_result(const Op *op, size_t line, int64_t result, const bpt_model *model,
                         Outcome *outcome)
{
    bool should_succeed = (live_entry(model, op->key) != NULL) == (op->kind == OP_DELETE);
    outcome->has_results = true;
    if (should_succeed == (result == 0) || *outcome->flaws[FLAW_RESULT].reason)
        return;
    outcome->flaws[FLAW_RESULT].noticed_at = line;
    snprintf(outcome->flaws[FLAW_RESULT].reason, sizeof outcome->flaws[FLAW_RESULT].reason,
             "%.80s (line %zu) returned %" PRId64 ", which means %s", op_word(op).text, line,
             result,
             should_succeed          ? "failure; it should succeed and return 0"
             : op->kind == OP_INSERT ? "success, but the key was in the table already"
                                     : "success, but the key was not in the table");
}

/* Takes one operation's lines off `rest`. `result` is what follows on its last line. */
static bool take_operation(bpt_bytes *rest, bpt_bytes *lines, bpt_bytes *result)
{
    for (*lines = (bpt_bytes){rest->data, 0}; take_line(rest, result);) {
        if (take_prefix(result, DONE_LINE))
            return true;
        lines->size = (size_t)(rest->data - lines->data);
    }
    return false;
}

bool read_rule_break(bpt_bytes line, RuleBreak *out)
{
    int64_t rule = 0, code = 0, caller = 0;
    bool is_whole = take_number(&line, &rule) && take_prefix(&line, " ") &&
                    take_number(&line, &code) && take_prefix(&line, " ") &&
                    take_number(&line, &caller) && take_prefix(&line, " ");
    *out = (RuleBreak){is_whole ? (uint32_t)rule : 0, code, caller, bpt_word_bytes(line, 120)};
    return is_whole;
}

void find_rule_breaks(Ops ops, bpt_bytes output, Outcome *outcome)
{
    size_t left = 0; /* of the operations that are acknowledged */
    RuleBreak one;
    for (size_t i = 0; i < ops.count; i++)
        left += ops.items[i].kind != OP_REOPEN || i + 1 == ops.count;
    for (bpt_bytes line; take_line(&output, &line);) {
        left -= left > 0 && take_prefix(&line, DONE_LINE);
        if (!take_prefix(&line, "#rule ") || !read_rule_break(line, &one))
            continue;
        outcome->first_break = outcome->first_break.rule ? outcome->first_break : one;
        outcome->last_break = outcome->last_break.rule || left > 1 ? outcome->last_break : one;
    }
    snprintf(outcome->flaws[FLAW_RULE].reason, sizeof outcome->flaws[FLAW_RULE].reason, "%s",
             outcome->first_break.text.text);
}

Usage usage_of(const Run *run)
{
    Usage usage = {false, 0, 0, 0};
    int64_t calls = 0, reorganizing = 0, kib = 0;
    for (bpt_bytes rest = bytes_of_text(&run->output), line; take_line(&rest, &line);)
        if (take_prefix(&line, "#usage ") && take_number(&line, &calls) &&
            take_prefix(&line, " ") && take_number(&line, &reorganizing) &&
            take_prefix(&line, " ") && take_number(&line, &kib))
            usage = (Usage){true, usage.seconds + (double)calls / 1e9,
                            usage.reorganize_seconds + (double)reorganizing / 1e9,
                            bpt_max(usage.memory, kib > 0 ? (uint64_t)kib << 10 : 0)};
    return usage.is_known ? usage : (Usage){false, run->processor_seconds, 0, 0};
}

size_t count_done(bpt_bytes output)
{
    size_t count = 0;
    for (bpt_bytes lines, result; take_operation(&output, &lines, &result);)
        count++;
    return count;
}

void judge_answers(Ops ops, size_t first, bpt_bytes output, bool acknowledged, bpt_model *models,
                   Outcome *outcome)
{
    for (size_t i = 0; i < ops.count; i++) {
        const Op *op = &ops.items[i];
        bpt_model *model = &models[op->table];
        bpt_bytes own = {0}, rest_of_line = {0};
        int64_t result = 0;
        if (i >= first && acknowledged && op->kind != OP_REOPEN &&
            take_operation(&output, &own, &rest_of_line) && op->kind <= OP_DELETE &&
            take_prefix(&rest_of_line, " ") && take_number(&rest_of_line, &result))
            judge_result(op, i + 1, result, model, outcome);
        if (i >= first && outcome->verdict == PASSED &&
            (op->kind == OP_FIND || op->kind == OP_SCAN || op->kind == OP_CALL)) {
            (op->kind == OP_FIND ? judge_find
             : op->kind == OP_SCAN
                 ? judge_scan
                 : judge_call)(op, i + 1, acknowledged ? &own : &output, model, outcome);
            outcome->noticed_at = outcome->verdict == PASSED ? 0 : i + 1;
        }
        bpt_op plain = plain_op(op, i + 1);
        cli_need(bpt_model_apply(model, &plain, NULL) == BPT_OK ? model : NULL);
    }
}
