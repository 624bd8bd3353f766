/* Doing an operation with libdb, and noting what it wrote and did. */
#include "replay/undoable_table.h"

#include "tree/engine.h"

static void note_event(void *context, const bpt_event *event)
{
    Tape *tape = context;
    tape->tally.reshapings += event->kind == BPT_EVENT_SPLIT || event->kind == BPT_EVENT_MERGE;
    if (tape->picture && event->kind != BPT_EVENT_GROWTH) /* that is said once, at the end */
        picture_say(tape->picture, TONE_PLAIN, "%s",
                    bpt_event_word(bpt_table_format(tape->table), event).text);
}

bpt_image *tape_image(Tape *tape)
{
    bpt_image *image = bpt_table_image(tape->table);
    image->pages = bpt_page_total(&image->format, image->file.size);
    return image;
}

static int compare_numbers(const void *left, const void *right)
{
    const uint64_t *a = left, *b = right;
    return (*a > *b) - (*a < *b);
}

static void drop_repeats(Tape *tape)
{
    BPT_SORT(tape->touched, compare_numbers);
    tape->distinct = 0;
    for (size_t i = 0; i < tape->touched.count; i++)
        if (i == 0 || tape->touched.items[i] != tape->touched.items[tape->distinct - 1])
            tape->touched.items[tape->distinct++] = tape->touched.items[i];
    tape->touched.count = tape->distinct;
}

static void touch(void *context, uint64_t page)
{
    const size_t slack = 4096;
    Tape *tape = context;
    if (tape->touched.count > 2 * tape->distinct + slack)
        drop_repeats(tape);
    CLI_PUSH(tape->touched, page);
}

static void keep_written_page(void *context, const bpt_dirty_page *written)
{
    Tape *tape = context;
    uint32_t size = bpt_table_format(tape->table)->page_size;
    if (memcmp(written->before, written->after, size) == 0)
        return;
    rewind_add_page(&tape->rewind, written->page, written->before, written->after, size);
    touch(tape, written->page);
    if (tape->picture)
        picture_note_change(tape->picture, written->page, written->before);
}

bpt_status tape_open(Tape *tape, const char *table, const char *rewind, bpt_table_options options,
                     bpt_error *error)
{
    options.trace = note_event;
    options.context = tape;
    BPT_TRY(bpt_table_open(&tape->table, table, &options, error));
    tape->table->pager.listener = (bpt_write_listener){keep_written_page, tape};
    tape->tally.file_size = bpt_table_image(tape->table)->file.size;
    return rewind_open(&tape->rewind, rewind, error);
}

/* The leaf is the one that the engine came to first; the events say what became of it. */
static void say_outcome(const Tape *tape, const bpt_op *op, bpt_status status, bpt_bytes value)
{
    const bpt_table *table = tape->table;
    Picture *picture = tape->picture;
    bpt_word key = bpt_key_word(table->format->key_type, op->key),
             leaf = table->depth ? bpt_wordf("leaf %" PRIu64, table->steps[table->depth - 1].page)
                                 : bpt_wordf("the table");
    if (status == BPT_DUPLICATE)
        picture_say(picture, TONE_PLAIN, "%s is in %s already; nothing changed", key.text,
                    leaf.text);
    else if (status == BPT_NOT_FOUND)
        picture_say(picture, TONE_PLAIN, "%s is not in %s; nothing changed", key.text, leaf.text);
    else if (op->kind == BPT_OP_FIND)
        picture_say(picture, TONE_PLAIN, "%s is in %s: %s", key.text, leaf.text,
                    bpt_value_word(table->format, value, BPT_FIXED_VALUE).text);
    else if (picture->story.count == 0 && op->kind == BPT_OP_INSERT)
        picture_say(picture, TONE_PLAIN, "%s went into %s, which had room", key.text, leaf.text);
    else if (picture->story.count == 0)
        picture_say(picture, TONE_PLAIN, "%s was deleted from %s", key.text, leaf.text);
}

static void say_refusal(const Tape *tape, const bpt_error *refusal)
{
    const char *path = tape->table->pager.image.file.path, *text = refusal->message;
    bool names_copy = strncmp(text, path, strlen(path)) == 0;
    while (tape->picture->story.count > 0) /* none of it came to pass */
        free(tape->picture->story.items[--tape->picture->story.count].text);
    picture_say(tape->picture, TONE_TROUBLE, "refused, so nothing changed: %s%s",
                names_copy ? "the table" : "", names_copy ? text + strlen(path) : text);
}

bpt_status tape_forward(Tape *tape, const bpt_op *op, Picture *picture, bpt_error *error)
{
    bpt_table *table = tape->table;
    bpt_bytes value = op->value;
    Tally before = tape->tally;
    /* Left to catch up by itself, the engine would detect the format again at every turn. */
    BPT_TRY(tape->was_rewound ? bpt_engine_reread(table, error) : BPT_OK);
    tape->was_rewound = false;
    tape->picture = picture;
    bpt_status status = op->kind == BPT_OP_INSERT   ? bpt_insert(table, op->key, value, error)
                        : op->kind == BPT_OP_DELETE ? bpt_delete(table, op->key, error)
                                                    : bpt_find(table, op->key, &value, error);
    bool refused = status == BPT_INVALID || status == BPT_DAMAGED || status == BPT_BAD_INPUT;
    if (!refused && status != BPT_OK && status != BPT_DUPLICATE && status != BPT_NOT_FOUND)
        return status;
    if (refused)
        tape->tally = (Tally){before.file_size, before.reshapings, before.refusals + 1};
    if (picture && refused)
        say_refusal(tape, error);
    else if (picture)
        say_outcome(tape, op, status, value);
    tape->tally.file_size = table->pager.image.file.size;
    if (picture)
        picture_say_changes(picture, bpt_page_total(table->format, before.file_size),
                            table->pager.image.pages);
    for (uint64_t page = bpt_page_total(table->format, before.file_size);
         page < table->pager.image.pages; page++)
        touch(tape, page);
    tape->step++;
    return rewind_push(&tape->rewind, before, error);
}

bpt_status tape_back(Tape *tape, bpt_error *error)
{
    tape->was_rewound = true;
    tape->step--;
    return rewind_pop(&tape->rewind, bpt_table_image(tape->table), &tape->tally, touch, tape,
                      error);
}

bpt_status tape_update_copy(Tape *tape, bpt_file *copy, bpt_error *error)
{
    bpt_image *image = tape_image(tape);
    uint8_t bytes[BPT_MAX_PAGE];
    drop_repeats(tape);
    for (size_t i = 0; i < tape->touched.count && tape->touched.items[i] < image->pages; i++) {
        uint64_t page = tape->touched.items[i];
        bpt_image_read(image, page, bytes);
        BPT_TRY(bpt_file_write(copy, bpt_page_offset(&image->format, page), bytes,
                               bpt_page_length(&image->format, page), error));
    }
    tape->touched.count = tape->distinct = 0;
    BPT_TRY(bpt_file_status(&image->file, error));
    return copy->size == image->file.size ? BPT_OK : bpt_file_resize(copy, image->file.size, error);
}

void tape_close(Tape *tape)
{
    bpt_table_close(tape->table, NULL);
    rewind_close(&tape->rewind);
    free(tape->touched.items);
}
