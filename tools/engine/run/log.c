/* Operation logs in memory, and as text. */
#include "bpt/load.h"
#include "engine/run.h"

#define VARIANT_LINE "# for "

static const char *const operators[] = {"", " GT LTE", " GTE LT", " GT LT"}; /* by open ends */

typedef struct {
    Log *log;
    bpt_word *variant;
    bpt_lines *lines;
    uint8_t table;
} LogLoading;

Op sample_insert(int64_t key, uint64_t seed, uint8_t size)
{
    Op op = {key, OP_INSERT, .size = 0};
    op.size = (uint8_t)bpt_sample_value(op.value, key, seed, size);
    return op;
}

bpt_op plain_op(const Op *op, uint64_t line)
{
    return (bpt_op){op->kind > OP_FIND ? BPT_OP_FIND : (bpt_op_kind)op->kind,
                    bpt_key_from_int(BPT_KEY_I64, op->key),
                    {op->value, op->size},
                    line};
}

void apply_ops(bpt_model *model, Ops ops, uint8_t table)
{
    for (size_t i = 0; i < ops.count; i++) {
        bpt_op op = plain_op(&ops.items[i], i + 1);
        if (ops.items[i].table == table)
            cli_need(bpt_model_apply(model, &op, NULL) == BPT_OK ? model : NULL);
    }
}

bool is_in_range(const Op *scan, int64_t key)
{
    return (scan->open_ends & OPEN_LOW ? key > scan->key : key >= scan->key) &&
           (scan->open_ends & OPEN_HIGH ? key < scan->last_key : key <= scan->last_key);
}

bpt_word op_word(const Op *op)
{
    static const char *const verbs[] = {"insert", "delete", "find"};
    const char *place = op->table ? " in the second table" : "";
    if (op->kind == OP_REOPEN)
        return bpt_wordf("close and reopen the table");
    if (op->kind == OP_REORGANIZE)
        return bpt_wordf("reorganize");
    if (op->kind == OP_CALL) {
        const char *name = strstr((const char *)op->value, " from ");
        return bpt_wordf("%s", name ? name + strlen(" from ") : "a special call");
    }
    if (op->kind == OP_SCAN)
        return bpt_wordf("scan from %s%" PRId64 " to %s%" PRId64 "%s",
                         op->open_ends & OPEN_LOW ? "above " : "", op->key,
                         op->open_ends & OPEN_HIGH ? "below " : "", op->last_key, place);
    return bpt_wordf(
        "%s %" PRId64 "%s%s", verbs[op->kind], op->key,
        op->kind == OP_INSERT && op->size ? bpt_wordf(" (%u bytes)", op->size).text : "", place);
}

void format_ops(Text *text, Ops ops)
{
    static const char letters[] = "idf";
    uint8_t table = 0, id[BPT_RECORD_ID_SIZE];
    for (size_t i = 0; i < ops.count; i++) {
        const Op *op = &ops.items[i];
        if (op->table != table)
            text_add(text, "# table %d\n", (table = op->table) + 1);
        if (op->kind == OP_SCAN)
            text_add(text, "# scan %" PRId64 " %" PRId64 "%s\n", op->key, op->last_key,
                     operators[op->open_ends]);
        else if (op->kind == OP_CALL)
            text_add(text, "# call %" PRId64 " %.*s\n", op->key, op->size, (const char *)op->value);
        else if (op->kind == OP_INSERT && op->size == 0) /* into an index */
            text_add(text, "i %" PRId64 " %u %u\n", op->key,
                     bpt_get32(record_id_of(op->key, id).data),
                     bpt_get16(record_id_of(op->key, id).data + 4));
        else if (op->kind > OP_FIND)
            text_add(text, "# %s\n", op->kind == OP_REOPEN ? "reopen" : "reorganize");
        else
            text_add(text, "%c %" PRId64 "%s%.*s\n", letters[op->kind], op->key,
                     op->size ? " " : "", op->size, (const char *)op->value);
    }
}

bpt_status save_ops(const char *path, Ops ops, const char *variant, bpt_error *error)
{
    Text text = {0};
    if (*variant)
        text_add(&text, VARIANT_LINE "%s\n", variant);
    format_ops(&text, ops);
    bpt_status status = write_text(path, &text, error);
    free(text.items);
    return status;
}

static bpt_status take_op(void *context, const bpt_op *op, bpt_error *error)
{
    LogLoading *loading = context;
    Op copy = {bpt_key_to_int(BPT_KEY_I64, op->key), (OpKind)op->kind, (uint8_t)op->value.size,
               .table = loading->table};
    if (op->value.size > sizeof copy.value) {
        bpt_fail(error, BPT_BAD_INPUT, "the value has %zu bytes; no table holds more than %zu",
                 op->value.size, sizeof copy.value);
        return bpt_lines_blame(loading->lines, op->origin, BPT_BAD_INPUT, error);
    }
    if (op->value.size)
        memcpy(copy.value, op->value.data, op->value.size);
    CLI_PUSH(*loading->log, copy);
    return BPT_OK;
}

