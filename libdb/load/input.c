/* Bringing a load's records in, from whatever its input is, in the target's terms. */
#include "format/has.h"
#include "load/loader.h"
#include "text/notes.h"
#include "text/words.h"

#include <inttypes.h>
#include <sys/stat.h>

/* Every header has a small 64-bit number near its start; no text has three NULs in a row. */
bool bpt_may_be_table(const char *path)
{
    struct stat info;
    bpt_file file;
    uint8_t start[BPT_PACKED_START];
    if (strcmp(path, "-") == 0 || stat(path, &info) != 0 || !S_ISREG(info.st_mode) ||
        info.st_size < 24 || bpt_file_open(&file, path, BPT_INSPECT, NULL) != BPT_OK)
        return false;
    bpt_file_read(&file, 0, start, sizeof start);
    bpt_file_close(&file);
    /* The reader of text names an archive. A table could start like one, but has whole pages. */
    if (info.st_size % BPT_TABLE_PAGE != 0 &&
        bpt_refuse_packed(path, (bpt_bytes){start, sizeof start}, NULL) != BPT_OK)
        return false;
    bool is_utf32 = bpt_get32(start) == 0xfeff || bpt_get32(start) == 0xfffe0000;
    for (size_t i = 0; i + 3 <= 24; i++)
        if (bpt_all_zero(start + i, 3))
            return !is_utf32 || info.st_size % BPT_TABLE_PAGE == 0;
    return false;
}

bpt_status bpt_input_open(bpt_loader *loader, bpt_error *error)
{
    const bpt_input *input = loader->input;
    if (!input || input->kind != BPT_INPUT_FILE)
        return BPT_OK;
    if (input->text.syntax != BPT_SYNTAX_AUTO || !bpt_may_be_table(input->path))
        return bpt_lines_open(&loader->lines, input->path, input->text.encoding,
                              loader->options->cancel, error);
    /* To convert a file in place is fine, and then the target's lock already keeps writers out. */
    bool is_target = loader->target.old.path && bpt_same_file(input->path, loader->target.old.path);
    BPT_TRY(bpt_image_open(
        &loader->source, input->path,
        &(bpt_image_options){input->format, .access = is_target ? BPT_INSPECT : BPT_SHARED},
        error));
    if (input->format)
        BPT_TRY(bpt_image_confirm(&loader->source, error));
    bpt_status status = bpt_require_sound(&loader->source, loader->options->cancel, error);
    if (status == BPT_INVALID && error)
        bpt_append(error->message, sizeof error->message, "%s",
                   bpt_advice(&input->text, "input-format", ", with --input-format", ""));
    return status;
}

bpt_word bpt_origin_word(const bpt_loader *loader, uint64_t origin)
{
    if (origin == BPT_FROM_TARGET)
        return bpt_wordf("the table");
    if (loader->input->kind == BPT_INPUT_RELATION)
        return bpt_wordf("page %" PRIu64 ", slot %" PRIu64, origin >> 16, origin & UINT16_MAX);
    return bpt_wordf("%s %" PRIu64,
                     loader->lines              ? "line"
                     : loader->source.file.path ? "page"
                                                : "record",
                     origin);
}

static bpt_status take_existing(void *context, const bpt_op *op, bpt_error *error)
{
    bpt_loader *loader = context;
    loader->result.existing++;
    return loader->sink(loader->sink_context,
                        &(bpt_op){op->kind, op->key, op->value, BPT_FROM_TARGET}, error);
}

static bpt_status refuse(const bpt_loader *loader, const bpt_op *op, bpt_error *error)
{
    return loader->lines ? bpt_lines_blame(loader->lines, op->origin, BPT_BAD_INPUT, error)
                         : bpt_fail_at(error, BPT_BAD_INPUT, "%s, key %s",
                                       bpt_origin_word(loader, op->origin).text,
                                       bpt_key_word(loader->spec.format.key_type, op->key).text);
}

static bpt_status take_record(bpt_loader *loader, const bpt_op *op, bpt_error *error)
{
    const bpt_format *format = &loader->spec.format;
    const bpt_load_options *options = loader->options;
    /* An empty fixed value is 120 zeros, which tables do hold and bptdump prints as nothing. */
    bool needs_check =
        op->kind == BPT_OP_INSERT && (op->value.size > 0 || !bpt_has_padded_values(format));
    if (needs_check && bpt_record_validate(format, op->key, op->value, error) != BPT_OK) {
        if (op->value.size == 0 && error)
            bpt_append(error->message, sizeof error->message, ", which this format cannot hold%s",
                       bpt_advice(&loader->input->text, "empty-value",
                                  "; --empty-value TEXT stores TEXT instead, and --drop-empty "
                                  "leaves such records out",
                                  ""));
        return refuse(loader, op, error);
    }
    if (++loader->result.read % BPT_PROGRESS_STRIDE == 0 && options->progress)
        options->progress(options->context, false, loader->result.read);
    return op->kind == BPT_OP_FIND ? BPT_OK : loader->sink(loader->sink_context, op, error);
}

