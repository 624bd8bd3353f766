/* What each key does. */
#include "model/input.h"

#define CONTROL(letter) ((letter) - 'a' + 1)

static void switch_sides(App *app, int32_t unused)
{
    (void)unused;
    if (app->pane == PANE_TREE || app->outline.count == 0)
        focus_page(app);
    else
        app->pane = PANE_TREE;
    /* The tree's cursor stays behind when the page is not in the tree. */
    if (app->pane == PANE_TREE && app->row == NO_ROW)
        show_row(app, app->cursors[PANE_TREE].at);
}

static void toggle_pane(App *app, int32_t pane)
{
    if (app->pane <= PANE_HEX)
        app->pane_before = app->pane;
    app->pane = app->pane == (Pane)pane ? app->pane_before : (Pane)pane;
}

static void toggle_help(App *app, int32_t unused)
{
    (void)unused;
    app->help_lines = 0;
    for (size_t i = 0; i < binding_count; i++)
        app->help_lines += bindings[i].help != NULL;
    toggle_pane(app, PANE_HELP);
}

static void leave(App *app, int32_t unused)
{
    (void)unused;
    if (app->pane > PANE_HEX)
        app->pane = app->pane_before;
    else if (app->replay && player_stop(&app->player))
        app->wants_reference = false;
}

static void quit(App *app, int32_t unused)
{
    app->quits = app->pane != PANE_HELP;
    if (!app->quits)
        leave(app, unused);
}

static void toggle_hex(App *app, int32_t unused)
{
    (void)unused;
    app->shows_hex = !app->shows_hex || app->pane > PANE_HEX;
    focus_page(app);
}

static void toggle_fill(App *app, int32_t unused)
{
    (void)unused;
    app->map_by_fill = !app->map_by_fill;
    if (app->pane != PANE_MAP)
        toggle_pane(app, PANE_MAP);
}

static void follow_named(App *app, const char *name, const char *otherwise)
{
    const bpt_field *field = bpt_fields_named(&app->decoded.fields, name);
    if (field && field->type == BPT_FIELD_POINTER)
        follow_pointer(app, field, bpt_wordf("its %s", name).text);
    else
        app_say(app, "%s", otherwise);
}

static void go_up(App *app, int32_t unused)
{
    (void)unused;
    if (!bpt_has(app->image.format.parent) && app->row != NO_ROW &&
        app->outline.items[app->row].visit.parent)
        jump_to(app, app->outline.items[app->row].visit.parent, 0);
    else
        follow_named(app, "parent", "this page has no parent");
}

static void go_on(App *app, int32_t unused)
{
    bpt_page_kind kind = app->decoded.kind;
    (void)unused;
    follow_named(app,
                 kind == BPT_PAGE_FREE     ? "next_free"
                 : kind == BPT_PAGE_HEADER ? "first_free"
                                           : "sibling",
                 "only leaves and free pages link to a next page");
}

static void go_to_root(App *app, int32_t unused)
{
    (void)unused;
    search_page(app, "root");
}

static void go_to_header(App *app, int32_t unused)
{
    uint64_t meta = app->image.format.meta_page;
    (void)unused;
    jump_to(app, app->decoded.page == meta ? 0 : meta, 0);
}

static void go_through_history(App *app, int32_t forward)
{
    step_history(app, forward);
}

static void go_to_finding(App *app, int32_t forward)
{
    size_t count = pane_length(app, PANE_FINDINGS), at = app->cursors[PANE_FINDINGS].at;
    if (count == 0)
        app_say(app, app->check ? "the check found nothing" : "the check is still running");
    else if (forward)
        show_finding_at(app, app->has_finding ? (at + 1) % count : 0);
    else
        show_finding_at(app, (at + count - 1) % count);
}

static void read_as_next_kind(App *app, int32_t unused)
{
    bpt_page_kind kind = app->decoded.kind;
    (void)unused;
    if (app->decoded.page == 0)
        return;
    app->forced_kind = kind >= BPT_PAGE_FREE ? BPT_PAGE_LEAF : kind + 1;
    decode_page(&app->decoded, &app->image, app->decoded.page, app->forced_kind, app->check,
                app_old_bytes(app, app->decoded.page));
    select_line(app, 0);
}

