/* The API of 2019 and 2020. */
#include "single_table.h"
#include "support.h"

#include <sys/wait.h>
#include <unistd.h>

SUITE(single_table);

static void require_value(int64_t key, const char *wanted)
{
    char value[BPT_FIXED_VALUE];
    memset(value, 'x', sizeof value);
    cr_assert_eq(db_find(key, value), 0, "%s", db_last_error());
    cr_assert_str_eq(value, wanted);
}

Test(single_table, makes_a_fixed_table_of_strings)
{
    bpt_format fixed = format_named("fixed");
    cr_assert_neq(db_insert(1, "early"), 0);
    cr_assert_str_eq(db_last_error(), "no table is open");
    cr_assert_gt(open_table(TABLE), 0);
    cr_assert_eq(shutdown_db(), 0);
    cr_assert_gt(open_table(TABLE), 0, "empty, it is still taken for fixed");
    for (int64_t key = -50; key < 50; key++)
        cr_assert_eq(db_insert(key, bpt_word_number((uint64_t)(key + 50)).text), 0);
    cr_assert_neq(db_insert(7, "again"), 0);
    cr_assert_eq(db_delete(8), 0);
    cr_assert(db_delete(8) != 0 && db_find(8, NULL) != 0);
    require_value(7, "57");
    cr_assert_eq(shutdown_db(), 0);
    require_sound(TABLE, &fixed, NULL, "after the updates");
}

Test(single_table, a_value_always_fits_120_bytes_with_its_zero)
{
    char full[BPT_FIXED_VALUE];
    memset(full, 'v', sizeof full);
    generate("fixed", 0, (bpt_orders){0}, 0);
    bpt_format fixed = format_named("fixed");
    bpt_table *table = open_table_with((bpt_table_options){&fixed});
    MUST(bpt_insert(table, bpt_table_key(table, 1), (bpt_bytes){(uint8_t *)full, sizeof full},
                    &failure));
    MUST(bpt_table_close(table, &failure));
    cr_assert_gt(open_table(TABLE), 0);
    cr_assert(db_find(1, full) != 0 && db_insert(2, full) != 0);
    full[sizeof full - 1] = '\0';
    cr_assert_eq(db_insert(2, full), 0);
    require_value(2, full);
    shutdown_db();
}

Test(single_table, opening_another_table_switches_to_it_unless_it_fails)
{
    generate("slotted", 3, (bpt_orders){0}, 0);
    int32_t first = open_table(TABLE);
    cr_assert_eq(db_insert(9, "nine"), 0);
    write_file("notes.txt", "some text\n", 10);
    cr_assert(open_table("notes.txt") < 0 && strstr(db_last_error(), "notes.txt"));
    require_value(9, "nine");
    cr_assert_eq(open_table("./" TABLE), first);
    cr_assert_gt(open_table("second.db"), first);
    cr_assert_neq(db_find(9, NULL), 0);
    shutdown_db();
    generate("badger", 3, (bpt_orders){0}, 0);
    cr_assert_lt(open_table(TABLE), 0);
}

Test(single_table, pages_of_any_bytes_can_be_read_again_but_hold_no_records)
{
    page_t page, back;
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof page.data; i++)
        page.data[i] = (uint8_t)bpt_random(&seed);
    cr_assert_gt(open_table(TABLE), 0);
    pagenum_t spare = file_alloc_page(), used = file_alloc_page();
    cr_assert(spare && used && spare != used);
    file_write_page(used, &page);
    file_free_page(spare);
    shutdown_db();
    cr_assert_gt(open_table(TABLE), 0, "%s", db_last_error());
    file_read_page(used, &back);
    cr_assert_arr_eq(back.data, page.data, sizeof page.data);
    cr_assert_eq(file_alloc_page(), spare);
    cr_assert_neq(db_find(1, NULL), 0);
    shutdown_db();
}

Test(single_table, exit_closes_the_table)
{
    int status = 0;
    pid_t child = fork();
    if (child == 0)
        exit(open_table(TABLE) < 0 || db_insert(1, "one") != 0 ||
             !bpt_path_exists(TABLE ".journal"));
    cr_assert(waitpid(child, &status, 0) == child && status == 0);
    cr_assert_eq(clear_scratch(), 1);
}