static bpt_status take_input(void *context, const bpt_op *op, bpt_error *error)
{
    bpt_loader *loader = context;
    const bpt_input *input = loader->input;
    if (op->value.size > 0 || op->kind != BPT_OP_INSERT ||
        !(input->empty_value || input->drop_empty))
        return take_record(loader, op, error);
    loader->result.empty_values++;
    if (!input->empty_value)
        return BPT_OK;
    return take_record(
        loader, &(bpt_op){op->kind, op->key, bpt_bytes_of(input->empty_value), op->origin}, error);
}

static bpt_status take_converted(void *context, const bpt_op *op, bpt_error *error)
{
    bpt_loader *loader = context;
    const bpt_format *from = &loader->source.format, *to = &loader->spec.format;
    bpt_op converted = *op;
    if (from->key_type != to->key_type)
        converted.key = bpt_key_from_int(to->key_type, bpt_key_to_int(from->key_type, op->key));
    bpt_bytes whole = bpt_value_unpadded(from, op->value);
    if (from->base != to->base) {
        converted.value = loader->input->all_bytes ? whole : bpt_value_text(from, op->value);
        loader->result.dropped_tails += converted.value.size < whole.size;
    } else if (whole.size == 0) {
        converted.value = whole;
    }
    bpt_status status = take_input(loader, &converted, error);
    if (status == BPT_BAD_INPUT && converted.value.size == 0 && whole.size > 0 && error)
        bpt_append(error->message, sizeof error->message, "; this one has bytes after a NUL%s",
                   bpt_advice(&loader->input->text, "all-bytes", ", which --all-bytes keeps", ""));
    return status;
}

static void pass_header(void *context, uint64_t line, bpt_bytes text)
{
    const bpt_loader *loader = context;
    const bpt_text_options *given = &loader->input->text;
    if (given->on_header && !loader->read_before)
        given->on_header(given->context, line, text);
}

static void pass_comment(void *context, bpt_bytes text)
{
    const bpt_text_options *given = &((const bpt_loader *)context)->input->text;
    if (given->on_comment)
        given->on_comment(given->context, text);
}

/* Text that turns out to be unsorted is read again, and meets the same notes in the same order. */
static void pass_note(void *context, bool is_warning, const char *message)
{
    bpt_loader *loader = context;
    const bpt_text_options *given = &loader->input->text;
    if (++loader->notes_met <= loader->notes_given || !given->on_note)
        return;
    loader->notes_given++;
    given->on_note(given->context, is_warning, message);
}

static bpt_status read_text(bpt_loader *loader, bpt_error *error)
{
    bpt_text_options text = loader->input->text;
    text.on_header = pass_header;
    text.on_comment = pass_comment;
    text.on_note = pass_note;
    text.context = loader;
    loader->notes_met = 0;
    if (loader->read_before)
        BPT_TRY(bpt_lines_rewind(loader->lines, error));
    bpt_status status = bpt_text_read(loader->lines, &loader->spec.format, &text, &loader->syntax,
                                      take_input, loader, error);
    loader->read_before = true;
    return status;
}

bpt_status bpt_input_produce(void *loader, bpt_sink sink, void *sink_context, bpt_error *error)
{
    bpt_loader *self = loader;
    const bpt_input *input = self->input;
    const bpt_format *format = &self->spec.format;
    self->sink = sink;
    self->sink_context = sink_context;
    if (self->existing.file.path)
        BPT_TRY(bpt_each_record(&self->existing, take_existing, self, error));
    if (!input)
        return BPT_OK;
    if (input->kind == BPT_INPUT_GENERATED)
        return bpt_generate(input, format, take_input, self, error);
    if (input->kind == BPT_INPUT_RELATION)
        return bpt_relation_scan(
            &(bpt_relation){input->path, self->options->index.key_offset, format->key_type},
            take_input, self, error);
    return self->lines ? read_text(self, error)
                       : bpt_each_record(&self->source, take_converted, self, error);
}
