/* Opening and closing a table, and the frame around each update. */
#include "detect/deletions.h"
#include "format/has.h"
#include "io/watch.h"
#include "open/open.h"
#include "tree/builder.h"
#include "tree/engine.h"

#include <stdlib.h>
#include <sys/stat.h>

static bpt_status build_empty(bpt_target *target, const bpt_table_options *options,
                              bpt_error *error)
{
    bpt_build_spec spec = {.format = options->format ? *options->format
                                                     : bpt_format_table(BPT_SLOTTED, 0, 0),
                           .orders = options->orders};
    bpt_builder *builder = NULL;
    bpt_built built;
    spec.min_pages = spec.format.new_file_pages;
    BPT_TRY(bpt_spec_name_relation(&spec, &options->index, error));
    bpt_status status = bpt_builder_open(&builder, &target->staged.file, &spec, error);
    if (status == BPT_OK)
        status = bpt_builder_finish(builder, &built, error);
    bpt_builder_close(builder);
    return status == BPT_OK ? bpt_target_publish(target, options->sync, error) : status;
}

static bpt_status create_if_absent(const char *path, const bpt_table_options *options,
                                   bpt_error *error)
{
    struct stat info;
    bool exists = stat(path, &info) == 0;
    if (exists && (!S_ISREG(info.st_mode) || info.st_size > 0))
        return BPT_OK;
    bpt_target target;
    bpt_status status = bpt_target_open(&target, path, exists, error);
    if (status == BPT_OK && target.old.size == 0)
        status = build_empty(&target, options, error);
    bpt_target_close(&target);
    return status == BPT_EXISTS ? BPT_OK : status; /* another program was quicker */
}

static bpt_status check_index(bpt_table *table, const bpt_header *header, bpt_error *error)
{
    const bpt_index_source *wanted = &table->options.index;
    const char *path = table->pager.image.file.path;
    bpt_key_type stored = (bpt_key_type)(BPT_KEY_I32 + header->key_type_code);
    if (table->pager.image.meta_missing || (header->root.state == BPT_LINK_NONE))
        return bpt_engine_damaged(table, table->format->meta_page,
                                  "it is not a meta page with a root", error);
    if (bpt_has(table->format->header.key_type_code) && stored != table->format->key_type)
        return bpt_fail(error, BPT_INVALID, "%s has %s keys, not %s", path,
                        bpt_key_type_name(stored), bpt_key_type_name(table->format->key_type));
    if (wanted->relation && (strcmp(wanted->relation, header->relation) != 0 ||
                             wanted->key_offset != header->attribute_offset))
        return bpt_fail(error, BPT_INVALID, "%s indexes %s at offset %u, not %s at offset %u", path,
                        bpt_word_bytes(bpt_bytes_of(header->relation), 40).text,
                        header->attribute_offset, wanted->relation, wanted->key_offset);
    return BPT_OK;
}

static bpt_status check_header(bpt_table *table, bpt_error *error)
{
    bpt_image *image = &table->pager.image;
    bpt_header header = bpt_image_header(image);
    table->root_unwritten = bpt_root_is_unwritten(image, &header);
    if (bpt_has_meta_page(table->format))
        return check_index(table, &header, error);
    if (header.blank && image->pages > 1)
        return bpt_engine_damaged(table, 0, "the header is all zeros", error);
    return BPT_OK;
}

static bpt_status prepare(bpt_table *table, const char *path, bpt_error *error)
{
    const bpt_table_options *options = &table->options;
    bpt_pager *pager = &table->pager;
    bpt_table_options for_new_file = *options;
    for_new_file.format = options->format ? options->format : table->usual;
    if (options->create && !options->read_only)
        BPT_TRY(create_if_absent(path, &for_new_file, error));
    bpt_image_options image = {options->format, table->usual,
                               options->read_only ? BPT_SHARED : BPT_EXCLUSIVE};
    BPT_TRY(table->raw ? bpt_image_open_raw(&pager->image, path, error)
                       : bpt_image_open(&pager->image, path, &image, error));
    table->format = &pager->image.format;
    pager->pages = pager->image.pages;
    pager->sync = options->sync;
    if (!bpt_pager_fit_cache(pager))
        return bpt_fail_memory(error);
    if (options->format && !options->read_only)
        BPT_TRY(bpt_image_confirm(&pager->image, error));
    bpt_warn_of_deletions(&pager->image);
    BPT_TRY(bpt_rules_init(&table->rules, table->format, options->orders, options->merge, error));
    return check_header(table, error);
}

