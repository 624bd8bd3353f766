/* libdb as an engine, and a table as the starting point of a trial. */
#include "bpt/text.h"
#include "bptcross/trial.h"

static bpt_status answer(bpt_table *table, bpt_key key, Run *run, bpt_error *error)
{
    bpt_bytes value = bpt_bytes_of("NOTFOUND");
    bpt_status status = bpt_find(table, key, &value, error);
    cli_need(BPT_RESERVE(run->output, BPT_MAX_RECORD_TEXT) ? run : NULL);
    run->output.count +=
        bpt_record_print((char *)run->output.items + run->output.count,
                         &(bpt_record_style){.format = bpt_table_format(table)}, key, value);
    return status;
}

bpt_status run_reference(const char *path, const bpt_table_options *options, Ops ops, Run *run,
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
            status = answer(table, key, run, error);
        status = status == BPT_DUPLICATE || status == BPT_NOT_FOUND ? BPT_OK : status;
    }
    bpt_table_close(table, NULL);
    return status;
}

static void take_records(void *context, const bpt_visit *visit)
{
    Start *start = context;
    const bpt_node *leaf = &visit->node;
    for (uint32_t i = 0; visit->arrival == BPT_ARRIVED && leaf->is_leaf && i < leaf->count; i++) {
        int64_t key = bpt_key_to_int(leaf->format->key_type, bpt_node_key(leaf, i));
        bpt_op op = {BPT_OP_INSERT, bpt_key_from_int(BPT_KEY_I64, key),
                     bpt_value_text(leaf->format, bpt_node_value(leaf, i)), 0};
        cli_need(bpt_model_apply(&start->records, &op, NULL) == BPT_OK ? start : NULL);
    }
}

bpt_status load_start(const Bench *bench, const char *path, Start *start, bpt_error *error)
{
    bpt_image image;
    bpt_report report = {0};
    *start = (Start){0};
    snprintf(start->path.text, sizeof start->path.text, "%s", path);
    BPT_TRY(bpt_image_open(
        &image, path, &(bpt_image_options){bench->forced, &bench->reference, BPT_INSPECT}, error));
    bpt_status status =
        image.format.base == BPT_BADGER
            ? bpt_fail(error, BPT_INVALID, "%s is a BadgerDB index; engines work on tables", path)
            : bpt_check(&image,
                        &(bpt_check_options){.keep = 1, .on_visit = take_records, .context = start},
                        &report, error);
    const bpt_finding *firsts[BPT_CODE_COUNT];
    if (status == BPT_OK && report.errors && first_findings(&report, firsts))
        status = bpt_fail(error, BPT_DAMAGED, "%s: %s", bpt_problem_of(firsts[0]->code)->name,
                          firsts[0]->message);
    start->format = image.format;
    bpt_report_free(&report);
    bpt_image_close(&image);
    return status;
}
