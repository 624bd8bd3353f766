/* Speaking to an engine in its own dialect. */
#include "engine/run.h"

static const struct {
    const char *word;
    uint32_t ability;
} announcements[] = {{"delete", CAN_DELETE},
                     {"tables", CAN_OPEN_TWO},
                     {"scan", CAN_SCAN},
                     {"sizes", WANTS_SIZES},
                     {"reorganize", CAN_REORGANIZE}};

void announce_abilities(Text *out, uint32_t abilities)
{
    for (size_t i = 0, written = 0; i < BPT_COUNT(announcements); i++)
        if (abilities & announcements[i].ability)
            text_add(out, "%s%s", written++ ? " " : "", announcements[i].word);
}

uint32_t announced_abilities(bpt_bytes output)
{
    for (bpt_bytes line; take_line(&output, &line);) {
        if (!take_prefix(&line, "#adapter "))
            continue;
        uint32_t abilities = CAN_TAKE_BLANKS | CAN_ACKNOWLEDGE;
        for (size_t i = 0; i < BPT_COUNT(announcements); i++)
            if (is_among(announcements[i].word, bpt_word_bytes(line, 100).text))
                abilities |= announcements[i].ability;
        return abilities;
    }
    return 0;
}

/* The adapter names the second table by the same rule. */
bpt_word engine_file(const Engine *engine, uint8_t table)
{
    bpt_word name = *engine->file.text ? engine->file : bpt_wordf(USUAL_FILE);
    if (table == 0)
        return name;
    return starts_with(name.text, "DATA1") ? bpt_wordf("DATA2%s", name.text + strlen("DATA1"))
                                           : bpt_wordf("%s2", name.text);
}

void format_session(const Engine *engine, Ops ops, Text *input)
{
    static const char *const verbs[] = {"insert", "delete", "find"};
    const Dialect *dialect = &engine->dialect;
    if (dialect->open)
        text_add(input, "%s %s\n", dialect->open, engine_file(engine, 0).text);
    if (!dialect->long_verbs)
        format_ops(input, ops);
    for (size_t i = 0; dialect->long_verbs && i < ops.count; i++) {
        const Op *op = &ops.items[i];
        if (op->kind <= OP_FIND)
            text_add(input, "%s %" PRId64 "%s%.*s\n", verbs[op->kind], op->key, op->size ? " " : "",
                     op->size, (const char *)op->value);
    }
    text_add(input, "%s", dialect->quit ? dialect->quit : "");
}

bpt_bytes after_prompts(bpt_bytes line)
{
    while (take_prefix(&line, ">") || take_prefix(&line, " "))
        continue;
    return line;
}

/* Up to the pattern's value. The key is not compared: a program may print it cut to an int. */
static bool take_pattern(const char *pattern, bpt_bytes *line)
{
    for (const char *at = pattern; *at && *at != *VALUE_MARK; at++) {
        int64_t key = 0;
        while (*at == *KEY_MARK && take_prefix(line, " "))
            continue;
        if (*at == *KEY_MARK ? !take_number(line, &key) : !take_prefix(line, (char[]){*at, '\0'}))
            return false;
    }
    return true;
}

static bool matches(const char *pattern, bpt_bytes line, bpt_bytes *value)
{
    const char *mark = strchr(pattern, *VALUE_MARK);
    if (!take_pattern(pattern, &line))
        return false;
    for (size_t size = bpt_min(line.size, BPT_TABLE_PAGE); mark && size > 0; size--) {
        bpt_bytes tail = {line.data + size, line.size - size};
        if (take_pattern(mark + 1, &tail) && tail.size == 0) {
            *value = (bpt_bytes){line.data, size};
            return true;
        }
    }
    return !mark && line.size == 0;
}

static bool next_answer(const Dialect *dialect, bpt_bytes *rest, bpt_bytes *value)
{
    for (bpt_bytes line; take_line(rest, &line);) {
        line = after_prompts(line);
        *value = bpt_bytes_of("NOTFOUND");
        if (line.size > 0 && (matches(dialect->absent.text, line, value) ||
                              matches(dialect->found.text, line, value)))
            return true;
    }
    return false;
}

void translate_answers(const Dialect *dialect, Ops ops, Text *output)
{
    if (!*dialect->found.text)
        return;
    Text plain = {0};
    bpt_bytes rest = bytes_of_text(output), value;
    for (size_t i = 0; i < ops.count; i++) {
        if (ops.items[i].kind != OP_FIND || !next_answer(dialect, &rest, &value))
            continue;
        text_add(&plain, "%" PRId64 "\t", ops.items[i].key);
        text_add_bytes(&plain, value.data, value.size);
        text_add(&plain, "\n");
    }
    free(output->items);
    *output = plain;
}
