/* What moving and opening mean in each pane. */
#include "model/input.h"

enum {
    PLACES_IN_A_SCREEN = 10
};

typedef struct {
    size_t (*length)(const App *app);
    void (*moved)(App *app, size_t index);     /* optional */
    void (*sideways)(App *app, int32_t right); /* optional */
    void (*open)(App *app, size_t index);      /* optional */
} PaneOperations;

static size_t tree_length(const App *app)
{
    return app->outline.count;
}

static void tree_open(App *app, size_t row)
{
    if (app->outline.items[row].unfolded)
        outline_fold(&app->outline, row);
    else if (row_can_unfold(&app->outline.items[row]))
        outline_unfold(&app->outline, &app->image, row);
    else
        focus_page(app);
    show_row(app, row);
}

static void tree_sideways(App *app, int32_t right)
{
    size_t row = app->cursors[PANE_TREE].at, parent = outline_parent(&app->outline, row);
    if (app->outline.items[row].unfolded != (right != 0))
        tree_open(app, row);
    else if (right || parent != NO_ROW)
        show_row(app, right ? row + 1 : parent);
}

static size_t page_length(const App *app)
{
    return decoded_lines(&app->decoded);
}

static void follow_field(App *app, const bpt_field *field)
{
    if (field && field->type == BPT_FIELD_POINTER)
        follow_pointer(app, field, bpt_field_name(field).text);
    else
        app_say(app, "this is no pointer; x shows its bytes");
}

static void page_open(App *app, size_t line)
{
    const bpt_field *const *fields = NULL, *pointer = NULL;
    for (size_t i = decoded_line_fields(&app->decoded, line, &fields); i-- > 0;)
        pointer = fields[i] && fields[i]->type == BPT_FIELD_POINTER ? fields[i] : pointer;
    follow_field(app, pointer);
}

static void page_sideways(App *app, int32_t right)
{
    if (right) {
        page_open(app, app->cursors[PANE_PAGE].at);
    } else if (app->outline.count > 0) {
        app->pane = PANE_TREE;
        show_row(app, app->cursors[PANE_TREE].at);
    }
}

static size_t hex_length(const App *app)
{
    return bpt_page_length(&app->image.format, app->decoded.page);
}

static void hex_moved(App *app, size_t byte)
{
    app->cursors[PANE_PAGE].at = decoded_line_at(&app->decoded, (uint32_t)byte);
}

static void hex_open(App *app, size_t byte)
{
    follow_field(app, bpt_fields_at(&app->decoded.fields, (uint32_t)byte));
}

static void grid_sideways(App *app, int32_t right)
{
    size_t at = app->cursors[app->pane].at;
    move_to(app, right ? at + 1 : at - (at > 0));
}

static size_t map_length(const App *app)
{
    return app->image.pages;
}

static void map_open(App *app, size_t page)
{
    jump_to(app, page, 0);
}

static size_t free_length(const App *app)
{
    return app->check ? app->check->free_runs.count : 0;
}

static void free_open(App *app, size_t index)
{
    jump_to(app, app->check->free_runs.items[index].first, 0);
}

static size_t findings_length(const App *app)
{
    return app->check ? app->check->findings.count : 0;
}

static size_t help_length(const App *app)
{
    return app->help_lines;
}

static size_t story_length(const App *app)
{
    return app->story_rows;
}

static const PaneOperations operations[PANE_COUNT] = {
    [PANE_TREE] = {tree_length, show_row, tree_sideways, tree_open},
    [PANE_PAGE] = {page_length, select_line, page_sideways, page_open},
    [PANE_HEX] = {hex_length, hex_moved, grid_sideways, hex_open},
    [PANE_MAP] = {map_length, NULL, grid_sideways, map_open},
    [PANE_FREE] = {free_length, NULL, NULL, free_open},
    [PANE_FINDINGS] = {findings_length, NULL, NULL, show_finding_at},
    [PANE_STORY] = {story_length, NULL, NULL, NULL},
    [PANE_DRAWN] = {tree_length, NULL, NULL, NULL},
    [PANE_HELP] = {help_length, NULL, NULL, NULL},
};

size_t pane_length(const App *app, Pane pane)
{
    return operations[pane].length(app);
}

/* Without the outline to go by, the keys move as the drawing is laid out. */
static bool moves_in_drawing(const App *app)
{
    return app->pane == PANE_TREE && app->tree_view == TREE_DRAWN;
}

void move_to(App *app, size_t index)
{
    size_t length = pane_length(app, app->pane);
    if (length == 0)
        return;
    app->cursors[app->pane].at = index = bpt_min(index, length - 1);
    if (operations[app->pane].moved)
        operations[app->pane].moved(app, index);
}

void move_rows(App *app, int32_t rows)
{
    const Cursor *cursor = &app->cursors[app->pane];
    size_t columns = bpt_max(cursor->columns, 1), distance = (size_t)abs(rows) * columns;
    if (moves_in_drawing(app))
        drawn_move_down(app, rows);
    else
        move_to(app, rows > 0                 ? cursor->at + distance
                     : cursor->at >= distance ? cursor->at - distance
                                              : cursor->at % columns);
}

void move_screens(App *app, int32_t screens)
{
    if (moves_in_drawing(app))
        drawn_move_along(app, screens * PLACES_IN_A_SCREEN);
    else
        move_rows(app, screens * (int32_t)bpt_max(app->cursors[app->pane].rows, 1));
}

void move_to_end(App *app, int32_t last)
{
    if (moves_in_drawing(app))
        drawn_move_to_end(app, last);
    else
        move_to(app, last ? SIZE_MAX : 0);
}

void move_sideways(App *app, int32_t right)
{
    if (moves_in_drawing(app))
        drawn_move_along(app, right ? 1 : -1);
    else if (operations[app->pane].sideways && pane_length(app, app->pane) > 0)
        operations[app->pane].sideways(app, right);
}

void open_selection(App *app, int32_t unused)
{
    (void)unused;
    if (moves_in_drawing(app))
        focus_page(app);
    else if (operations[app->pane].open && app->cursors[app->pane].at < pane_length(app, app->pane))
        operations[app->pane].open(app, app->cursors[app->pane].at);
}
