/* Parsing one line of an operation log. */
#include "text/command.h"

#include "format/has.h"

#include <strings.h>

static const char *const verbs[] = {
    [BPT_OP_INSERT] = "insert", [BPT_OP_DELETE] = "delete", [BPT_OP_FIND] = "find"};

#define ANY_WORDS UINT32_MAX

/*
 * A letter with other arguments than these is more likely a mistyped insert, as in "s 5 John", or
 * a command that does change records: "r 5" may remove, and "p 5 7" may put.
 */
static const struct {
    const char *name;
    bpt_command_kind kind;
    uint32_t fewest, most; /* numbers after the name */
} commands[] = {
    {"quit", BPT_COMMAND_QUIT},
    {"q", BPT_COMMAND_QUIT},
    {"exit", BPT_COMMAND_QUIT},
    {"open", BPT_COMMAND_OPEN, 0, ANY_WORDS},
    {"o", BPT_COMMAND_OPEN, 0, ANY_WORDS},
    {"scan", BPT_COMMAND_SCAN, 0, ANY_WORDS},
    {"s", BPT_COMMAND_SCAN, 0, 4},
    {"tree", BPT_COMMAND_TREE, 0, ANY_WORDS},
    {"t", BPT_COMMAND_TREE, 0, 1},
    {"check", BPT_COMMAND_CHECK},
    {"c", BPT_COMMAND_CHECK},
    {"reorganize", BPT_COMMAND_REORGANIZE},
    {"r", BPT_COMMAND_REORGANIZE},
    {"help", BPT_COMMAND_HELP},
    {"h", BPT_COMMAND_HELP},
    {"?", BPT_COMMAND_HELP},
    {"c", BPT_COMMAND_HARMLESS, 1, 1},
    {"close", BPT_COMMAND_HARMLESS, 0, ANY_WORDS},
    {"p", BPT_COMMAND_HARMLESS, 0, 1},
    {"print", BPT_COMMAND_HARMLESS, 0, ANY_WORDS},
    {"print_tree", BPT_COMMAND_HARMLESS, 0, 1},
    {"print_leaves", BPT_COMMAND_HARMLESS, 0, 1},
    {"show", BPT_COMMAND_HARMLESS, 0, ANY_WORDS},
    {"l", BPT_COMMAND_HARMLESS},
    {"leaves", BPT_COMMAND_HARMLESS, 0, 1},
    {"r", BPT_COMMAND_HARMLESS, 2, 2},
    {"range", BPT_COMMAND_HARMLESS, 2, 3},
    {"v", BPT_COMMAND_HARMLESS},
    {"flush", BPT_COMMAND_HARMLESS, 0, 1},
    {"sync", BPT_COMMAND_HARMLESS, 0, 1},
};

static bool find_verb(bpt_bytes word, bpt_op *op)
{
    for (bpt_op_kind kind = BPT_OP_INSERT; kind <= BPT_OP_FIND; kind++)
        if (bpt_word_is(word, verbs[kind])) {
            *op = (bpt_op){kind};
            return true;
        }
    return false;
}

bool bpt_is_cut_verb(bpt_bytes word)
{
    for (bpt_op_kind kind = BPT_OP_INSERT; kind <= BPT_OP_FIND; kind++)
        if (word.size > 0 && word.size < strlen(verbs[kind]) &&
            strncasecmp((const char *)word.data, verbs[kind], word.size) == 0)
            return true;
    return false;
}

static bool has_numbers(bpt_bytes rest, uint32_t fewest, uint32_t most)
{
    uint32_t count = 0;
    for (; rest.size > 0; count++) {
        bpt_bytes word = bpt_take_word(&rest);
        if (!bpt_starts_like_number(word) && bpt_span(word, "<>") == 0)
            return false;
    }
    return count >= fewest && count <= most;
}

static bool takes_arguments(size_t index, const bpt_format *format, bpt_bytes rest)
{
    bpt_command_kind kind = commands[index].kind;
    int64_t key = 0;
    if (kind == BPT_COMMAND_OPEN && !commands[index].name[1])
        return !bpt_is_whole_number(bpt_take_word(&rest), &key) || rest.size == 0;
    return commands[index].most == ANY_WORDS ||
           (kind == BPT_COMMAND_SCAN && format && !bpt_key_is_integer(format->key_type)) ||
           has_numbers(rest, commands[index].fewest, commands[index].most);
}

static bpt_bytes file_name(bpt_bytes rest)
{
    while (rest.size > 0 && bpt_is_blank(rest.data[rest.size - 1]))
        rest.size--;
    return rest.size > 0 && rest.data[0] == '"' ? bpt_take_word(&rest) : rest;
}

