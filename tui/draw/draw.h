/* Drawing the app onto a canvas. This changes nothing in it but where its panes are scrolled to. */
#ifndef DRAW_DRAW_H
#define DRAW_DRAW_H

#include "draw/canvas.h"

/* The canvas has been reset to the screen's size. */
void draw_screen(Canvas *canvas, App *app);

/* These two take what they need of the box, from its top and its bottom, and return the rows. */
int32_t draw_drawn_tree(Canvas *canvas, App *app, Box box);
int32_t draw_step(Canvas *canvas, const App *app, Box box);
void draw_whole_story(Canvas *canvas, App *app, Box box);
/* False, and nothing is drawn, unless the replay is at work. */
bool draw_replay_progress(Pen *pen, const App *app);

void draw_outline(Canvas *canvas, App *app, Box box);
void draw_page(Canvas *canvas, App *app, Box box);
void draw_hex(Canvas *canvas, App *app, Box box);
void draw_map(Canvas *canvas, App *app, Box box);
void draw_free_list(Canvas *canvas, App *app, Box box);
void draw_findings(Canvas *canvas, App *app, Box box);
void draw_help(Canvas *canvas, App *app, Box box);
void draw_page_title(Canvas *canvas, const App *app, Box box);

/* Scrolls a pane with that many items in a row so that its cursor is in the box. */
Cursor *fit_cursor(App *app, Pane pane, Box box, size_t columns);
/* A pen for one item of a pane, which shows whether it has the cursor and can be clicked. */
void aim_pen(Pen *pen, const App *app, Pane pane, size_t index);
Style field_style(const App *app, const bpt_field *field);
Style severity_style(const bpt_finding *finding);
/* "!" for an error, "?" for a warning, "*" for a change, or else a space. */
void draw_page_mark(Pen *pen, const App *app, uint64_t page);

static inline Box box_below(Box box, int32_t rows)
{
    return (Box){box.x, box.y + rows, box.width, box.height > rows ? box.height - rows : 0};
}

#endif
