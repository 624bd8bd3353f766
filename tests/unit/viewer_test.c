/* The viewer's model and drawing, without a terminal. */
#include "draw/draw.h"
#include "model/input.h"
#include "support.h"

#include <locale.h>
#include <unistd.h>

static App app;
static Canvas canvas;

static void close_viewer(void)
{
    app_close(&app);
    free(canvas.cells);
    leave_scratch();
}

TestSuite(viewer, .init = enter_scratch, .fini = close_viewer, .timeout = 1800);

static void open_viewer(bool wait_for_check)
{
    app.path = TABLE;
    MUST(app_open(&app, &failure));
    if (wait_for_check)
        cr_assert(app_tick(&app, true));
}

static void draw(int32_t width, int32_t height)
{
    canvas_reset(&canvas, width, height);
    draw_screen(&canvas, &app);
}

static void type(const char *keys)
{
    for (; *keys; keys++) {
        press_key(&app, (uint8_t)*keys);
        draw(80, 24);
    }
}

/* Root 7 is over 2 (leaves 1, 3) and 6 (leaves 4, 5). Pages 8 and 9 are free. */
static void make_table(size_t offset, uint64_t junk)
{
    generate("slotted", 12, (bpt_orders){3, 2}, 10);
    Contents contents = read_file(TABLE);
    bpt_put(contents.data + offset, 8, junk);
    write_file(TABLE, contents.data, contents.size);
    free(contents.data);
}

Test(viewer, the_tree_unfolds_and_folds)
{
    make_table(100, 0);
    open_viewer(true);
    cr_assert_eq(app.outline.count, 3);
    type("jllj");
    cr_assert(app.outline.count == 5 && app.decoded.page == 3);
    type("hh");
    cr_assert(app.outline.count == 3 && app.decoded.page == 2);
}

Test(viewer, pointers_are_followed_with_back_and_forward)
{
    const struct {
        const char *keys;
        uint64_t page;
    } steps[] = {{"\tG\n", 6}, {"G\n", 5}, {"s", 5}, {"p", 6}, {"b", 5}, {"bb", 7}, {"b", 7},
                 {"ff", 5},    {"H", 0},   {"s", 8}, {"s", 9}, {"f", 9}, {"r", 7}};
    make_table(100, 0);
    open_viewer(true);
    for (size_t i = 0; i < BPT_COUNT(steps); i++) {
        type(steps[i].keys);
        cr_assert_eq(app.decoded.page, steps[i].page, "after step %zu", i);
    }
}

Test(viewer, it_works_before_the_check_is_done)
{
    make_table(100, 0);
    open_viewer(false);
    type(":4\n");
    cr_assert(!app.check && app.row != NO_ROW && app.outline.items[app.row].visit.parent == 6);
    type("n");
    cr_assert_str_eq(app.message, "the check is still running");
}

Test(viewer, searches_say_when_they_fail)
{
    make_table(100, 0);
    open_viewer(true);
    type("/99\n");
    cr_assert_str_eq(app.message,
                     "key 99 is not there: page 7 child 1 > page 6 child 1 > page 5 slot 3");
    type("/x\n");
    cr_assert_str_eq(app.message, "key \"x\" is not a whole number");
    type("tv1\n");
    cr_assert(app.decoded.page == 1 && app.cursors[PANE_PAGE].at == app.decoded.header_count);
    type("T");
    cr_assert_eq(app.decoded.page, 5);
    type("t@\n");
    cr_assert_str_eq(app.message, "no value contains \"@\"");
}

Test(viewer, a_finding_leads_to_its_field_and_a_leaked_page_opens_from_the_map)
{
    make_table(2 * BPT_TABLE_PAGE + 136, 7);
    open_viewer(true);
    type("n");
    cr_assert(app.explains && app.decoded.page == 2 && app.cursors[PANE_HEX].at == 136);
    cr_assert_eq(
        decoded_finding(&app.decoded, bpt_fields_named(&app.decoded.fields, "child[1]"))->code,
        BPT_POINTER_CYCLE);
    type("ml\n");
    cr_assert(app.row == NO_ROW && app.decoded.kind == BPT_PAGE_LEAF);
    cr_assert_str_eq(app.decoded.role, "leaked leaf");
}