static bpt_command_kind kind_of(bpt_command *command, const bpt_format *format)
{
    bpt_bytes name = command->name;
    bpt_command_kind kind = BPT_COMMAND_UNKNOWN;
    if (name.size == 0)
        return command->arguments.size ? BPT_COMMAND_UNKNOWN : BPT_COMMAND_NOTHING;
    if (name.data[0] == '#')
        return BPT_COMMAND_COMMENT;
    if (find_verb(name, &command->op))
        return BPT_COMMAND_OPERATION;
    if (bpt_is_fence(name) && command->arguments.size == 0)
        return BPT_COMMAND_NOTHING;
    for (size_t i = 0; i < BPT_COUNT(commands); i++) {
        if (!bpt_is_spelled(name, commands[i].name))
            continue;
        if (takes_arguments(i, format, command->arguments))
            return commands[i].kind;
        if (commands[i].kind != BPT_COMMAND_HARMLESS)
            kind = BPT_COMMAND_MISUSED;
    }
    return kind;
}

void bpt_command_classify(bpt_command *command, const bpt_format *format, bpt_bytes line)
{
    command->name = bpt_take_word(&line);
    command->arguments = line;
    command->kind = kind_of(command, format);
    if (command->kind == BPT_COMMAND_OPEN)
        command->arguments = file_name(line);
}

bpt_status bpt_parse_key_word(const bpt_format *format, bpt_bytes word, bpt_key *key,
                              bpt_error *error)
{
    uint8_t plain[4 * BPT_STRING_KEY_SIZE];
    if (format->key_type == BPT_KEY_STRING && word.size <= sizeof plain) {
        BPT_TRY(bpt_unescape(plain, &word.size, word, error));
        word.data = plain;
    }
    return bpt_key_parse(format->key_type, word, key, error);
}

static bool parse_from_one(bpt_bytes text, int64_t limit, int64_t *number)
{
    return bpt_is_whole_number(text, number) && *number >= 1 && *number <= limit;
}

bpt_status bpt_parse_record_id(bpt_bytes page, bpt_bytes slot, uint8_t *id, bpt_error *error)
{
    int64_t page_number = 0, slot_number = 0;
    if (!parse_from_one(page, UINT32_MAX, &page_number) ||
        !parse_from_one(slot, UINT16_MAX, &slot_number))
        return bpt_fail(
            error, BPT_BAD_INPUT,
            "an index entry needs a page and a slot, both from 1, not \"%s\" and \"%s\"",
            bpt_word_bytes(page, 20).text, bpt_word_bytes(slot, 20).text);
    bpt_record_id_put(id, (uint32_t)page_number, (uint16_t)slot_number);
    return BPT_OK;
}

bpt_status bpt_take_operands(const bpt_format *format, bpt_bytes *rest, bpt_op *op, uint8_t *id,
                             bpt_error *error)
{
    BPT_TRY(bpt_parse_key_word(format, bpt_take_word(rest), &op->key, error));
    if (op->kind != BPT_OP_INSERT)
        return BPT_OK;
    if (bpt_has_record_ids(format)) {
        bpt_bytes page = bpt_take_word(rest);
        op->value = (bpt_bytes){id, BPT_RECORD_ID_SIZE};
        return bpt_parse_record_id(page, bpt_take_word(rest), id, error);
    }
    op->value = *rest;
    *rest = bpt_bytes_from(*rest, rest->size);
    return op->value.size ? BPT_OK
                          : bpt_fail(error, BPT_BAD_INPUT, "insert needs a value after the key");
}

bpt_status bpt_refuse_verb(bpt_bytes verb, bpt_status status, bpt_error *error)
{
    return bpt_fail(error, status, "\"%s\" is not an operation: i, d, f, insert, delete or find",
                    bpt_word_bytes(verb, 20).text);
}

bpt_status bpt_refuse_surplus(const bpt_op *op, bpt_bytes surplus, bpt_error *error)
{
    return bpt_fail(error, BPT_BAD_INPUT, "unexpected \"%s\" at the end of the %s",
                    bpt_word_bytes(surplus, 20).text, verbs[op->kind]);
}

bpt_status bpt_parse_op(const bpt_format *format, bpt_bytes line, bpt_op *op, uint8_t *id,
                        bpt_error *error)
{
    bpt_bytes verb = bpt_take_word(&line);
    if (!find_verb(verb, op))
        return bpt_refuse_verb(verb, BPT_NOT_FOUND, error);
    BPT_TRY(bpt_take_operands(format, &line, op, id, error));
    return line.size ? bpt_refuse_surplus(op, line, error) : BPT_OK;
}
