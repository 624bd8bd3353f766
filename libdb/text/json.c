/* Writing JSON. */
#include "bpt/json.h"

#include "bpt/format.h"

#include <inttypes.h>

static void put_string(FILE *out, const uint8_t *text, size_t size)
{
    size_t plain = 0;
    fputc('"', out);
    for (size_t at = 0, length = 0; at < size; at += bpt_max(length, 1)) {
        uint8_t byte = text[at];
        length = bpt_utf8_length(text + at, size - at);
        bool is_c1 = length == 2 && byte == 0xc2 && text[at + 1] < 0xa0;
        if (length && !is_c1 && byte >= ' ' && byte != '"' && byte != '\\' && byte != 0x7f)
            continue;
        fwrite(text + plain, 1, at - plain, out);
        plain = at + bpt_max(length, 1);
        if (byte == '"' || byte == '\\')
            fprintf(out, "\\%c", byte);
        else
            fprintf(out, length ? "\\u%04x" : "\\\\x%02x", is_c1 ? text[at + 1] : byte);
    }
    fwrite(text + plain, 1, size - plain, out);
    fputc('"', out);
}

static void start_member(bpt_json *json, const char *name)
{
    if (json->needs_comma)
        fputs(", ", json->out);
    json->needs_comma = true;
    if (name) {
        put_string(json->out, (const uint8_t *)name, strlen(name));
        fputs(": ", json->out);
    }
}

static void open_nested(bpt_json *json, const char *name, const char *brackets)
{
    start_member(json, name);
    fputc(brackets[0], json->out);
    json->closers[json->depth++ % sizeof json->closers] = brackets[1];
    json->needs_comma = false;
}

void bpt_json_object(bpt_json *json, const char *name)
{
    open_nested(json, name, "{}");
}

void bpt_json_array(bpt_json *json, const char *name)
{
    open_nested(json, name, "[]");
}

void bpt_json_end(bpt_json *json)
{
    fputc(json->closers[--json->depth % sizeof json->closers], json->out);
    json->needs_comma = json->depth > 0;
    if (json->depth == 0)
        fputc('\n', json->out);
}

void bpt_json_string(bpt_json *json, const char *name, const char *text)
{
    start_member(json, name);
    if (text)
        put_string(json->out, (const uint8_t *)text, strlen(text));
    else
        fputs("null", json->out);
}

void bpt_json_bytes(bpt_json *json, const char *name, bpt_bytes bytes)
{
    char escaped[4 * BPT_MAX_PAGE];
    bytes.size = bpt_min(bytes.size, BPT_MAX_PAGE);
    start_member(json, name);
    put_string(json->out, (const uint8_t *)escaped, bpt_escape(escaped, bytes));
}

void bpt_json_number(bpt_json *json, const char *name, uint64_t number)
{
    start_member(json, name);
    fprintf(json->out, "%" PRIu64, number);
}

void bpt_json_bool(bpt_json *json, const char *name, bool value)
{
    start_member(json, name);
    fputs(value ? "true" : "false", json->out);
}

void bpt_json_key(bpt_json *json, const char *name, bpt_key_type type, bpt_key key)
{
    bpt_json_string(json, name, bpt_key_word(type, key).text);
}

void bpt_json_range(bpt_json *json, const char *name, bpt_key_type type, const bpt_range *range)
{
    bpt_bound low = range->low, high = range->high;
    bpt_json_object(json, name);
    bpt_json_string(json, "low",
                    low.kind == BPT_UNBOUNDED ? NULL : bpt_key_word(type, low.key).text);
    bpt_json_bool(json, "low_included", low.kind == BPT_CLOSED);
    bpt_json_string(json, "high",
                    high.kind == BPT_UNBOUNDED ? NULL : bpt_key_word(type, high.key).text);
    bpt_json_bool(json, "high_included", high.kind == BPT_CLOSED);
    bpt_json_end(json);
}

void bpt_json_finding(bpt_json *json, const bpt_finding *finding)
{
    const bpt_problem *problem = bpt_problem_of(finding->code);
    bpt_json_object(json, NULL);
    bpt_json_string(json, "code", problem->name);
    bpt_json_string(json, "severity", bpt_severity_name(problem->severity));
    bpt_json_number(json, "page", finding->page);
    if (finding->slot >= 0)
        bpt_json_number(json, "slot", (uint64_t)finding->slot);
    if (finding->byte >= 0)
        bpt_json_number(json, "byte", (uint64_t)finding->byte);
    bpt_json_string(json, "expected", *finding->expected.text ? finding->expected.text : NULL);
    bpt_json_string(json, "found", *finding->found.text ? finding->found.text : NULL);
    bpt_json_string(json, "message", finding->message);
    bpt_json_string(json, "cause", problem->cause);
    bpt_json_end(json);
}
