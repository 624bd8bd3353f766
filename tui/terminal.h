/* The only part that knows ncurses. */
#ifndef TERMINAL_H
#define TERMINAL_H

#include "draw/canvas.h"

/* False when the terminal's type is unknown. The terminal is restored however the process ends. */
bool terminal_open(void);
void terminal_close(void);
void terminal_reset_canvas(Canvas *canvas);
/* `afresh` sets the terminal's mode again, and repaints even the cells that are the same. */
void terminal_show(const Canvas *canvas, bool afresh);
/* Waits up to that long for a key or click and applies it. True if the screen is stale. */
bool terminal_handle_input(App *app, const Canvas *canvas, int32_t wait_ms);

#endif
