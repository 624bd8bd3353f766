/* Doing an operation with libdb, and noting what it wrote and did. */
#include "replay/undoable_table.h"

#include "tree/engine.h"

static void note_event(void *context, const bpt_event *event)
{
    UndoableTable *undoable = context;
    undoable->totals.splits_and_merges +=
        event->kind == BPT_EVENT_SPLIT || event->kind == BPT_EVENT_MERGE;
    if (undoable->view && event->kind != BPT_EVENT_GROWTH) /* that is said once, at the end */
        step_view_say(undoable->view, TONE_PLAIN, "%s",
                      bpt_event_word(bpt_table_format(undoable->table), event).text);
}

bpt_image *undoable_image(UndoableTable *undoable)
{
    bpt_image *image = bpt_table_image(undoable->table);
    image->pages = bpt_page_total(&image->format, image->file.size);
    return image;
}

static int compare_numbers(const void *left, const void *right)
{
    const uint64_t *a = left, *b = right;
    return (*a > *b) - (*a < *b);
}

static void drop_repeats(UndoableTable *undoable)
{
    BPT_SORT(undoable->touched, compare_numbers);
    undoable->distinct = 0;
    for (size_t i = 0; i < undoable->touched.count; i++)
        if (i == 0 || undoable->touched.items[i] != undoable->touched.items[undoable->distinct - 1])
            undoable->touched.items[undoable->distinct++] = undoable->touched.items[i];
    undoable->touched.count = undoable->distinct;
}

static void touch(void *context, uint64_t page)
{
    const size_t slack = 4096;
    UndoableTable *undoable = context;
    if (undoable->touched.count > 2 * undoable->distinct + slack)
        drop_repeats(undoable);
    CLI_PUSH(undoable->touched, page);
}

static void keep_written_page(void *context, const bpt_dirty_page *written)
{
    UndoableTable *undoable = context;
    uint32_t size = bpt_table_format(undoable->table)->page_size;
    if (memcmp(written->before, written->after, size) == 0)
        return;
    rewind_add_page(&undoable->rewind, written->page, written->before, written->after, size);
    touch(undoable, written->page);
    if (undoable->view)
        step_view_note_change(undoable->view, written->page, written->before);
}

bpt_status undoable_open(UndoableTable *undoable, const char *table, const char *rewind,
                         bpt_table_options options, bpt_error *error)
{
    options.trace = note_event;
    options.context = undoable;
    BPT_TRY(bpt_table_open(&undoable->table, table, &options, error));
    undoable->table->pager.listener = (bpt_write_listener){keep_written_page, undoable};
    undoable->totals.file_size = bpt_table_image(undoable->table)->file.size;
    return rewind_open(&undoable->rewind, rewind, error);
}

/* The leaf is the one that the engine came to first; the events say what became of it. */
static void say_outcome(const UndoableTable *undoable, const bpt_op *op, bpt_status status,
                        bpt_bytes value)
{
    const bpt_table *table = undoable->table;
    StepView *view = undoable->view;
    bpt_word key = bpt_key_word(table->format->key_type, op->key),
             leaf = table->depth ? bpt_wordf("leaf %" PRIu64, table->steps[table->depth - 1].page)
                                 : bpt_wordf("the table");
    if (status == BPT_DUPLICATE)
        step_view_say(view, TONE_PLAIN, "%s is in %s already; nothing changed", key.text,
                      leaf.text);
    else if (status == BPT_NOT_FOUND)
        step_view_say(view, TONE_PLAIN, "%s is not in %s; nothing changed", key.text, leaf.text);
    else if (op->kind == BPT_OP_FIND)
        step_view_say(view, TONE_PLAIN, "%s is in %s: %s", key.text, leaf.text,
                      bpt_value_word(table->format, value, BPT_FIXED_VALUE).text);
    else if (view->story.count == 0 && op->kind == BPT_OP_INSERT)
        step_view_say(view, TONE_PLAIN, "%s went into %s, which had room", key.text, leaf.text);
    else if (view->story.count == 0)
        step_view_say(view, TONE_PLAIN, "%s was deleted from %s", key.text, leaf.text);
}

static void say_refusal(const UndoableTable *undoable, const bpt_error *refusal)
{
    const char *path = undoable->table->pager.image.file.path, *text = refusal->message;
    bool names_copy = strncmp(text, path, strlen(path)) == 0;
    while (undoable->view->story.count > 0) /* none of it came to pass */
        free(undoable->view->story.items[--undoable->view->story.count].text);
    step_view_say(undoable->view, TONE_TROUBLE, "refused, so nothing changed: %s%s",
                  names_copy ? "the table" : "", names_copy ? text + strlen(path) : text);
}

bpt_status undoable_apply(UndoableTable *undoable, const bpt_op *op, StepView *view,
                          bpt_error *error)
{
    bpt_table *table = undoable->table;
    bpt_bytes value = op->value;
    StepTotals before = undoable->totals;
    /* Left to catch up by itself, the engine would detect the format again at every turn. */
    BPT_TRY(undoable->was_rewound ? bpt_engine_reread(table, error) : BPT_OK);
    undoable->was_rewound = false;
    undoable->view = view;
    bpt_status status = op->kind == BPT_OP_INSERT   ? bpt_insert(table, op->key, value, error)
                        : op->kind == BPT_OP_DELETE ? bpt_delete(table, op->key, error)
                                                    : bpt_find(table, op->key, &value, error);
    bool refused = status == BPT_INVALID || status == BPT_DAMAGED || status == BPT_BAD_INPUT;
    if (!refused && status != BPT_OK && status != BPT_DUPLICATE && status != BPT_NOT_FOUND)
        return status;
    if (refused)
        undoable->totals =
            (StepTotals){before.file_size, before.splits_and_merges, before.refusals + 1};
    if (view && refused)
        say_refusal(undoable, error);
    else if (view)
        say_outcome(undoable, op, status, value);
    undoable->totals.file_size = table->pager.image.file.size;
    if (view)
        step_view_say_changes(view, bpt_page_total(table->format, before.file_size),
                              table->pager.image.pages);
    for (uint64_t page = bpt_page_total(table->format, before.file_size);
         page < table->pager.image.pages; page++)
        touch(undoable, page);
    undoable->step++;
    return rewind_push(&undoable->rewind, before, error);
}

bpt_status undoable_undo(UndoableTable *undoable, bpt_error *error)
{
    undoable->was_rewound = true;
    undoable->step--;
    return rewind_pop(&undoable->rewind, bpt_table_image(undoable->table), &undoable->totals, touch,
                      undoable, error);
}

bpt_status undoable_update_copy(UndoableTable *undoable, bpt_file *copy, bpt_error *error)
{
    bpt_image *image = undoable_image(undoable);
    uint8_t bytes[BPT_MAX_PAGE];
    drop_repeats(undoable);
    for (size_t i = 0; i < undoable->touched.count && undoable->touched.items[i] < image->pages;
         i++) {
        uint64_t page = undoable->touched.items[i];
        bpt_image_read(image, page, bytes);
        BPT_TRY(bpt_file_write(copy, bpt_page_offset(&image->format, page), bytes,
                               bpt_page_length(&image->format, page), error));
    }
    undoable->touched.count = undoable->distinct = 0;
    BPT_TRY(bpt_file_status(&image->file, error));
    return copy->size == image->file.size ? BPT_OK : bpt_file_resize(copy, image->file.size, error);
}

void undoable_close(UndoableTable *undoable)
{
    bpt_table_close(undoable->table, NULL);
    rewind_close(&undoable->rewind);
    free(undoable->touched.items);
}
