/* The course's rules for changing a tree, with figures worked out by hand. */
#include "bpt/repair.h"
#include "io/watch.h"
#include "support.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

SUITE(rules);

static bpt_table *table;
static bpt_event last[BPT_EVENT_GROWTH + 1][2]; /* by kind, and whether of leaves */

static void note(void *context, const bpt_event *event)
{
    (void)context;
    last[event->kind][event->is_leaf] = *event;
}

static void start(const char *name, bpt_merge_policy merge)
{
    bpt_format format = format_named(name);
    table = open_table_with(
        (bpt_table_options){&format, .create = true, .merge = merge, .trace = note});
}

static void insert_run(int64_t first, int64_t final, size_t size)
{
    for (int64_t key = first; key <= final; key++) {
        bpt_op op = sample_record(bpt_table_format(table), key, size);
        REQUIRE(bpt_insert(table, op.key, op.value, &failure) == BPT_OK, "%s", failure.message);
    }
}

static void delete_run(int64_t first, int64_t final)
{
    for (int64_t key = first; key <= final; key++)
        REQUIRE(bpt_delete(table, bpt_table_key(table, key), &failure) == BPT_OK, "%s",
                failure.message);
}

static bpt_step list_count(void *context, const bpt_visit *visit)
{
    bpt_word *word = context;
    if (visit->depth == 1 || (visit->depth == 0 && visit->node.is_leaf))
        bpt_append(word->text, sizeof word->text, "%s%u", *word->text ? " " : "",
                   visit->node.count);
    return BPT_WALK_INTO;
}

/* The key counts of the root's children, or of a root leaf. */
static void expect_counts(const char *expected)
{
    bpt_word counts = {""};
    MUST(bpt_walk(bpt_table_image(table), NULL, list_count, &counts, &failure));
    cr_assert_str_eq(counts.text, expected);
}

static void finish(void)
{
    MUST(bpt_table_close(table, &failure));
    require_sound(TABLE, NULL, NULL, "at the end");
}

static void edit(uint64_t page, const char *field, const char *value)
{
    char *undo = NULL;
    MUST(bpt_edit_fields(TABLE, &(bpt_change_options){0},
                         &(bpt_edit){page, .field = field, .value = value}, 1, &undo, &failure));
    free(undo);
}

Test(rules, the_record_that_reaches_1984_bytes_moves_right)
{
    start("slotted", BPT_MERGE_DEFAULT);
    insert_run(1, 32, 112); /* 32 x 124 = 3968 exactly */
    expect_counts("32");
    insert_run(33, 33, 112); /* 16 x 124 = 1984, so the 16th moves */
    expect_counts("15 18");
    finish();
}

Test(rules, a_slotted_leaf_is_refilled_at_2500_free_bytes)
{
    start("slotted", BPT_MERGE_DEFAULT);
    insert_run(1, 47, 112);
    delete_run(1, 3); /* 3968 - 12 x 124 = 2480 */
    expect_counts("12 32");
    delete_run(4, 4); /* 2604, and 11 + 32 records do not fit one leaf */
    expect_counts("12 31");
    delete_run(38, 47);
    delete_run(5, 5); /* 11 + 21 do */
    expect_counts("32");
    finish();
}

Test(rules, the_left_neighbour_is_taken_when_there_is_one)
{
    start("slotted", BPT_MERGE_DEFAULT);
    insert_run(1, 48, 112);
    expect_counts("15 15 18");
    delete_run(16, 19);
    expect_counts("26 18");
    cr_assert(last[BPT_EVENT_MERGE][true].other_is_left);
    finish();
}

Test(rules, fixed_pages_split_in_the_middle)
{
    start("fixed", BPT_MERGE_DEFAULT);
    cr_assert_eq(bpt_table_image(table)->pages, 1);
    insert_run(1, 32, 5);
    expect_counts("16 16");
    insert_run(33, 16 * 250, 5); /* the 250th leaf brings the 249th key */
    expect_counts("124 124");
    finish();
}

Test(rules, fixed_tables_delay_merges_unless_asked)
{
    start("fixed", BPT_MERGE_DEFAULT);
    insert_run(1, 48, 5);
    delete_run(17, 31);
    expect_counts("16 1 16");
    delete_run(32, 32);
    expect_counts("16 16");
    finish();
    start("fixed", BPT_MERGE_EAGER);
    delete_run(1, 1);
    expect_counts("31");
    finish();
}

Test(rules, an_empty_internal_page_borrows_from_a_full_neighbour)
{
    start("fixed", BPT_MERGE_DEFAULT);
    insert_run(1, 16 * 374, 5);
    expect_counts("124 248");
    delete_run(1, 16 * 124);
    expect_counts("1 247");
    finish();
}

