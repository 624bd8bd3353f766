/* The page as bytes, coloured by field. */
#include "draw/draw.h"

enum {
    OFFSET_WIDTH = 6
};

static void draw_byte(Pen *pen, const App *app, size_t at, bool as_text)
{
    const DecodedPage *decoded = &app->decoded;
    const bpt_field *field = bpt_fields_at(&decoded->fields, (uint32_t)at);
    uint8_t byte = decoded->bytes[at];
    bool changed = decoded->old_bytes && decoded->old_bytes[at] != byte;
    Style style = changed ? STYLE_CHANGED : field_style(app, field);
    aim_pen(pen, app, PANE_HEX, at);
    if (field && field->type != BPT_FIELD_UNUSED &&
        field == bpt_fields_at(&decoded->fields, (uint32_t)app->cursors[PANE_HEX].at))
        pen->overlay |= STYLE_LIT;
    if (as_text) {
        pen_text(pen, style, "%c", byte >= ' ' && byte < 0x7f ? byte : '.');
        return;
    }
    /* The bar shows where fields start when there is no colour to. */
    uint32_t overlay = pen->overlay;
    pen->overlay = 0;
    pen_text(pen, STYLE_DIM, "%c", field && field->at == at ? '|' : ' ');
    pen->overlay = overlay;
    if (field && field->type == BPT_FIELD_MISSING)
        pen_text(pen, style, "--");
    else
        pen_text(pen, style, "%02x", byte);
}

void draw_hex(Canvas *canvas, App *app, Box box)
{
    size_t length = pane_length(app, PANE_HEX), columns = 32;
    while (columns > 4 && OFFSET_WIDTH + 4 * columns + 1 > (size_t)box.width)
        columns /= 2;
    draw_page_title(canvas, app, box);
    box = box_below(box, 1);
    const Cursor *cursor = fit_cursor(app, PANE_HEX, box, columns);
    for (int32_t row = 0; row < box.height; row++) {
        size_t first = (cursor->top + (size_t)row) * columns,
               end = bpt_min(first + columns, length);
        Pen pen = pen_at(canvas, box, row);
        if (first < end)
            pen_text(&pen, STYLE_DIM, "%5zu ", first);
        for (size_t at = first; at < end; at++)
            draw_byte(&pen, app, at, false);
        pen.x += 1 + 3 * (int32_t)(first + columns - bpt_max(first, end));
        for (size_t at = first; at < end; at++)
            draw_byte(&pen, app, at, true);
    }
}
