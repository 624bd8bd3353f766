/* Both files' records go through one sort, which brings each key's two sides together. */
#include "bpt/compare.h"
#include "bpt/load.h"
#include "detect/deletions.h"
#include "format/has.h"
#include "load/sort.h"

typedef struct {
    bpt_image *images[2];
    const bpt_change_listener *listener;
    uint32_t side;
    bpt_sink sink;
    void *sink_context;
    bpt_status status;
    bpt_error *error;
    bpt_record_change pending;
    uint8_t values[2][BPT_TABLE_PAGE];
} RecordComparison;

static bpt_step feed_leaf(void *context, const bpt_visit *visit)
{
    RecordComparison *comparison = context;
    const bpt_node *leaf = &visit->node;
    bpt_key_type common = comparison->images[0]->format.key_type;
    for (uint32_t i = 0; visit->arrival == BPT_ARRIVED && leaf->is_leaf && i < leaf->count &&
                         comparison->status == BPT_OK;
         i++) {
        bpt_op op = {BPT_OP_INSERT, bpt_node_key(leaf, i),
                     bpt_value_text(leaf->format, bpt_node_record(leaf, i)), comparison->side};
        if (leaf->format->key_type != common)
            op.key = bpt_key_from_int(common, bpt_key_to_int(leaf->format->key_type, op.key));
        if (op.value.data)
            comparison->status = comparison->sink(comparison->sink_context, &op, comparison->error);
    }
    return comparison->status == BPT_OK ? BPT_WALK_INTO : BPT_WALK_STOP;
}

static bpt_status produce(void *context, bpt_sink sink, void *sink_context, bpt_error *error)
{
    RecordComparison *comparison = context;
    comparison->sink = sink;
    comparison->sink_context = sink_context;
    for (comparison->side = 0; comparison->side < 2 && comparison->status == BPT_OK;
         comparison->side++)
        BPT_TRY(bpt_walk(comparison->images[comparison->side], NULL, feed_leaf, comparison, error));
    return comparison->status;
}

static bpt_status settle(void *context, bpt_error *error)
{
    RecordComparison *comparison = context;
    const bpt_bytes *values = comparison->pending.values;
    (void)error;
    if (!values[0].data != !values[1].data || !bpt_bytes_equal(values[0], values[1]))
        comparison->listener->on_record(comparison->listener->context, &comparison->pending);
    comparison->pending = (bpt_record_change){0};
    return BPT_OK;
}

static bpt_status take(void *context, const bpt_op *op, bpt_error *error)
{
    RecordComparison *comparison = context;
    bpt_record_change *pending = &comparison->pending;
    if (!bpt_key_equal(op->key, pending->key))
        settle(comparison, error);
    pending->key = op->key;
    pending->values[op->origin] = (bpt_bytes){
        memcpy(comparison->values[op->origin], op->value.data, op->value.size), op->value.size};
    return BPT_OK;
}

bpt_status bpt_compare_records(bpt_image *first, bpt_image *second,
                               const bpt_change_listener *listener, bpt_error *error)
{
    RecordComparison comparison = {{first, second}, listener, .error = error};
    bool has_index = bpt_has_record_ids(&first->format) || bpt_has_record_ids(&second->format);
    if (has_index && first->format.key_type != second->format.key_type)
        return bpt_fail(error, BPT_INVALID, "%s and %s have different kinds of keys",
                        first->file.path, second->file.path);
    bpt_weigh_deletions(first);
    bpt_weigh_deletions(second);
    uint64_t memory = bpt_sort_memory_for(first->file.size + second->file.size, BPT_DEFAULT_MEMORY);
    BPT_TRY(bpt_sort(&(bpt_sort_job){produce, false, settle, take, &comparison, .memory = memory},
                     error));
    return settle(&comparison, error);
}
