/* Loading: records from a source go through the sort into the builder. */
#include "bpt/check.h"
#include "format/has.h"
#include "io/watch.h"
#include "load/loader.h"
#include "load/sort.h"
#include "text/notes.h"

#include <stdlib.h>

static bpt_status start(void *context, bpt_error *error)
{
    bpt_loader *loader = context;
    loader->result = (bpt_load_result){.format = loader->spec.format};
    loader->holding = false;
    bpt_builder_close(loader->builder);
    return bpt_builder_open(&loader->builder, &loader->target.staged.file, &loader->spec, error);
}

static bpt_status release_held(bpt_loader *loader, bpt_error *error)
{
    bpt_load_result *result = &loader->result;
    const bpt_load_options *options = loader->options;
    size_t size = loader->held.value.size;
    if (!loader->holding)
        return BPT_OK;
    loader->holding = false;
    if (bpt_has_slots(&result->format) && loader->held.origin != BPT_FROM_TARGET)
        result->odd_sizes += size < BPT_SLOTTED_VALUE_MIN || size > BPT_SLOTTED_VALUE_MAX;
    if (++result->records % BPT_PROGRESS_STRIDE == 0 && options->progress)
        options->progress(options->context, true, result->records);
    return bpt_builder_add(loader->builder, loader->held.key, loader->held.value, error);
}

static bpt_status refuse_duplicate(const bpt_loader *loader, const bpt_op *op, bpt_error *error)
{
    const bpt_text_options none = {0};
    return bpt_fail(error, BPT_DUPLICATE, "key %s is in %s and again in %s%s",
                    bpt_key_word(loader->result.format.key_type, op->key).text,
                    bpt_origin_word(loader, loader->held.origin).text,
                    bpt_origin_word(loader, op->origin).text,
                    bpt_advice(loader->input ? &loader->input->text : &none, "duplicates",
                               "; --duplicates first or last keeps one", ""));
}

/* Everything about one key arrives together, in the order in which it was read. */
static bpt_status fold(void *context, const bpt_op *op, bpt_error *error)
{
    bpt_loader *loader = context;
    bpt_duplicates policy =
        loader->syntax == BPT_SYNTAX_LOG ? BPT_DUPLICATES_KEEP_FIRST : loader->options->duplicates;
    if (!bpt_key_equal(op->key, loader->held.key))
        BPT_TRY(release_held(loader, error));
    if (op->kind == BPT_OP_DELETE) {
        loader->result.deleted += loader->holding;
        loader->holding = false;
        return BPT_OK;
    }
    loader->result.duplicates += loader->holding;
    if (loader->holding && policy != BPT_DUPLICATES_KEEP_LAST)
        return policy == BPT_DUPLICATES_REFUSE ? refuse_duplicate(loader, op, error) : BPT_OK;
    loader->held = *op;
    loader->held.value.data = memcpy(loader->held_value, op->value.data, op->value.size);
    loader->holding = true;
    return BPT_OK;
}

static bpt_status open_existing(bpt_loader *loader, bpt_error *error)
{
    const bpt_load_options *options = loader->options;
    if (options->existing != BPT_EXISTING_APPEND || !loader->target.old.path)
        return BPT_OK;
    if (loader->target.old.size == 0)
        return BPT_OK;
    BPT_TRY(bpt_image_detect(&loader->existing, &loader->target.old,
                             &(bpt_image_options){.format = options->format}, error));
    if (options->format)
        BPT_TRY(bpt_image_confirm(&loader->existing, error));
    return bpt_require_sound(&loader->existing, options->cancel, error);
}

static bpt_format choose_format(const bpt_loader *loader)
{
    const bpt_format *given = loader->options->format,
                     *source = loader->source.file.path ? &loader->source.format : NULL;
    bpt_format format = given ? *given : source ? *source : bpt_format_table(BPT_SLOTTED, 0, 0);
    if (given && source && given->open & BPT_OPEN_KEY_TYPE && bpt_has_record_ids(source) &&
        !bpt_format_index(&format, given->family, source->key_type))
        format = *given;
    return loader->existing.file.path ? loader->existing.format : format;
}

static bpt_status check_conversion(const bpt_loader *loader, bpt_error *error)
{
    const bpt_format *from = &loader->source.format, *to = &loader->spec.format;
    if (loader->input && loader->input->kind == BPT_INPUT_RELATION && !bpt_has_record_ids(to))
        return bpt_fail(error, BPT_INVALID, "a relation can only be loaded into a BadgerDB index");
    if (!loader->source.file.path || (!bpt_has_record_ids(from) && !bpt_has_record_ids(to)) ||
        from->key_type == to->key_type)
        return BPT_OK;
    return bpt_fail(error, BPT_INVALID, "%s is %s, whose records cannot go into %s",
                    loader->source.file.path, bpt_format_name(from).text, bpt_format_name(to).text);
}

