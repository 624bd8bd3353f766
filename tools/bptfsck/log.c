/* What --start and the logs of --ops leave. A log is read once for each type of key, and may be a
 * pipe. */
#include "bptfsck/bptfsck.h"
#include "format/has.h"
#include "load/loader.h"

#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bpt_lines **texts;
static bpt_model_source *sources;
static struct {
    bool tried;
    bpt_model model;
    bpt_error error;
} logs[BPT_KEY_STRING + 1];

typedef struct {
    const FsckSettings *settings;
    const bpt_format *format, *start_format;
    bpt_model *model;
    size_t source;
    bool has_operations; /* in this source */
} LogReading;

static bpt_status apply_line(void *context, const bpt_op *op, bpt_error *error)
{
    LogReading *reading = context;
    bpt_op placed = *op;
    reading->has_operations = true;
    placed.origin = BPT_SOURCE_LINE(reading->source, op->origin);
    return bpt_model_apply(reading->model, &placed, error);
}

static bpt_status apply_record(void *context, const bpt_op *op, bpt_error *error)
{
    const LogReading *reading = context;
    bpt_key_type from = reading->start_format->key_type, to = reading->format->key_type;
    bpt_op record = {BPT_OP_INSERT, op->key, bpt_value_text(reading->start_format, op->value), 0};
    if (from != to)
        record.key = bpt_key_from_int(to, bpt_key_to_int(from, op->key));
    return bpt_model_apply(reading->model, &record, error);
}

static bpt_status take_start(LogReading *reading, bpt_image *start, bpt_error *error)
{
    const bpt_format *from = reading->start_format = &start->format, *to = reading->format;
    if ((bpt_has_record_ids(from) || bpt_has_record_ids(to)) && from->key_type != to->key_type)
        return bpt_fail(error, BPT_INVALID, "%s is %s, so it cannot be the start of a %s file",
                        start->file.path, bpt_format_name(from).text, bpt_format_name(to).text);
    BPT_TRY(bpt_require_sound(start, NULL, error));
    return bpt_each_record(start, apply_record, reading, error);
}

static bpt_status read_start(LogReading reading, bpt_error *error)
{
    const FsckSettings *settings = reading.settings;
    bpt_image_options opening = {cli_format(&settings->format), reading.format, BPT_INSPECT};
    bpt_image start = {0};
    bpt_status status = bpt_image_open(&start, settings->start.items[0], &opening, error);
    if (status == BPT_OK)
        status = take_start(&reading, &start, error);
    bpt_image_close(&start);
    return status == BPT_OK ? BPT_OK : bpt_fail_at(error, status, "--start");
}

static void note_header(void *context, uint64_t line, bpt_bytes text)
{
    const LogReading *reading = context;
    cli_message("took line %" PRIu64 " of %s for a title: \"%s\"", line,
                reading->settings->ops.count > 1 ? sources[reading->source].name : "the log",
                bpt_word_bytes(text, 60).text);
}

static bool is_table(const char *path)
{
    bpt_image image = {0};
    bool opens = bpt_image_open(&image, path, &(bpt_image_options){0}, NULL) == BPT_OK;
    bpt_image_close(&image);
    return opens;
}

static bpt_status read_text(LogReading *reading, bpt_word *opened, bpt_error *error)
{
    const char *path = reading->settings->ops.items[reading->source];
    bpt_lines **lines = &texts[reading->source];
    bpt_model_source *source = &sources[reading->source];
    bpt_text_options options = reading->settings->text;
    bpt_syntax syntax = BPT_SYNTAX_AUTO;
    options.on_header = note_header;
    options.context = reading;
    options.opened = opened;
    options.more_follows = reading->source + 1 < reading->settings->ops.count;
    reading->has_operations = false;
    /* Other threads may be using the sources by the time of a second reading. */
    bool is_first = !source->name;
    if (is_first)
        source->name = strcmp(path, "-") == 0 ? "standard input" : path;
    BPT_TRY(*lines ? bpt_lines_rewind(*lines, error)
                   : bpt_lines_open(lines, path, options.encoding, NULL, error));
    bpt_status status =
        bpt_text_read(*lines, reading->format, &options, &syntax, apply_line, reading, error);
    if (is_first)
        source->is_log = syntax == BPT_SYNTAX_LOG;
    if (is_first && status == BPT_OK && !reading->has_operations)
        cli_message("%s holds no operation for the table", source->name);
    if (status != BPT_OK && bpt_lines_can_rewind(*lines) && is_table(path))
        return bpt_fail(error, status,
                        "%s is a table and not a log; to start from its records, use --start",
                        path);
    return status;
}

static bpt_status read_logs(const FsckSettings *settings, const bpt_format *format,
                            bpt_error *error)
{
    bpt_key_type type = format->key_type, twin = type == BPT_KEY_I64 ? BPT_KEY_U64 : BPT_KEY_I64;
    LogReading reading = {settings, format, .model = &logs[type].model};
    bpt_word opened = {""};
    if (!texts) {
        texts = cli_need(calloc(settings->ops.count, sizeof(bpt_lines *)));
        sources = cli_need(calloc(settings->ops.count, sizeof *sources));
    }
    reading.model->sources = sources;
    reading.model->source_count = settings->ops.count;
    /* Tables of both key orders can be in one class, and one reading must serve both. */
    if (!bpt_has_record_ids(format) && logs[twin].tried) {
        *error = logs[twin].error;
        return error->status == BPT_OK
                   ? bpt_model_copy(reading.model, type, &logs[twin].model, twin, error)
                   : error->status;
    }
    if (settings->start.count)
        BPT_TRY(read_start(reading, error));
    for (; reading.source < settings->ops.count; reading.source++)
        BPT_TRY(read_text(&reading, &opened, error));
    return BPT_OK;
}

const bpt_model *log_model(const FsckSettings *settings, const bpt_format *format, bpt_error *error)
{
    bpt_error *outcome = &logs[format->key_type].error;
    pthread_mutex_lock(&lock);
    if (!logs[format->key_type].tried)
        outcome->status = read_logs(settings, format, outcome);
    logs[format->key_type].tried = true;
    pthread_mutex_unlock(&lock);
    *error = *outcome;
    return outcome->status == BPT_OK ? &logs[format->key_type].model : NULL;
}

void forget_log(const FsckSettings *settings)
{
    for (size_t i = 0; i < BPT_COUNT(logs); i++)
        bpt_model_free(&logs[i].model);
    for (size_t i = 0; texts && i < settings->ops.count; i++)
        bpt_lines_close(texts[i]);
    free(texts);
    free(sources);
    texts = NULL;
    sources = NULL;
}
