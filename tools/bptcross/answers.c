/* Comparing an engine's answers with the model's. */
#include "bptcross/trial.h"

/* Takes the next KEY<TAB>VALUE line off `rest`. Other lines are the engine's own chatter. */
static bool next_answer(bpt_bytes *rest, int64_t *key, bpt_bytes *value)
{
    while (rest->size > 0) {
        const uint8_t *end = memchr(rest->data, '\n', rest->size);
        bpt_bytes line = {rest->data, end ? (size_t)(end - rest->data) : rest->size};
        *rest = (bpt_bytes){line.data + line.size + (end != NULL),
                            rest->size - line.size - (end != NULL)};
        line.size -= line.size > 0 && line.data[line.size - 1] == '\r';
        const uint8_t *tab = memchr(line.data, '\t', line.size);
        bpt_key parsed;
        if (tab && bpt_key_parse(BPT_KEY_I64, (bpt_bytes){line.data, (size_t)(tab - line.data)},
                                 &parsed, NULL) == BPT_OK) {
            *key = bpt_key_to_int(BPT_KEY_I64, parsed);
            *value = (bpt_bytes){tab + 1, line.size - (size_t)(tab + 1 - line.data)};
            return true;
        }
    }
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

static bool judge_find(const Op *op, size_t line, bpt_bytes *output, const bpt_model *model,
                       Outcome *outcome)
{
    const bpt_model_entry *entry = bpt_model_find(model, bpt_key_from_int(BPT_KEY_I64, op->key));
    bpt_bytes wanted =
                  entry && entry->live ? bpt_model_value(model, entry) : bpt_bytes_of("NOTFOUND"),
              answer = {0};
    int64_t key = 0;
    bool answered = false;
    while (!answered && next_answer(output, &key, &answer))
        answered = key == op->key;
    if (answered && says(answer, wanted))
        return true;
    snprintf(outcome->reason, sizeof outcome->reason,
             "find %" PRId64 " (line %zu) gave %s instead of %s", op->key, line,
             answered ? bpt_word_bytes(answer, 40).text : "no answer",
             bpt_word_bytes(wanted, 40).text);
    return false;
}

bool judge_answers(Ops ops, bpt_bytes output, bpt_model *model, Outcome *outcome)
{
    bool right = true;
    for (size_t i = 0; i < ops.count; i++) {
        bpt_op op = plain_op(&ops.items[i], i + 1);
        if (ops.items[i].kind == OP_FIND && right)
            right = judge_find(&ops.items[i], i + 1, &output, model, outcome);
        cli_need(bpt_model_apply(model, &op, NULL) == BPT_OK ? model : NULL);
    }
    return right;
}