Test(viewer, a_click_selects_and_a_second_opens)
{
    make_table(100, 0);
    app.tree_view = TREE_OUTLINED;
    open_viewer(true);
    draw(80, 24);
    Cell cell = *canvas_cell(&canvas, 5, 5);
    click(&app, (Pane)cell.pane, cell.index);
    cr_assert(app.decoded.page == 6 && app.outline.count == 3);
    click(&app, (Pane)cell.pane, cell.index);
    cr_assert_eq(app.outline.count, 5);
}

static void click_on_text(const char *text)
{
    size_t length = strlen(text), same = 0, at = 0;
    draw(80, 24);
    for (; same < length && at < (size_t)canvas.width * (size_t)canvas.height; at++)
        same = canvas.cells[at].character == text[same] ? same + 1 : 0;
    cr_assert(same == length && canvas.cells[at - 1].pane == PANE_DRAWN, "no box has %s", text);
    click(&app, PANE_DRAWN, canvas.cells[at - 1].index);
}

Test(viewer, the_drawing_takes_clicks_and_stays_put_for_a_second_one)
{
    generate("fixed", 200, (bpt_orders){3, 100}, 0);
    open_viewer(true);
    click_on_text("7 8 9");
    size_t places = app.diagram.places.count;
    uint64_t page = app.decoded.page;
    cr_assert(app.pane == PANE_TREE && app.outline.items[app.row].visit.index == 2);
    click_on_text("7 8 9");
    cr_assert(app.pane == PANE_PAGE && app.decoded.page == page &&
              app.diagram.places.count == places);
    type("\t");
    click_on_text("more");
    cr_assert(app.outline.items[app.row].visit.index > 2);
}

Test(viewer, in_the_drawing_alone_the_keys_move_as_it_is_laid_out)
{
    const struct {
        const char *keys;
        uint64_t page;
    } steps[] = {{"vj", 2}, {"j", 1}, {"j", 1}, {"ll", 4}, {"k", 6}, {"kk", 7}, {"jj", 4},
                 {"G", 5},  {"l", 5}, {"g", 1}, {"h", 1},  {"s", 3}, {"p", 2}};
    make_table(100, 0);
    open_viewer(true);
    for (size_t i = 0; i < BPT_COUNT(steps); i++) {
        type(steps[i].keys);
        cr_assert_eq(app.decoded.page, steps[i].page, "after step %zu", i);
    }
}

Test(viewer, watching_marks_only_the_new_entry)
{
    make_table(100, 0);
    app.watching = true;
    open_viewer(true);
    type(":1\n");
    bpt_table *table = open_table_with((bpt_table_options){0});
    MUST(bpt_insert(table, bpt_table_key(table, 0), bpt_bytes_of("new"), &failure));
    MUST(bpt_table_close(table, &failure));
    app.stamp.st_size = 0; /* the clock may not have moved */
    cr_assert(app_tick(&app, true) && app_tick(&app, true));
    cr_assert_str_eq(app.message, "1 page changed (*): 1");
    cr_assert(decoded_field_changed(&app.decoded, &app.image.format,
                                    bpt_fields_named(&app.decoded.fields, "key[0]")));
    cr_assert_not(decoded_field_changed(&app.decoded, &app.image.format,
                                        bpt_fields_named(&app.decoded.fields, "key[1]")));
}

