/* Bringing a load's records in, from whatever its input is, in the target's terms. */
#include "format/has.h"
#include "load/loader.h"

#include <inttypes.h>
#include <sys/stat.h>

/* Every header has a small 64-bit number near its start; no text has three NULs in a row. */
static bool may_be_table(const char *path)
{
    struct stat info;
    bpt_file file;
    uint8_t start[32];
    if (strcmp(path, "-") == 0 || stat(path, &info) != 0 || !S_ISREG(info.st_mode) ||
        info.st_size < 24 || bpt_file_open(&file, path, BPT_INSPECT, NULL) != BPT_OK)
        return false;
    bpt_file_read(&file, 0, start, sizeof start);
    bpt_file_close(&file);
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
    if (input->text.syntax != BPT_SYNTAX_AUTO || !may_be_table(input->path))
        return bpt_lines_open(&loader->lines, input->path, input->text.encoding,
                              loader->options->cancel, error);
    /* To convert a file in place is fine, and then the target's lock already keeps writers out. */
    bool is_target = loader->target.old.path && bpt_same_file(input->path, loader->target.old.path);
    BPT_TRY(bpt_image_open(&loader->source, input->path,
                           &(bpt_image_options){.access = is_target ? BPT_INSPECT : BPT_SHARED},
                           error));
    return bpt_require_sound(&loader->source, loader->options->cancel, error);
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
    return loader->lines
               ? bpt_lines_blame(loader->lines, op->origin, BPT_BAD_INPUT, error)
               : bpt_fail_at(error, BPT_BAD_INPUT, "%s, key %s",
                             bpt_origin_word(loader, op->origin).text,
                             bpt_key_word(loader->blueprint.format.key_type, op->key).text);
}

static bpt_status take_input(void *context, const bpt_op *op, bpt_error *error)
{
    bpt_loader *loader = context;
    const bpt_format *format = &loader->blueprint.format;
    const bpt_load_options *options = loader->options;
    /* An empty fixed value is 120 zeros, which tables do hold and bptdump prints as nothing. */
    bool needs_check =
        op->kind == BPT_OP_INSERT && (op->value.size > 0 || !bpt_has_padded_values(format));
    if (needs_check && bpt_record_validate(format, op->key, op->value, error) != BPT_OK)
        return refuse(loader, op, error);
    if (++loader->result.read % BPT_PROGRESS_STRIDE == 0 && options->progress)
        options->progress(options->context, false, loader->result.read);
    return op->kind == BPT_OP_FIND ? BPT_OK : loader->sink(loader->sink_context, op, error);
}

static bpt_status take_converted(void *context, const bpt_op *op, bpt_error *error)
{
    bpt_loader *loader = context;
    const bpt_format *from = &loader->source.format, *to = &loader->blueprint.format;
    bpt_op converted = *op;
    if (from->key_type != to->key_type)
        converted.key = bpt_key_from_int(to->key_type, bpt_key_to_int(from->key_type, op->key));
    if (from->base != to->base) {
        bpt_bytes whole = bpt_value_unpadded(from, op->value);
        converted.value = loader->input->all_bytes ? whole : bpt_value_text(from, op->value);
        loader->result.dropped_tails += converted.value.size < whole.size;
    }
    return take_input(loader, &converted, error);
}

static bpt_status read_text(bpt_loader *loader, bpt_error *error)
{
    bpt_text_options text = loader->input->text;
    if (loader->read_before) {
        BPT_TRY(bpt_lines_rewind(loader->lines, error));
        text.on_header = NULL;
    }
    loader->read_before = true;
    return bpt_text_read(loader->lines, &loader->blueprint.format, &text, &loader->syntax,
                         take_input, loader, error);
}

bpt_status bpt_input_produce(void *loader, bpt_sink sink, void *sink_context, bpt_error *error)
{
    bpt_loader *self = loader;
    const bpt_input *input = self->input;
    const bpt_format *format = &self->blueprint.format;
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
