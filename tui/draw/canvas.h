/* A screenful of cells. All text passes through pen_text, which lets no control byte by. */
#ifndef DRAW_CANVAS_H
#define DRAW_CANVAS_H

#include "model/app.h"

#include <wchar.h>

typedef enum {
    STYLE_PLAIN,
    STYLE_DIM,
    STYLE_BOLD,
    STYLE_BAR,
    STYLE_ERROR,
    STYLE_WARNING,
    STYLE_CHANGED,
    STYLE_NUMBER,
    STYLE_POINTER,
    STYLE_KEY,
    STYLE_SLOT,
    STYLE_VALUE,
    STYLE_COUNT,
    STYLE_SELECTED = 1 << 5, /* these two go on top of any other */
    STYLE_LIT = 1 << 6,
} Style;

typedef struct {
    wchar_t character; /* 0 in the right half of a wide one */
    uint8_t style;
    uint8_t pane; /* PANE_COUNT where a click does nothing */
    size_t index;
} Cell;

typedef struct {
    int32_t width, height;
    bool utf8;
    Cell *cells;
} Canvas;

typedef struct {
    int32_t x, y, width, height;
} Box;

/* Writes along one row of a box. */
typedef struct {
    Canvas *canvas;
    int32_t x, y, end;
    uint32_t overlay; /* added to every style */
    Pane pane;
    size_t index;
} Pen;

/* Blanks the canvas at this size. */
void canvas_reset(Canvas *canvas, int32_t width, int32_t height);
Cell *canvas_cell(const Canvas *canvas, int32_t x, int32_t y);
Pen pen_at(Canvas *canvas, Box box, int32_t row);
void pen_text(Pen *pen, uint32_t style, const char *format, ...) BPT_PRINTF(3, 4);
/* Spaces up to the end of the row. */
void pen_fill(Pen *pen, uint32_t style);
/* Wraps text over the box from `row` on and returns the row after it. `canvas` may be NULL. */
int32_t draw_wrapped(Canvas *canvas, Box box, int32_t row, uint32_t style, const char *text);

#endif