static void take_comment(void *context, bpt_bytes text)
{
    LogLoading *loading = context;
    Op op = {.table = loading->table};
    bool second = bpt_bytes_equal(text, bpt_bytes_of("# table 2"));
    if (second || bpt_bytes_equal(text, bpt_bytes_of("# table 1")))
        loading->table = second;
    else if (bpt_bytes_equal(text, bpt_bytes_of("# reopen")))
        op.kind = OP_REOPEN;
    else if (bpt_bytes_equal(text, bpt_bytes_of("# reorganize")))
        op.kind = OP_REORGANIZE;
    else if (take_prefix(&text, "# scan ") && take_number(&text, &op.key) &&
             take_prefix(&text, " ") && take_number(&text, &op.last_key))
        op.kind = OP_SCAN;
    else if (take_prefix(&text, "# call ") && take_number(&text, &op.key) &&
             take_prefix(&text, " "))
        op.kind = OP_CALL;
    else if (take_prefix(&text, VARIANT_LINE) && loading->log->count == 0)
        *loading->variant = bpt_word_bytes(text, 80);
    for (uint8_t ends = 0; op.kind == OP_SCAN && ends < BPT_COUNT(operators); ends++)
        op.open_ends = bpt_bytes_equal(text, bpt_bytes_of(operators[ends])) ? ends : op.open_ends;
    if (op.kind == OP_CALL)
        memcpy(op.value, text.data, op.size = (uint8_t)bpt_min(text.size, sizeof op.value - 1));
    if (op.kind > OP_FIND)
        CLI_PUSH(*loading->log, op);
}

bpt_status load_log(const char *path, bpt_text_options options, Log *log, bpt_word *variant,
                    bpt_error *error)
{
    bpt_format format = bpt_format_table(BPT_SLOTTED, 0, 0);
    LogLoading loading = {log, variant, NULL, 0};
    BPT_TRY(bpt_lines_open(&loading.lines, path, options.encoding, NULL, error));
    options.syntax = BPT_SYNTAX_LOG;
    options.on_comment = take_comment;
    options.context = &loading;
    bpt_status status =
        bpt_text_read(loading.lines, &format, &options, NULL, take_op, &loading, error);
    bpt_lines_close(loading.lines);
    return status;
}

static uint32_t needs_of(const Op *op)
{
    static const uint32_t by_kind[] = {[OP_DELETE] = CAN_DELETE,
                                       [OP_SCAN] = CAN_SCAN,
                                       [OP_REORGANIZE] = CAN_REORGANIZE,
                                       [OP_CALL] = IS_INDEX};
    return by_kind[op->kind] | (op->open_ends ? IS_INDEX : 0) |
           (op->table && op->kind != OP_REOPEN ? CAN_OPEN_TWO : 0);
}

/* An index need not cope with a key twice or with deleting an absent one, and its keys are ints. */
static bool fit_to_index(Log *log)
{
    bpt_model keys = {0};
    size_t kept = 0, count = log->count;
    apply_ops(&keys, (Ops){&(Op){FIRST_KEY, OP_INSERT, .size = 0}, 1}, 0);
    for (size_t i = 0; i < count; i++) {
        Op op = log->items[i];
        uint64_t live = keys.live;
        op.size = op.kind == OP_CALL ? op.size : 0;
        apply_ops(&keys, (Ops){&op, 1}, op.table);
        if (op.key == (int32_t)op.key && op.last_key == (int32_t)op.last_key &&
            (op.kind > OP_DELETE || keys.live != live))
            log->items[kept++] = op;
    }
    bpt_model_free(&keys);
    log->count = kept;
    return kept == count;
}

uint32_t fit_log(Log *log, uint32_t abilities)
{
    uint32_t missed = abilities & IS_INDEX && !fit_to_index(log) ? IS_INDEX : 0;
    size_t kept = 0;
    for (size_t i = 0; i < log->count; i++) {
        Op op = log->items[i];
        uint8_t word = 0;
        while (word < op.size && op.value[word] != ' ' && op.value[word] != '\t')
            word++;
        if (word < op.size && op.kind != OP_CALL && !(abilities & CAN_TAKE_BLANKS)) {
            op.size = word;
            missed |= CAN_TAKE_BLANKS;
        }
        missed |= needs_of(&op) & ~abilities;
        if (!(needs_of(&op) & ~abilities) && !(op.kind == OP_FIND && abilities & CANNOT_ANSWER))
            log->items[kept++] = op;
    }
    log->count = kept;
    return missed;
}

Log copy_log(Ops ops)
{
    Log log = {0};
    for (size_t i = 0; i < ops.count; i++)
        CLI_PUSH(log, ops.items[i]);
    return log;
}