Test(rules, an_index_borrows_right_then_left_then_merges_right)
{
    generate("badger", 12, (bpt_orders){4, 4}, 0);
    table = open_table_with((bpt_table_options){.orders = {4, 4}, .trace = note});
    const char *const expected[] = {"4 3 4", "4 2 4", "4 2 3", "4 2 2", "3 2 2"};
    for (int64_t key = 5; key <= 9; key++) {
        delete_run(key, key);
        expect_counts(expected[key - 5]);
    }
    delete_run(1, 1);
    delete_run(10, 10);
    expect_counts("2 3");
    delete_run(2, 4);
    cr_assert_eq(last[BPT_EVENT_COLLAPSE][false].page, 2, "a root leaf is page 2");
    finish();
}

Test(rules, a_slotted_file_starts_at_10_mib_and_doubles)
{
    start("slotted", BPT_MERGE_DEFAULT);
    cr_assert_eq(bpt_table_image(table)->file.size, 10 << 20);
    insert_run(1, 39000, 112);
    cr_assert_eq(bpt_table_image(table)->file.size, 20 << 20);
    finish();
}

Test(rules, value_sizes_are_limited_and_a_leaf_has_64_slots)
{
    uint8_t value[BPT_FIXED_VALUE + 1] = {1};
    start("slotted", BPT_MERGE_DEFAULT);
    cr_assert_eq(bpt_insert(table, bpt_table_key(table, 1), (bpt_bytes){value, 0}, NULL),
                 BPT_INVALID);
    cr_assert_eq(bpt_insert(table, bpt_table_key(table, 1), (bpt_bytes){value, 113}, NULL),
                 BPT_INVALID);
    insert_run(1, 65, 1);
    expect_counts("33 32");
    finish();
    clear_scratch();
    start("fixed", BPT_MERGE_DEFAULT);
    cr_assert_eq(bpt_insert(table, bpt_table_key(table, 1), (bpt_bytes){value, 121}, NULL),
                 BPT_INVALID);
    cr_assert_eq(bpt_insert(table, bpt_table_key(table, 1), (bpt_bytes){value, 120}, NULL), BPT_OK);
    finish();
}

Test(rules, values_stay_in_the_order_of_their_slots)
{
    bpt_path path;
    start("slotted", BPT_MERGE_DEFAULT);
    insert_run(20, 25, 0);
    insert_run(1, 5, 0);
    insert_run(10, 15, 0);
    delete_run(4, 5);
    cr_assert(bpt_descend(bpt_table_image(table), bpt_visit_root(bpt_table_image(table)).link,
                          BPT_PAGE_UNKNOWN, BPT_AIM_FIRST, (bpt_key){0, 0}, &path));
    for (uint32_t i = 1; i < path.leaf.count; i++)
        cr_assert_lt(bpt_node_extent(&path.leaf, i).at, bpt_node_extent(&path.leaf, i - 1).at);
    finish();
}

Test(rules, reserved_bytes_and_transaction_ids_are_kept)
{
    generate("slotted,slot16", 30, (bpt_orders){0}, 0);
    edit(0, "reserved", "header");
    edit(1, "reserved", "leaf");
    edit(1, "transaction[29]", "0x54584e21");
    start("slotted,slot16", BPT_MERGE_DEFAULT);
    insert_run(31, 60, 112);
    delete_run(1, 25);
    finish();
    Contents contents = read_file(TABLE);
    cr_assert_str_eq((char *)contents.data + 24, "header");
    cr_assert_str_eq((char *)contents.data + BPT_TABLE_PAGE + 16, "leaf");
    cr_assert(memmem(contents.data + BPT_TABLE_PAGE, BPT_TABLE_PAGE, "!NXT", 4),
              "it moved right and back with its slot");
    free(contents.data);
}

Test(rules, what_working_engines_leave_is_coped_with)
{
    generate("slotted", 12, (bpt_orders){3, 2}, 10);
    edit(0, "page_count", "3");
    edit(9, "next_free", "10");
    edit(1, "offset[2]", "3000");
    cr_assert_eq(truncate(TABLE, 9 * BPT_TABLE_PAGE + 8), 0);
    start("slotted", BPT_MERGE_DEFAULT);
    insert_run(-300, 0, 112);
    delete_run(1, 12);
    finish();
}

Test(rules, a_root_that_was_named_but_never_written_is_used)
{
    generate("fixed", 0, (bpt_orders){0}, 3);
    edit(1, "next_free", "none");
    edit(0, "root", "1");
    edit(0, "first_free", "2");
    start("fixed", BPT_MERGE_DEFAULT);
    insert_run(1, 100, 5);
    finish();
}

