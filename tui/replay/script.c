/* Reading a log once, and its operations in any order. */
#include "replay/script.h"

#include <unistd.h>

typedef struct {
    Script *script;
    const bpt_format *format;
    bpt_lines *lines;
} Loading;

static bpt_status add_op(void *context, const bpt_op *op, bpt_error *error)
{
    Loading *loading = context;
    ScriptOp kept = {op->key, op->origin, op->kind, (uint32_t)op->value.size, {0}};
    if (op->value.size > sizeof kept.value) {
        bpt_record_validate(loading->format, op->key, op->value, error);
        return bpt_lines_blame(loading->lines, op->origin, BPT_BAD_INPUT, error);
    }
    if (op->value.size > 0)
        memcpy(kept.value, op->value.data, op->value.size);
    loading->script->length++;
    return fwrite(&kept, sizeof kept, 1, loading->script->file) == 1
               ? BPT_OK
               : bpt_fail_errno(error, "cannot keep a copy of the log");
}

bpt_status script_load(Script *script, const char *path, const char *log, const bpt_format *format,
                       bpt_text_options options, bpt_error *error)
{
    Loading loading = {script, format, NULL};
    bpt_syntax syntax = BPT_SYNTAX_AUTO;
    *script = (Script){fopen(path, "w+b"), 0};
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

bpt_status script_read(const Script *script, size_t step, ScriptOp *op, bpt_error *error)
{
    off_t offset = (off_t)((step - 1) * sizeof *op);
    return pread(fileno(script->file), op, sizeof *op, offset) == (ssize_t)sizeof *op
               ? BPT_OK
               : bpt_fail_errno(error, "cannot read the copy of the log");
}

bpt_word script_op_word(const bpt_format *format, const ScriptOp *op, bool in_full)
{
    static const char *const verbs[] = {"insert", "delete", "find"};
    const size_t shown = 12;
    bpt_word word =
        bpt_wordf("%s %s", verbs[op->kind], bpt_key_word(format->key_type, op->key).text);
    if (in_full && op->kind == BPT_OP_INSERT)
        bpt_append(word.text, sizeof word.text, " %s",
                   bpt_value_word(format, (bpt_bytes){op->value, op->size}, shown).text);
    if (in_full)
        bpt_append(word.text, sizeof word.text, " (line %" PRIu64 ")", op->line);
    return word;
}

void script_close(Script *script)
{
    if (script->file)
        fclose(script->file);
}
