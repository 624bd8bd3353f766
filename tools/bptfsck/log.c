/* The log of --ops. It is read once for each type of key, and may be a pipe. */
#include "bpt/text.h"
#include "bptfsck/bptfsck.h"
#include "format/has.h"

#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bpt_lines *lines;
static struct {
    bool tried;
    bpt_model model;
    bpt_error error;
} logs[BPT_KEY_STRING + 1];

static bpt_status apply(void *model, const bpt_op *op, bpt_error *error)
{
    return bpt_model_apply(model, op, error);
}

static void note_header(void *context, uint64_t line, bpt_bytes text)
{
    (void)context;
    cli_message("took line %" PRIu64 " of the log for a title: \"%s\"", line,
                bpt_word_bytes(text, 60).text);
}

static bpt_status read_log(const Settings *settings, const bpt_format *format, bpt_error *error)
{
    bpt_key_type type = format->key_type, twin = type == BPT_KEY_I64 ? BPT_KEY_U64 : BPT_KEY_I64;
    /* Tables of both key orders can be in one class, and one reading must serve both. */
    if (!bpt_has_record_ids(format) && logs[twin].tried) {
        *error = logs[twin].error;
        return error->status == BPT_OK
                   ? bpt_model_copy(&logs[type].model, type, &logs[twin].model, twin, error)
                   : error->status;
    }
    BPT_TRY(lines ? bpt_lines_rewind(lines, error)
                  : bpt_lines_open(&lines, settings->ops, settings->encoding, NULL, error));
    return bpt_text_read(lines, format, &(bpt_text_options){.on_header = note_header}, NULL, apply,
                         &logs[type].model, error);
}

const bpt_model *log_model(const Settings *settings, const bpt_format *format, bpt_error *error)
{
    bpt_error *outcome = &logs[format->key_type].error;
    pthread_mutex_lock(&lock);
    if (!logs[format->key_type].tried)
        outcome->status = read_log(settings, format, outcome);
    logs[format->key_type].tried = true;
    pthread_mutex_unlock(&lock);
    *error = *outcome;
    return outcome->status == BPT_OK ? &logs[format->key_type].model : NULL;
}

void forget_log(void)
{
    for (size_t i = 0; i < BPT_COUNT(logs); i++)
        bpt_model_free(&logs[i].model);
    bpt_lines_close(lines);
    lines = NULL;
}
