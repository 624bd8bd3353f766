/* The course's API with table ids. */
#include "db.h"
#include "file.h"
#include "support.h"

#include <sys/stat.h>
#include <unistd.h>

SUITE(course);

Test(course, records_survive_shutdown)
{
    char value[BPT_SLOTTED_VALUE_MAX];
    uint16_t size = 0;
    cr_assert_eq(init_db(), 0);
    int64_t id = open_table(TABLE);
    cr_assert_geq(id, 0);
    cr_assert_eq(db_insert(id, -5, "a\0b", 3), 0);
    cr_assert_eq(db_insert(id, 6, "six", 3), 0);
    cr_assert_neq(db_insert(id, -5, "again", 5), 0);
    cr_assert_str_eq(db_last_error(), "key -5 exists already");
    cr_assert_eq(db_delete(id, 6), 0);
    cr_assert_neq(db_delete(id, 6), 0);
    cr_assert_eq(shutdown_db(), 0);
    cr_assert_neq(db_find(id, -5, value, &size), 0, "the id is closed");

    id = open_table(TABLE);
    cr_assert_eq(db_find(id, -5, value, &size), 0);
    cr_assert(size == 3 && memcmp(value, "a\0b", 3) == 0);
    cr_assert_neq(db_find(id, 6, value, &size), 0);
    cr_assert_eq(shutdown_db(), 0);
    cr_assert_eq(clear_scratch(), 1);
}

Test(course, a_fixed_table_stays_fixed)
{
    char value[BPT_FIXED_VALUE];
    uint16_t size = 0;
    generate("fixed,byte-pointers", 40, (bpt_orders){0}, 0);
    int64_t id = open_table(TABLE);
    cr_assert_eq(db_insert(id, 99, "John", 4), 0);
    cr_assert_eq(db_find(id, 99, value, &size), 0);
    cr_assert(size == 4 && strcmp(value, "John") == 0);
    shutdown_db();
    bpt_format format = format_named("fixed,byte-pointers");
    require_sound(TABLE, &format, NULL, "after the insert");
}

Test(course, one_file_has_one_id_and_the_twentieth_table_fails)
{
    for (int32_t i = 1; i <= 19; i++) {
        generate("fixed", 0, (bpt_orders){0}, 0);
        rename(TABLE, bpt_wordf("%d.db", i).text);
        cr_assert_eq(open_table(bpt_wordf("%d.db", i).text), i);
    }
    cr_assert_eq(symlink("7.db", "alias"), 0);
    cr_assert_eq(open_table("./alias"), 7);
    cr_assert_eq(file_open_table_file("7.db"), 7);
    cr_assert_lt(open_table("20.db"), 0);
    cr_assert_not(bpt_path_exists("20.db"));
    file_close_table_files();
}

Test(course, pages_are_allocated_written_and_freed)
{
    page_t page, back;
    generate("slotted", 0, (bpt_orders){0}, 3);
    int64_t id = file_open_table_file(TABLE);
    for (pagenum_t expected = 1; expected <= 4; expected++)
        cr_assert_eq(file_alloc_page(id), expected);
    memset(&page, 'p', sizeof page);
    file_write_page(id, 3, &page);
    file_read_page(id, 3, &back);
    cr_assert_arr_eq(&page, &back, sizeof page);
    file_free_page(id, 3);
    cr_assert_eq(file_alloc_page(id), 3);
    file_read_page(id, 0, &back);
    cr_assert_eq(bpt_get64(back.data + 8), 6, "the file has doubled");
    file_write_page(id, 6, &page);
    cr_assert_str_neq(db_last_error(), "");
    cr_assert_eq(file_alloc_page(id + 1), 0);
    file_close_table_files();
}

Test(course, files_that_cannot_be_used_are_refused_untouched)
{
    const Contents notes = {(uint8_t[]){"some notes that are not a table"}, 31};
    write_file("notes", notes.data, notes.size);
    cr_assert_lt(open_table("notes"), 0);
    cr_assert(file_equals("notes", notes));
    cr_assert_lt(open_table("no/such/folder"), 0);
    cr_assert_lt(open_table(NULL), 0);

    generate("fixed", 1, (bpt_orders){0}, 0);
    bool is_root = geteuid() == 0;
    cr_assert(chmod(TABLE, 0444) == 0 && chmod(".", 0755) == 0 &&
              (!is_root || seteuid(65534) == 0));
    int64_t id = open_table(TABLE);
    cr_assert(!is_root || seteuid(0) == 0);
    cr_assert(id < 0 && strstr(db_last_error(), "Permission denied"));
}

/* The first milestone's tests fill pages with anything, such as what reads as a foreign leaf. */
Test(course, raw_pages_of_any_content_reopen_as_slotted)
{
    for (uint8_t pattern = 0; pattern < 3; pattern++) {
        page_t page;
        for (size_t at = 0; at < sizeof page.data; at += 4)
            bpt_put(page.data + at, 4, pattern == 0 ? 1 : pattern == 1 ? 4096 : at / 4 - 1);
        generate("slotted", 0, (bpt_orders){0}, 8);
        int64_t id = file_open_table_file(TABLE);
        for (pagenum_t i = 1; i < 8; i++)
            file_write_page(id, file_alloc_page(id), &page);
        file_close_table_files();
        id = file_open_table_file(TABLE);
        cr_assert_eq(file_alloc_page(id), 8, "%s", db_last_error());
        file_read_page(id, 0, &page);
        cr_assert(bpt_get64(page.data) == 9 && bpt_get64(page.data + 8) == 16);
        file_close_table_files();
    }
}

Test(course, the_journal_stays_beside_the_table_after_a_change_of_folder)
{
    generate("fixed", 0, (bpt_orders){0}, 0);
    int64_t id = open_table(TABLE);
    cr_assert(mkdir("sub", 0700) == 0 && chdir("sub") == 0);
    cr_assert_eq(db_insert(id, 1, "one", 3), 0, "%s", db_last_error());
    cr_assert(bpt_path_exists("../" TABLE ".journal"));
    cr_assert_eq(shutdown_db(), 0);
    cr_assert(chdir("..") == 0 && rmdir("sub") == 0);
    cr_assert_eq(clear_scratch(), 1);
}
