/* The viewer's whole state. Nothing in model/ or draw/ knows about a terminal. */
#ifndef MODEL_APP_H
#define MODEL_APP_H

#include "diagram/diagram.h"
#include "model/decoded_page.h"
#include "model/outline.h"
#include "replay/player.h"

#include <sys/stat.h>

enum {
    REVEALED_CHANGES = 8 /* so many changed pages are named, and unfolded in the outline */
};

/* The panes that can have the cursor. The first three share the screen with the tree. */
typedef enum {
    PANE_TREE,
    PANE_PAGE,
    PANE_HEX,
    PANE_MAP,
    PANE_FREE,
    PANE_FINDINGS,
    PANE_STORY,
    PANE_HELP,
    PANE_DRAWN, /* only for clicks: the drawn tree shares the cursor of PANE_TREE */
    PANE_COUNT
} Pane;
typedef enum {
    TREE_BOTH, /* the drawing above the outline, where there is room */
    TREE_DRAWN,
    TREE_OUTLINED,
    TREE_VIEWS
} TreeView;
typedef enum {
    PROMPT_NONE,
    PROMPT_PAGE,
    PROMPT_KEY,
    PROMPT_TEXT,
    PROMPT_OPERATION
} Prompt;

/* A position in a list or grid. Drawing keeps `top`, `columns` and `rows` up to date. */
typedef struct {
    size_t at, top, columns, rows;
} Cursor;

typedef struct {
    uint64_t page;
    size_t line;
} HistoryEntry;

typedef struct {
    const char *path;
    const bpt_format *format; /* if it was given */
    bpt_image image;
    struct stat stamp;  /* of the file as it was loaded */
    const char *unread; /* why the image is older than the file, or NULL */
    bool watching, stale_check;
    BackgroundCheck background;
    FileCheck *check, *before;

    const ReplaySettings *replay; /* or NULL, and then there is no frame */
    Player player;
    Frame *frame;
    bool shows_reference,
        wants_reference;    /* the second is asked for while the step is on its way */
    uint64_t followed_page; /* to which the last step took the selection */
    size_t story_rows;
    double progress_shown_at;

    TreeView tree_view;
    Diagram diagram; /* as it was last drawn */
    Route trail;     /* from where the selection last went up */
    Route centre;    /* of the drawing, while it is pinned by a click */
    bool is_pinned;
    int32_t drawn_rows;
    uint32_t tree_height; /* at the last check */

    Outline outline;
    size_t row; /* of the current page in the outline, or NO_ROW */
    DecodedPage decoded;
    bpt_page_kind forced_kind;
    BPT_VEC(HistoryEntry) history;
    size_t history_at;

    Pane pane, pane_before; /* the second is where a full-screen pane returns to */
    bool shows_hex, map_by_fill, explains, quits;
    Cursor cursors[PANE_COUNT];
    size_t help_lines;
    bool has_finding; /* the findings' cursor has been on one */

    Prompt prompt;
    bpt_word input, last_text;
    char message[512];
    bool needs_repainting; /* another program may have written on the terminal */
    bpt_error failure;     /* why it quits, if not by a key */
} App;

static inline bool shows_page_pane(const App *app)
{
    return app->pane == PANE_PAGE || app->pane == PANE_HEX;
}

bpt_status app_open(App *app, bpt_error *error);
void app_close(App *app);
/* Takes in a finished step or check and, while watching, a changed file. True if the screen is
 * stale. */
bool app_tick(App *app, bool wait_for_check);
void app_reload(App *app);

/* image.c: replaces the image, which is then the app's to close, and starts to check it. */
void take_image(App *app, const bpt_image *image);
/* True if a check had finished. */
bool collect_check(App *app, bool wait);
/* Shows the same page again, with the cursors where they were. */
void refresh_page(App *app);

/* changes.c: NULL outside a replay. */
const StepView *app_step_view(const App *app);
/* In the replay's step, or the last time that a watched file changed. */
bool app_page_changed(const App *app, uint64_t page);
/* NULL if the page did not change, or if the file is too large for that to be kept. */
const uint8_t *app_old_bytes(const App *app, uint64_t page);

void app_say(App *app, const char *format, ...) BPT_PRINTF(2, 3);

/* Shows the page, and finds it in the tree. */
void show_page(App *app, uint64_t page);
/* Shows a row of the outline, without an entry in the history. */
void show_row(App *app, size_t row);
/* Like show_page, with an entry in the history. */
void jump_to(App *app, uint64_t page, size_t line);
void follow_link(App *app, bpt_link link, const char *what);
/* `pointer` is a field of the page that is shown. */
void follow_pointer(App *app, const bpt_field *pointer, const char *what);
void step_history(App *app, bool forward);
void select_line(App *app, size_t line);
void focus_page(App *app);
void show_finding_at(App *app, size_t index);
size_t reveal_page(App *app, uint64_t page);

void search_page(App *app, const char *text);
void search_key(App *app, const char *text);
void search_text(App *app, const char *text);

size_t pane_length(const App *app, Pane pane);

/* drawn.c */
/* Of the outline's cursor. */
Route selected_route(const App *app);
/* One level down, or up if negative. Down goes the way that is drawn. */
void drawn_move_down(App *app, int32_t levels);
/* Along the level, to the left if negative. */
void drawn_move_along(App *app, int32_t places);
/* The end of the level; from the root, that of the leaves. */
void drawn_move_to_end(App *app, bool last);
/* On one of the diagram's places. The drawing then stays put, so that a second click can follow. */
void drawn_click(App *app, size_t index);

/* replay.c */
/* `settings` must last. The app must be closed in any case. */
bpt_status replay_open(App *app, const ReplaySettings *settings, bpt_error *error);
/* Takes in a finished step. True if the screen is stale. */
bool replay_tick(App *app, bool wait);
bool replay_is_busy(const App *app);
/* If not, it tells the user what the key is for. */
bool replay_is_on(App *app);

void replay_request(App *app, SeekKind kind, int64_t amount);
void replay_go_to(App *app, const char *text);
/* Between the student's result of the operation and the reference engine's. */
void replay_toggle_reference(App *app);

#endif