static bpt_status open_like(bpt_table **table, const char *path, const bpt_table *start,
                            bpt_error *error)
{
    *table = malloc(sizeof **table);
    if (!*table)
        return bpt_fail_memory(error);
    **table = *start;
    bpt_status status = prepare(*table, path, error);
    if (status != BPT_OK) {
        bpt_table_close(*table, NULL);
        *table = NULL;
    }
    return status;
}

bpt_status bpt_table_open(bpt_table **table, const char *path, const bpt_table_options *options,
                          bpt_error *error)
{
    return open_like(table, path,
                     &(bpt_table){.options = options ? *options : (bpt_table_options){0}}, error);
}

bpt_status bpt_table_open_raw(bpt_table **table, const char *path, bpt_error *error)
{
    return open_like(table, path, &(bpt_table){.options = {.create = true}, .raw = true}, error);
}

bpt_status bpt_table_open_usual(bpt_table **table, const char *path, const bpt_format *usual,
                                bpt_error *error)
{
    return open_like(table, path, &(bpt_table){.options = {.create = true}, .usual = usual}, error);
}

bpt_status bpt_table_refuse_index(bpt_table **table, bpt_error *error)
{
    if (!bpt_has_record_ids((*table)->format))
        return BPT_OK;
    bpt_fail(error, BPT_INVALID, "%s is a BadgerDB index; use bpt_table_open",
             (*table)->pager.image.file.path);
    bpt_table_close(*table, NULL);
    *table = NULL;
    return BPT_INVALID;
}

bpt_status bpt_table_close(bpt_table *table, bpt_error *error)
{
    bpt_status status = table ? bpt_pager_close(&table->pager, error) : BPT_OK;
    free(table);
    return status;
}

const bpt_format *bpt_table_format(const bpt_table *table)
{
    return table->format;
}

bpt_image *bpt_table_image(bpt_table *table)
{
    return &table->pager.image;
}

bpt_key bpt_table_key(const bpt_table *table, int64_t number)
{
    return bpt_key_from_number(table->format->key_type, number);
}

static void look_at_root(bpt_table *table)
{
    bpt_header header = bpt_image_header(&table->pager.image);
    table->root_unwritten = bpt_root_is_unwritten(&table->pager.image, &header);
}

bpt_status bpt_engine_reread(bpt_table *table, bpt_error *error)
{
    table->version++;
    BPT_TRY(bpt_pager_reread(&table->pager, error));
    look_at_root(table);
    return BPT_OK;
}

bpt_status bpt_engine_catch_up(bpt_table *table, bpt_error *error)
{
    bpt_pager *pager = &table->pager;
    pager->outdated |= !pager->stuck && bpt_file_confirm(&pager->image.file, NULL) != BPT_OK;
    if (!pager->outdated)
        return BPT_OK;
    if (bpt_overlay_of(&pager->image.file)) /* the journal no longer says what the table holds */
        return bpt_fail_changed(&pager->image.file, error);
    table->version++;
    BPT_TRY(bpt_pager_reread(pager, error));
    BPT_TRY(table->raw ? BPT_OK : bpt_image_confirm(&pager->image, error));
    BPT_TRY(check_header(table, error));
    if (!table->options.format && !table->raw && !bpt_has_deletion_flags(table->format))
        bpt_detect_deletions(&pager->image, NULL);
    pager->outdated = false;
    return BPT_OK;
}

bpt_status bpt_engine_begin(bpt_table *table, bpt_error *error)
{
    if (table->options.read_only)
        return bpt_fail(error, BPT_INVALID, "%s is open for reading only",
                        table->pager.image.file.path);
    BPT_TRY(bpt_engine_catch_up(table, error));
    bpt_pager_begin(&table->pager);
    table->updating = true;
    table->depth = 0;
    return BPT_OK;
}

bpt_status bpt_engine_finish(bpt_table *table, bpt_status status, bpt_error *error)
{
    table->updating = false;
    if (!table->raw && bpt_require_known_deletions(&table->pager.image, error) != BPT_OK)
        status = BPT_INVALID; /* not at the start: the update may be what found the hint */
    BPT_TRY(bpt_pager_finish(&table->pager, status, error));
    table->version++;
    if (table->root_unwritten)
        look_at_root(table);
    return BPT_OK;
}

void bpt_engine_trace(const bpt_table *table, bpt_event event)
{
    if (table->options.trace)
        table->options.trace(table->options.context, &event);
}
