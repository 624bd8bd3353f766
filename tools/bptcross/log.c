#include "bptcross/log.h"

#include "bpt/text.h"

#define REOPEN_LINE "# reopen"

typedef struct {
    Log *log;
    bpt_lines *lines;
} Reading;

bpt_op plain_op(const Op *op, uint64_t line)
{
    return (bpt_op){op->kind == OP_REOPEN ? BPT_OP_FIND : (bpt_op_kind)op->kind,
                    bpt_key_from_int(BPT_KEY_I64, op->key),
                    {op->value, op->size},
                    line};
}

bpt_word op_word(const Op *op)
{
    static const char *const verbs[] = {"insert", "delete", "find"};
    if (op->kind == OP_REOPEN)
        return bpt_wordf("close and reopen the table");
    return bpt_wordf("%s %" PRId64 "%s", verbs[op->kind], op->key,
                     op->kind == OP_INSERT ? bpt_wordf(" (%u bytes)", op->size).text : "");
}

void print_ops(FILE *out, Ops ops)
{
    for (size_t i = 0; i < ops.count; i++) {
        const Op *op = &ops.items[i];
        if (op->kind == OP_REOPEN)
            fputs(REOPEN_LINE "\n", out);
        else
            fprintf(out, "%c %" PRId64 "%s%.*s\n", "idf"[op->kind], op -> key,
                    op -> size ? " " : "", op->size, (const char *)op->value);
    }
}

bpt_status save_ops(const char *path, Ops ops, bpt_error *error)
{
    FILE *out = fopen(path, "w");
    if (!out)
        return bpt_fail_errno(error, "cannot create %s", path);
    print_ops(out, ops);
    bool failed = ferror(out);
    return fclose(out) != 0 || failed ? bpt_fail_errno(error, "cannot write %s", path) : BPT_OK;
}

static bpt_status take_op(void *context, const bpt_op *op, bpt_error *error)
{
    Reading *reading = context;
    Op copy = {
        bpt_key_to_int(BPT_KEY_I64, op->key), (OpKind)op->kind, (uint8_t)op->value.size, {0}};
    if (op->value.size > sizeof copy.value) {
        bpt_fail(error, BPT_BAD_INPUT, "the value has %zu bytes; no table holds more than %zu",
                 op->value.size, sizeof copy.value);
        return bpt_lines_blame(reading->lines, op->origin, BPT_BAD_INPUT, error);
    }
    if (op->value.size)
        memcpy(copy.value, op->value.data, op->value.size);
    CLI_PUSH(*reading->log, copy);
    return BPT_OK;
}

static void take_comment(void *context, bpt_bytes text)
{
    if (bpt_bytes_equal(text, bpt_bytes_of(REOPEN_LINE)))
        CLI_PUSH(*((Reading *)context)->log, ((Op){.kind = OP_REOPEN}));
}

bpt_status load_log(const char *path, const char *encoding, Log *log, bpt_error *error)
{
    bpt_format format = bpt_format_table(BPT_SLOTTED, 0, 0);
    Reading reading = {log, NULL};
    BPT_TRY(bpt_lines_open(&reading.lines, path, encoding, NULL, error));
    bpt_text_options options = {BPT_SYNTAX_LOG, .on_comment = take_comment, .context = &reading};
    bpt_status status =
        bpt_text_read(reading.lines, &format, &options, NULL, take_op, &reading, error);
    bpt_lines_close(reading.lines);
    return status;
}