Test(rules, an_operation_on_a_damaged_page_changes_nothing)
{
    const struct {
        uint64_t page;
        const char *field, *value;
    } faults[] = {{1, "count", "999"},    {1, "key[1]", "0"},  {1, "offset[0]", "10"},
                  {1, "free_space", "7"}, {1, "parent", "6"},  {2, "child[0]", "7"},
                  {2, "child[1]", "1"},   {3, "is_leaf", "5"}, {1, "sibling", "5"},
                  {4, "parent", "1"},     {0, "root", "77"}};
    for (size_t i = 0; i < BPT_COUNT(faults); i++) {
        generate("slotted", 12, (bpt_orders){3, 2}, 10);
        edit(faults[i].page, faults[i].field, faults[i].value);
        Contents before = read_file(TABLE);
        start("slotted", BPT_MERGE_DEFAULT);
        cr_assert_eq(bpt_delete(table, bpt_table_key(table, 1), &failure), BPT_DAMAGED, "%s",
                     faults[i].field);
        MUST(bpt_table_close(table, &failure));
        cr_assert(file_equals(TABLE, before), "%s", faults[i].field);
        free(before.data);
    }
}

Test(rules, a_live_page_on_the_free_list_is_not_handed_out)
{
    generate("fixed", 93, (bpt_orders){0}, 0);
    edit(0, "first_free", "4");
    start("fixed", BPT_MERGE_DEFAULT);
    cr_assert_eq(bpt_insert(table, bpt_table_key(table, 0), bpt_bytes_of("x"), NULL), BPT_DAMAGED);
    cr_assert_eq(bpt_find(table, bpt_table_key(table, 93), NULL, NULL), BPT_OK);
    MUST(bpt_table_close(table, &failure));
}

Test(rules, a_key_left_of_an_equal_separator_is_found_in_an_index)
{
    generate("badger", 12, (bpt_orders){3, 2}, 0);
    edit(8, "key[0]", "6");
    start("badger", BPT_MERGE_DEFAULT);
    cr_assert_eq(bpt_insert(table, bpt_table_key(table, 6),
                            sample_record(bpt_table_format(table), 6, 0).value, NULL),
                 BPT_DUPLICATE);
    delete_run(6, 6);
    finish();
}

Test(rules, a_cursor_goes_on_while_the_table_changes)
{
    bpt_cursor *cursor = NULL;
    bpt_key key;
    bpt_bytes value;
    int64_t expected = 1;
    generate("slotted", 500, (bpt_orders){0}, 0);
    start("slotted", BPT_MERGE_DEFAULT);
    MUST(bpt_cursor_open(&cursor, table, NULL, &failure));
    for (; bpt_cursor_next(cursor, &key, &value, NULL) == BPT_OK; expected += 2) {
        cr_assert_eq(bpt_key_to_int(BPT_KEY_I64, key), expected);
        delete_run(expected, expected + 1);
    }
    bpt_cursor_close(cursor);
    cr_assert_eq(expected, 501);
    finish();
}

Test(rules, a_second_writer_is_refused)
{
    bpt_table *second = NULL;
    start("fixed", BPT_MERGE_DEFAULT);
    cr_assert_eq(bpt_table_open(&second, TABLE, NULL, NULL), BPT_LOCKED);
    finish();
}

/* As a program that takes no lock would, on a file system whose clock has not moved meanwhile. */
static void change_value_unseen(uint64_t page)
{
    const uint64_t first_value = 136;
    struct stat info;
    int32_t fd = open(TABLE, O_WRONLY);
    cr_assert(fd >= 0 && fstat(fd, &info) == 0);
    const struct timespec times[] = {{0, UTIME_OMIT}, info.st_mtim};
    cr_assert(pwrite(fd, "!", 1, (off_t)(page * BPT_TABLE_PAGE + first_value)) == 1 &&
              futimens(fd, times) == 0 && close(fd) == 0);
}

Test(rules, what_another_program_wrote_is_never_overwritten)
{
    const int64_t cached = 1, unread = 94; /* the first keys of two leaves */
    bpt_bytes value;
    generate("fixed", 200, (bpt_orders){0}, 0);
    bpt_model records = records_of(TABLE, NULL);
    table = open_table_with((bpt_table_options){0});
    MUST(bpt_find(table, bpt_table_key(table, cached), &value, &failure));
    change_value_unseen(bpt_model_find(&records, bpt_table_key(table, cached))->line);
    change_value_unseen(bpt_model_find(&records, bpt_table_key(table, unread))->line);
    MUST(bpt_delete(table, bpt_table_key(table, unread + 1), &failure));
    cr_assert_eq(bpt_delete(table, bpt_table_key(table, cached + 1), NULL), BPT_LOCKED);
    MUST(bpt_delete(table, bpt_table_key(table, cached + 1), &failure));
    for (int64_t key = cached; key <= unread; key += unread - cached) {
        MUST(bpt_find(table, bpt_table_key(table, key), &value, &failure));
        cr_assert_eq(value.data[0], '!');
    }
    MUST(bpt_table_close(table, &failure));
    bpt_model_free(&records);
}
