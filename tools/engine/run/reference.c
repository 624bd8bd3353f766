/* libdb as an engine, and a table as the starting point of a trial. */

#include "common/show.h"
#include "engine/run.h"

static bpt_status answer(bpt_table *table, bpt_key key, Text *output, bpt_error *error)
{
    bpt_bytes value = bpt_bytes_of("NOTFOUND");
    bpt_status status = bpt_find(table, key, &value, error);
    char line[BPT_MAX_RECORD_TEXT];
    bpt_record_style style = {.format = bpt_table_format(table)};
    text_add_bytes(output, line, bpt_record_print(line, &style, key, value));
    return status;
}

bpt_status run_reference(const char *path, const bpt_table_options *options, Ops ops, Text *output,
                         bpt_error *error)
{
    bpt_table *table = NULL;
    bpt_status status = bpt_table_open(&table, path, options, error);
    for (size_t i = 0; i < ops.count && status == BPT_OK; i++) {
        const Op *op = &ops.items[i];
        bpt_key key = bpt_table_key(table, op->key);
        if (op->kind == OP_INSERT)
            status = bpt_insert(table, key, (bpt_bytes){op->value, op->size}, error);
        else if (op->kind == OP_DELETE)
            status = bpt_delete(table, key, error);
        else if (op->kind == OP_FIND)
            status = answer(table, key, output, error);
        status = status == BPT_DUPLICATE || status == BPT_NOT_FOUND ? BPT_OK : status;
    }
    bpt_table_close(table, NULL);
    return status;
}

bpt_format writable_format(const bpt_format *detected)
{
    bpt_format format = *detected;
    format.open = 0;
    return format;
}

static void take_records(void *context, const bpt_visit *visit)
{
    add_leaf_records(&((StartTable *)context)->records, visit);
}

bpt_status load_start(const Runner *runner, const char *path, const bpt_format *likely,
                      StartTable *start, bpt_error *error)
{
    bpt_image image;
    bpt_report report = {0};
    *start = (StartTable){0};
    snprintf(start->path.text, sizeof start->path.text, "%s", path);
    BPT_TRY(bpt_image_open(&image, path, &(bpt_image_options){runner->forced, likely, BPT_INSPECT},
                           error));
    bpt_status status =
        bpt_has_record_ids(&image.format)
            ? bpt_fail(error, BPT_INVALID, "%s is a BadgerDB index; engines work on tables", path)
            : bpt_check(&image,
                        &(bpt_check_options){.keep = 1, .on_visit = take_records, .context = start},
                        &report, error);
    const bpt_finding *firsts[BPT_CODE_COUNT];
    if (status == BPT_OK && report.errors && first_findings(&report, firsts))
        status = bpt_fail(error, BPT_DAMAGED, "%s: %s", bpt_problem_of(firsts[0]->code)->name,
                          firsts[0]->message);
    start->format = image.format;
    start->lost_pages = status == BPT_OK ? count_lost_pages(&image, &report) : 0;
    bpt_report_free(&report);
    bpt_image_close(&image);
    return status;
}

void discard_start(StartTable *start)
{
    if (*start->path.text)
        remove(start->path.text);
    bpt_model_free(&start->records);
}
