/*
 * Engines with one planted bug each: `planted BUG[:FORMAT] FILE < LOG`. libdb does the work, and
 * the bug then spoils the file or the process, as a student's mistake would have.
 */
#include "bpt/table.h"
#include "bpt/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

static const char *bug;
static bpt_table *table;
static BPT_VEC(bpt_event) events;

static bool has_bug(const char *name)
{
    return strncmp(bug, name, strcspn(bug, ":")) == 0;
}

static void note_event(void *context, const bpt_event *event)
{
    (void)context;
    if (!BPT_PUSH(events, *event))
        abort();
}

static void set_sibling(uint64_t page, uint64_t sibling)
{
    uint8_t bytes[BPT_MAX_PAGE];
    const bpt_format *format = bpt_table_format(table);
    bpt_page_read(table, page, bytes, NULL);
    bpt_spot_put(format->sibling, bytes, sibling * format->pointer_unit);
    bpt_page_write(table, page, bytes, NULL);
}

static void misbehave(void)
{
    if (has_bug("crash"))
        raise(SIGABRT);
    while (has_bug("hang"))
        pause();
    while (has_bug("flood"))
        puts("debug: splitting, splitting, splitting, splitting, splitting, splitting, splitting");
    if (has_bug("far") && pwrite(bpt_table_image(table)->file.fd, "x", 1, (off_t)1 << 40) < 0)
        exit(1);
}

static void spoil(bpt_event event)
{
    bool splits_leaf = event.kind == BPT_EVENT_SPLIT && event.is_leaf;
    if (event.kind == BPT_EVENT_MERGE && event.is_leaf && has_bug("no-relink"))
        set_sibling(event.other_is_left ? event.other : event.page,
                    event.other_is_left ? event.page : event.other);
    if (event.kind == BPT_EVENT_SPLIT && !event.is_leaf && has_bug("cut-chain"))
        set_sibling(events.items[0].page, 0);
    if (splits_leaf && has_bug("lose"))
        bpt_delete(table, event.separator, NULL);
    if (splits_leaf)
        misbehave();
}

static void answer(bpt_key key)
{
    bpt_bytes value = bpt_bytes_of("NOTFOUND");
    int64_t number = bpt_key_to_int(bpt_table_format(table)->key_type, key);
    bpt_find(table, has_bug("narrow") ? bpt_table_key(table, (int32_t)number) : key, &value, NULL);
    value = bpt_value_text(bpt_table_format(table), value);
    printf("debug output\n%" PRId64 "\t%.*s\n", number, (int)value.size, (const char *)value.data);
}

static void apply(const bpt_op *op)
{
    events.count = 0;
    if (op->kind == BPT_OP_FIND)
        answer(op->key);
    else if (op->kind == BPT_OP_INSERT)
        bpt_insert(table, op->key, op->value, NULL);
    else
        bpt_delete(table, op->key, NULL);
    for (size_t i = 0, count = events.count; i < count; i++)
        spoil(events.items[i]);
}

/* Fails on every other run, by a count that it keeps in the file that FLAKY names. */
static bool is_odd_run(void)
{
    const char *path = getenv("FLAKY");
    FILE *count = path ? fopen(path, "a") : NULL;
    bool odd = count && fputc('.', count) != EOF && ftell(count) % 2;
    if (count)
        fclose(count);
    return odd;
}

/* The limit lets a journal and the first pages through, and ends the process at page 100. */
static void die_in_mid_update(void)
{
    const rlim_t limit = (rlim_t)100 * BPT_TABLE_PAGE;
    signal(SIGXFSZ, _exit);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){limit, limit});
}

static bool open_table_file(const char *path)
{
    bpt_format format;
    const char *name = strchr(bug, ':');
    bool is_new = !bpt_path_exists(path);
    if (bpt_format_parse(name ? name + 1 : "slotted", &format, NULL) != BPT_OK)
        return false;
    bpt_table_options options = {has_bug("torn") ? NULL : &format, .create = true,
                                 .trace = note_event};
    if (has_bug("cut-chain"))
        options.orders = (bpt_orders){4, 4};
    if (bpt_table_open(&table, path, &options, NULL) != BPT_OK)
        return false;
    /* This one marks the files that it makes, and relies on the mark. */
    uint8_t header[BPT_MAX_PAGE];
    bpt_page_read(table, 0, header, NULL);
    header[100] |= is_new && has_bug("picky");
    return !has_bug("picky") || (header[100] && bpt_page_write(table, 0, header, NULL) == BPT_OK);
}

int main(int argc, char **argv)
{
    bpt_lines *lines = NULL;
    bpt_bytes line;
    bug = argc == 3 ? argv[1] : "";
    if (argc != 3 || !open_table_file(argv[2]) || (has_bug("flaky") && is_odd_run()) ||
        bpt_lines_open(&lines, "-", "bytes", NULL, NULL) != BPT_OK) {
        fputs("cannot open the table\n", stderr);
        _exit(1);
    }
    if (has_bug("torn"))
        die_in_mid_update();
    while (bpt_lines_next(lines, &line, NULL) == BPT_OK) {
        bpt_op op;
        if (bpt_parse_op(bpt_table_format(table), line, &op, NULL, NULL) == BPT_OK)
            apply(&op);
    }
    if (has_bug("killed"))
        _exit(0);
    bpt_lines_close(lines);
    return bpt_table_close(table, NULL) != BPT_OK;
}
