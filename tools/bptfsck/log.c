/* The log of --ops. It is read once for each type of key, and may be a pipe. */
#include "bpt/text.h"
#include "bptfsck/bptfsck.h"

#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bpt_lines *lines;
static struct {
    bool tried;
    bpt_model model;
    bpt_error error;
} logs[BPT_KEY_STRING + 1];

/* Tables of both key orders can be in one class, so one reading serves both. */
static bpt_status apply(void *context, const bpt_op *op, bpt_error *error)
{
    bpt_key_type type = ((const bpt_format *)context)->key_type;
    bpt_op reordered = *op;
    reordered.key = bpt_key_from_int(BPT_KEY_U64, bpt_key_to_int(BPT_KEY_I64, op->key));
    BPT_TRY(bpt_model_apply(&logs[type].model, op, error));
    return type == BPT_KEY_I64 ? bpt_model_apply(&logs[BPT_KEY_U64].model, &reordered, error)
                               : BPT_OK;
}

static void note_header(void *context, uint64_t line, bpt_bytes text)
{
    (void)context;
    cli_message("took line %" PRIu64 " of the log for a title: \"%s\"", line,
                bpt_word_bytes(text, 60).text);
}

static bpt_status read_log(const Settings *settings, bpt_format *format, bpt_error *error)
{
    BPT_TRY(lines ? bpt_lines_rewind(lines, error)
                  : bpt_lines_open(&lines, settings->ops, settings->encoding, NULL, error));
    return bpt_text_read(lines, format, &(bpt_text_options){.on_header = note_header}, NULL, apply,
                         format, error);
}

const bpt_model *log_model(const Settings *settings, const bpt_format *format, bpt_error *error)
{
    bpt_format reading = format->base == BPT_BADGER ? *format : bpt_format_table(BPT_SLOTTED, 0, 0);
    bpt_error *outcome = &logs[reading.key_type].error;
    pthread_mutex_lock(&lock);
    if (!logs[reading.key_type].tried)
        outcome->status = read_log(settings, &reading, outcome);
    logs[reading.key_type].tried = true;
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