Test(viewer, wide_characters_take_two_cells_and_never_half)
{
    cr_assert(setlocale(LC_CTYPE, "C.UTF-8") || setlocale(LC_CTYPE, "en_US.UTF-8"));
    canvas.utf8 = true;
    canvas_reset(&canvas, 8, 1);
    Pen pen = pen_at(&canvas, (Box){0, 0, 7, 1}, 0);
    pen_text(&pen, STYLE_PLAIN, "\033\xed\x95\x9c\xea\xb8\x80");
    const wchar_t expected[] = {'\\', 'x', '1', 'b', 0xd55c, 0, ' ', ' '};
    for (int32_t x = 0; x < 8; x++)
        cr_assert_eq(canvas_cell(&canvas, x, 0)->character, expected[x], "column %d", x);
}

static void scramble(const char *name, uint64_t *random)
{
    generate(name, 60, (bpt_orders){3, 3}, 40);
    Contents contents = read_file(TABLE);
    bpt_format format = format_named(name);
    for (int32_t i = 0; i < 12; i++) {
        uint64_t at = bpt_page_offset(&format, bpt_random(random) % 26) +
                      bpt_random(random) % 44 * 4 + (format.meta_page && i % 2 ? 4096 : 0);
        bpt_put(contents.data + at, 4, bpt_random(random) % (i % 3 ? 30 : 5000));
    }
    write_file(TABLE, contents.data, contents.size - bpt_random(random) % 3 * 30000);
    free(contents.data);
}

static void press_at_random(uint64_t *random)
{
    const Binding *binding = &bindings[bpt_random(random) % binding_count];
    const Cell *cell = canvas_cell(&canvas, (int32_t)(bpt_random(random) % 80),
                                   (int32_t)(bpt_random(random) % 24));
    if (app.prompt)
        type(bpt_wordf("%" PRIu64 "\n", bpt_random(random) % 45).text);
    else if (cell && cell->pane < PANE_COUNT && bpt_random(random) % 4 == 0)
        click(&app, (Pane)cell->pane, cell->index);
    else
        press_key(&app, binding->keys[0]);
}

static void require_sane_screen(uint32_t i, uint64_t *random)
{
    draw(i % 5 ? 80 : 30 + (int32_t)(bpt_random(random) % 150),
         i % 5 ? 24 : 5 + (int32_t)(bpt_random(random) % 50));
    REQUIRE(app.decoded.page < app.image.pages &&
                (app.row == NO_ROW || app.row < app.outline.count),
            "lost after key %u", i);
    for (int32_t x = 0; x < canvas.width * canvas.height; x++)
        REQUIRE(canvas.cells[x].character >= ' ' && canvas.cells[x].character < 0x7f,
                "a control byte on the screen");
}

Test(viewer, random_keys_in_a_replay_on_a_damaged_table)
{
    static const ReplaySettings settings = {"ops.log", TABLE, .table.orders = {3, 2}};
    uint64_t random = 3;
    size_t furthest = 0;
    FILE *log = fopen(settings.log, "w");
    for (int32_t i = 0; i < 60; i++)
        fprintf(log, i % 3 ? "i %d v\n" : "d %d\n", (int32_t)(bpt_random(&random) % 40));
    fclose(log);
    make_table(2 * BPT_TABLE_PAGE + 136, 7);
    app.path = settings.log;
    MUST(replay_open(&app, &settings, &failure));
    for (uint32_t i = 0; i < 2000; i++) {
        press_at_random(&random);
        app_tick(&app, i % 2);
        require_sane_screen(i, &random);
        furthest = bpt_max(furthest, app.frame->step);
    }
    cr_assert(furthest > 30 && app.failure.status == BPT_OK);
}

Test(viewer, random_keys_on_files_that_change_and_break)
{
    uint64_t random = 7;
    make_table(100, 0);
    open_viewer(true);
    for (uint32_t i = 0; i < 20000; i++) {
        if (i % 100 == 0) {
            background_check_cancel(&app.background);
            scramble(i % 300 ? i % 300 == 100 ? "fixed" : "slotted" : "badger", &random);
        }
        press_at_random(&random);
        if (i % 7 == 0)
            app_tick(&app, true);
        require_sane_screen(i, &random);
    }
}