static void ask(App *app, int32_t prompt)
{
    if (prompt == PROMPT_OPERATION && !replay_is_on(app))
        return;
    app->prompt = (Prompt)prompt;
    app->input = (bpt_word){""};
}

static void search_again(App *app, int32_t unused)
{
    (void)unused;
    search_text(app, app->last_text.text);
}

static void reload(App *app, int32_t toggle_watch)
{
    if (app->replay) {
        app_say(app, "a replay works on a private copy, which only its steps change");
        return;
    }
    app->watching ^= toggle_watch != 0;
    app_say(app, !toggle_watch   ? "read again"
                 : app->watching ? "watching: what changes in the file will be marked *"
                                 : "no longer watching");
    app_reload(app);
}

static void next_tree_view(App *app, int32_t unused)
{
    static const char *const names[TREE_VIEWS] = {
        "the drawing and the outline, where there is room; v shows the drawing alone",
        "the drawing, in which the arrows move; v shows the outline alone",
        "the outline; v shows the drawing too"};
    if (app->pane <= PANE_HEX)
        app->tree_view = (app->tree_view + 1) % TREE_VIEWS;
    app->drawn_rows = 0;
    if (app->pane != PANE_TREE)
        switch_sides(app, unused);
    app_say(app, "%s", names[app->tree_view]);
}

static void step(App *app, int32_t steps)
{
    replay_request(app, SEEK_STEPS, steps);
}

static void go_to_split_or_merge(App *app, int32_t direction)
{
    replay_request(app, SEEK_SPLIT_OR_MERGE, direction);
}

static void go_to_first_fault(App *app, int32_t unused)
{
    replay_request(app, SEEK_FINDING, unused);
}

static void toggle_reference(App *app, int32_t unused)
{
    (void)unused;
    replay_toggle_reference(app);
}

static void toggle_story(App *app, int32_t unused)
{
    (void)unused;
    if (replay_is_on(app))
        toggle_pane(app, PANE_STORY);
}

const Binding bindings[] = {
    {{'j', PRESS_DOWN}, move_rows, 1, "j k Down Up", "move"},
    {{'k', PRESS_UP}, move_rows, -1, NULL, NULL},
    {{'l', PRESS_RIGHT}, move_sideways, 1, "l h Right Left", "unfold, fold"},
    {{'h', PRESS_LEFT}, move_sideways, 0, NULL, NULL},
    {{PRESS_PAGE_DOWN, CONTROL('f'), CONTROL('d')},
     move_screens,
     1,
     "PgDn PgUp ^F ^B",
     "move by a screen"},
    {{PRESS_PAGE_UP, CONTROL('b'), CONTROL('u')}, move_screens, -1, NULL, NULL},
    {{'g', PRESS_HOME}, move_to_end, 0, "g G Home End", "first, last"},
    {{'G', PRESS_END}, move_to_end, 1, NULL, NULL},
    {{'\t'}, switch_sides, 0, "Tab", "tree or page"},
    {{'\n', '\r', ' '}, open_selection, 0, "Enter Space", "open, follow pointer"},
    {{'p'}, go_up, 0, "p", "parent"},
    {{'s'}, go_on, 0, "s", "sibling, next free"},
    {{'r'}, go_to_root, 0, "r", "root"},
    {{'b', '[', PRESS_BACKSPACE}, go_through_history, 0, "b f [ ]", "back, forward"},
    {{'f', ']'}, go_through_history, 1, NULL, NULL},
    {{':'}, ask, PROMPT_PAGE, ":", "go to a page"},
    {{'/'}, ask, PROMPT_KEY, "/", "search for a key"},
    {{'t'}, ask, PROMPT_TEXT, "t T", "search values, again"},
    {{'T'}, search_again, 0, NULL, NULL},
    {{'n'}, go_to_finding, 1, "n N", "next, prior finding"},
    {{'N'}, go_to_finding, 0, NULL, NULL},
    {{'e'}, toggle_pane, PANE_FINDINGS, "e", "list of findings"},
    {{'v'}, next_tree_view, 0, "v", "drawing or outline"},
    {{'x'}, toggle_hex, 0, "x", "hex view"},
    {{'a'}, read_as_next_kind, 0, "a", "read as another kind"},
    {{'m'}, toggle_pane, PANE_MAP, "m", "map of the file"},
    {{'c'}, toggle_fill, 0, "c", "map by kind or fill"},
    {{'H'}, go_to_header, 0, "H", "header"},
    {{'F'}, toggle_pane, PANE_FREE, "F", "free list"},
    {{'w'}, reload, 1, "w", "watch for changes"},
    {{'R'}, reload, 0, "R", "read the file again"},
    {{'.'}, step, 1, ". ,", "replay: step, back"},
    {{','}, step, -1, NULL, NULL},
    {{'>'}, go_to_split_or_merge, 1, "> <", "to a split or merge"},
    {{'<'}, go_to_split_or_merge, -1, NULL, NULL},
    {{'#'}, ask, PROMPT_OPERATION, "#", "to an operation"},
    {{'!'}, go_to_first_fault, 0, "!", "to the first finding"},
    {{'o'}, toggle_reference, 0, "o", "the reference's step"},
    {{'i'}, toggle_story, 0, "i", "all about the step"},
    {{PRESS_ESCAPE}, leave, 0, "Esc", "back, stop a run"},
    {{'?'}, toggle_help, 0, "?", "this help"},
    {{'q'}, quit, 0, "q", "quit"},
};
const size_t binding_count = BPT_COUNT(bindings);

