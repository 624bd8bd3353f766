/* One line of an operation log. */
#include "format/has.h"
#include "text/syntax.h"

#include <strings.h>

size_t bpt_span(bpt_bytes bytes, const char *accepted)
{
    size_t length = 0;
    while (length < bytes.size && bytes.data[length] && strchr(accepted, bytes.data[length]))
        length++;
    return length;
}

static bpt_bytes without_blanks(bpt_bytes text)
{
    while (text.size > 0 && bpt_is_blank(text.data[0]))
        text = bpt_bytes_from(text, 1);
    return text;
}

bpt_bytes bpt_take_word(bpt_bytes *rest)
{
    bpt_bytes text = without_blanks(*rest), word = {text.data, 0};
    const uint8_t *closing =
        text.size > 1 && text.data[0] == '"' ? memchr(text.data + 1, '"', text.size - 1) : NULL;
    if (closing) {
        word = (bpt_bytes){text.data + 1, (size_t)(closing - text.data) - 1};
        *rest = without_blanks(bpt_bytes_from(text, word.size + 2));
        return word;
    }
    while (word.size < text.size && !bpt_is_blank(text.data[word.size]))
        word.size++;
    *rest = without_blanks(bpt_bytes_from(text, word.size));
    return word;
}

bool bpt_word_is(bpt_bytes word, const char *name)
{
    return (word.size == 1 || word.size == strlen(name)) &&
           strncasecmp((const char *)word.data, name, word.size) == 0;
}

bool bpt_is_idle_command(bpt_bytes line)
{
    static const char *const commands[] = {"open", "quit", "scan", "tree", "check", "help"};
    bpt_bytes word = bpt_take_word(&line);
    for (size_t i = 0; i < BPT_COUNT(commands); i++)
        if (bpt_word_is(word, commands[i]))
            return true;
    return false;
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
    bpt_key key;
    if (bpt_key_parse(BPT_KEY_I64, text, &key, NULL) != BPT_OK)
        return false;
    *number = bpt_key_to_int(BPT_KEY_I64, key);
    return *number >= 1 && *number <= limit;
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

bpt_status bpt_parse_op(const bpt_format *format, bpt_bytes line, bpt_op *op, uint8_t *id,
                        bpt_error *error)
{
    static const char *const verbs[] = {
        [BPT_OP_INSERT] = "insert", [BPT_OP_DELETE] = "delete", [BPT_OP_FIND] = "find"};
    bpt_bytes verb = bpt_take_word(&line);
    *op = (bpt_op){BPT_OP_INSERT};
    while (!bpt_word_is(verb, verbs[op->kind]))
        if (op->kind++ == BPT_OP_FIND)
            return bpt_fail(error, BPT_NOT_FOUND,
                            "\"%s\" is not an operation: i, d, f, insert, delete or find",
                            bpt_word_bytes(verb, 20).text);
    BPT_TRY(bpt_parse_key_word(format, bpt_take_word(&line), &op->key, error));
    if (op->kind == BPT_OP_INSERT && !bpt_has_record_ids(format)) {
        op->value = line;
        return line.size ? BPT_OK
                         : bpt_fail(error, BPT_BAD_INPUT, "insert needs a value after the key");
    }
    if (op->kind == BPT_OP_INSERT) {
        bpt_bytes page = bpt_take_word(&line);
        BPT_TRY(bpt_parse_record_id(page, bpt_take_word(&line), id, error));
        op->value = (bpt_bytes){id, BPT_RECORD_ID_SIZE};
    }
    if (line.size > 0)
        return bpt_fail(error, BPT_BAD_INPUT, "unexpected \"%s\" at the end of the %s",
                        bpt_word_bytes(line, 20).text, verbs[op->kind]);
    return BPT_OK;
}