static bpt_status make_build_spec(bpt_loader *loader, bpt_error *error)
{
    const bpt_load_options *options = loader->options;
    bpt_build_spec *spec = &loader->spec;
    bpt_image *model = loader->existing.file.path ? &loader->existing : &loader->source;
    if (options->fill > 100 || (options->fill > 0 && options->fill < 10) ||
        options->min_pages > BPT_MAX_PAGES)
        return bpt_fail(error, BPT_INVALID,
                        "the fill factor is 10 to 100, and a file has fewer than 2^32 pages");
    spec->format = choose_format(loader);
    spec->fill = options->fill;
    spec->orders = options->orders;
    spec->will_sync = !options->no_sync;
    spec->min_pages = options->min_pages ? options->min_pages : spec->format.new_file_pages;
    BPT_TRY(check_conversion(loader, error));
    if (model->file.path)
        bpt_spec_inherit(spec, model);
    return bpt_spec_name_relation(spec, &options->index, error);
}

/* A damaged file may hold records that no check finds. */
static bool is_empty_table(bpt_file *file)
{
    bpt_image image = {0};
    bpt_report report = {0};
    bool is_empty =
        bpt_image_detect(&image, file, &(bpt_image_options){0}, NULL) == BPT_OK &&
        bpt_check(&image, &(bpt_check_options){.own_journal = true}, &report, NULL) == BPT_OK &&
        report.records + report.errors == 0;
    bpt_report_free(&report);
    return is_empty;
}

/* A log that deletes all that it inserted did hold records. */
static bpt_status refuse_emptying(bpt_loader *loader, const char *path, bpt_error *error)
{
    bpt_file *old = &loader->target.old;
    if (loader->may_empty || loader->result.records + loader->result.deleted > 0 ||
        loader->options->existing != BPT_EXISTING_REPLACE || !old->path || old->size == 0 ||
        is_empty_table(old))
        return BPT_OK;
    return bpt_fail(
        error, BPT_BAD_INPUT, "the input has no records, so %s is not replaced%s", path,
        bpt_advice(&loader->input->text, "generate", "; for an empty table, use --generate 0", ""));
}

static bpt_status run(bpt_loader *loader, const char *path, bpt_error *error)
{
    const bpt_load_options *options = loader->options;
    BPT_TRY(
        bpt_target_open(&loader->target, path, options->existing != BPT_EXISTING_REFUSE, error));
    BPT_TRY(open_existing(loader, error));
    BPT_TRY(bpt_input_open(loader, error));
    BPT_TRY(make_build_spec(loader, error));
    bpt_sort_job job = {bpt_input_produce,
                        !loader->lines || bpt_lines_can_rewind(loader->lines),
                        start,
                        fold,
                        loader,
                        options->memory,
                        path,
                        options->cancel,
                        0};
    bpt_built built;
    BPT_TRY(bpt_sort(&job, error));
    BPT_TRY(release_held(loader, error));
    BPT_TRY(refuse_emptying(loader, path, error));
    BPT_TRY(bpt_builder_finish(loader->builder, &built, error));
    loader->result.pages = built.pages;
    loader->result.height = built.height;
    loader->result.spilled_runs = job.spilled_runs;
    /* Syncing takes a while, and Ctrl-C during it should still leave the target alone. */
    if (!options->no_sync)
        BPT_TRY(bpt_file_sync(&loader->target.staged.file, error));
    BPT_TRY(bpt_check_cancel(options->cancel, error));
    BPT_TRY(bpt_file_confirm(&loader->source.file, error));
    return bpt_target_publish(&loader->target, !options->no_sync, error);
}

static bpt_status load(const char *path, const bpt_input *input, const bpt_load_options *options,
                       bool may_empty, bpt_load_result *result, bpt_error *error)
{
    const bpt_load_options defaults = {0};
    bpt_loader *loader = calloc(1, sizeof *loader);
    if (!loader)
        return bpt_fail_memory(error);
    loader->input = input;
    loader->may_empty = may_empty;
    loader->options = options ? options : &defaults;
    bpt_status status = run(loader, path, error);
    if (result)
        *result = loader->result;
    bpt_builder_close(loader->builder);
    bpt_lines_close(loader->lines);
    bpt_image_close(&loader->source);
    bpt_target_close(&loader->target);
    free(loader);
    return status;
}

bpt_status bpt_load(const char *path, const bpt_input *input, const bpt_load_options *options,
                    bpt_load_result *result, bpt_error *error)
{
    return load(path, input, options, true, result, error);
}

bpt_status bpt_load_unless_emptying(const char *path, const bpt_input *input,
                                    const bpt_load_options *options, bpt_load_result *result,
                                    bpt_error *error)
{
    return load(path, input, options, !input, result, error);
}
