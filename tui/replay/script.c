/* Reading a log once, and its operations in any order. */
#include "replay/script.h"

#include <unistd.h>

typedef struct {
    Script *script;
    const bpt_format *format;
    bpt_lines *lines;
} ScriptLoading;

static bpt_status add_op(void *context, const bpt_op *op, bpt_error *error)
{
    ScriptLoading *loading = context;
    Script *script = loading->script;
    if (op->value.size > sizeof script->value) {
        bpt_record_validate(loading->format, op->key, op->value, error);
        return bpt_lines_blame(loading->lines, op->origin, BPT_BAD_INPUT, error);
    }
    if (op->value.size > 0)
        memcpy(script->value, op->value.data, op->value.size);
    script->length++;
    return fwrite(op, sizeof *op, 1, script->file) == 1 &&
                   fwrite(script->value, sizeof script->value, 1, script->file) == 1
               ? BPT_OK
               : bpt_fail_errno(error, "cannot keep a copy of the log");
}

bpt_status script_load(Script *script, const char *path, const char *log, const bpt_format *format,
                       bpt_text_options options, bpt_error *error)
{
    ScriptLoading loading = {script, format, NULL};
    bpt_syntax syntax = BPT_SYNTAX_AUTO;
    *script = (Script){fopen(path, "w+b"), .length = 0};
    if (!script->file)
        return bpt_fail_errno(error, "cannot create %s", path);
    BPT_TRY(bpt_lines_open(&loading.lines, log, options.encoding, NULL, error));
    bpt_status status =
        bpt_text_read(loading.lines, format, &options, &syntax, add_op, &loading, error);
    bpt_lines_close(loading.lines);
    if (status == BPT_OK && fflush(script->file) != 0)
        return bpt_fail_errno(error, "cannot keep a copy of the log");
    return status;
}

bpt_status script_read(Script *script, size_t step, bpt_op *op, bpt_error *error)
{
    const size_t size = sizeof *op + sizeof script->value;
    uint8_t stored[sizeof *op + sizeof script->value];
    if (pread(fileno(script->file), stored, size, (off_t)((step - 1) * size)) != (ssize_t)size)
        return bpt_fail_errno(error, "cannot read the copy of the log");
    memcpy(op, stored, sizeof *op);
    op->value.data = memcpy(script->value, stored + sizeof *op, sizeof script->value);
    return BPT_OK;
}

bpt_word script_op_word(const bpt_format *format, const bpt_op *op, bool in_full)
{
    static const char *const verbs[] = {"insert", "delete", "find"};
    const size_t shown = 12;
    bpt_word word =
        bpt_wordf("%s %s", verbs[op->kind], bpt_key_word(format->key_type, op->key).text);
    if (in_full && op->kind == BPT_OP_INSERT)
        bpt_append(word.text, sizeof word.text, " %s",
                   bpt_value_word(format, op->value, shown).text);
    if (in_full)
        bpt_append(word.text, sizeof word.text, " (line %" PRIu64 ")", op->origin);
    return word;
}

void script_close(Script *script)
{
    if (script->file)
        fclose(script->file);
}