static void answer_prompt(App *app, Prompt prompt)
{
    if (!*app->input.text)
        return;
    if (prompt == PROMPT_TEXT)
        app->last_text = app->input;
    (prompt == PROMPT_PAGE        ? search_page
     : prompt == PROMPT_KEY       ? search_key
     : prompt == PROMPT_OPERATION ? replay_go_to
                                  : search_text)(app, app->input.text);
}

static void edit_prompt(App *app, int32_t key)
{
    char *text = app->input.text;
    size_t length = strlen(text);
    Prompt prompt = app->prompt;
    if (key == '\n' || key == '\r' || key == PRESS_ESCAPE ||
        (key == PRESS_BACKSPACE && length == 0)) {
        app->prompt = PROMPT_NONE;
        if (key != PRESS_ESCAPE)
            answer_prompt(app, prompt);
    } else if (key == PRESS_BACKSPACE) {
        while (length > 1 && (text[length - 1] & 0xc0) == 0x80) /* the whole UTF-8 character */
            length--;
        text[length - 1] = '\0';
    } else if (key == CONTROL('u')) {
        text[0] = '\0';
    } else if (key >= ' ' && key <= UINT8_MAX) {
        bpt_append(text, sizeof app->input.text, "%c", key);
    }
}

static void start_request(App *app)
{
    app->message[0] = '\0';
    app->explains = false;
}

void press_key(App *app, int32_t key)
{
    if (app->prompt) {
        edit_prompt(app, key);
        return;
    }
    start_request(app);
    app->is_pinned = false;
    for (const Binding *binding = bindings; key && binding < bindings + binding_count; binding++)
        for (size_t i = 0; i < BPT_COUNT(binding->keys); i++)
            if (binding->keys[i] == key) {
                binding->request(app, binding->argument);
                return;
            }
    app_say(app, "that key does nothing; ? lists the keys");
}

void click(App *app, Pane pane, size_t index)
{
    bool again = app->pane == pane && app->cursors[pane].at == index;
    start_request(app);
    app->prompt = PROMPT_NONE;
    if (pane == PANE_DRAWN) {
        drawn_click(app, index);
        return;
    }
    app->is_pinned &= pane != PANE_TREE;
    app->pane = pane;
    if (again)
        open_selection(app, 0);
    else
        move_to(app, index);
}

void turn_wheel(App *app, Pane pane, int32_t rows)
{
    start_request(app);
    app->is_pinned = false;
    app->pane = pane == PANE_DRAWN ? PANE_TREE : pane;
    if (pane == PANE_DRAWN || (pane == PANE_TREE && app->tree_view == TREE_DRAWN))
        drawn_move_along(app, rows > 0 ? 1 : -1);
    else
        move_rows(app, rows);
}
