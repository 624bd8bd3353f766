/* A screen of cells, drawn without a terminal. */
#include "draw/canvas.h"

#include <stdarg.h>

void canvas_reset(Canvas *canvas, int32_t width, int32_t height)
{
    size_t count = (size_t)width * (size_t)height;
    canvas->cells = cli_need(realloc(canvas->cells, (count + 1) * sizeof(Cell)));
    canvas->width = width;
    canvas->height = height;
    for (size_t i = 0; i < count; i++)
        canvas->cells[i] = (Cell){L' ', STYLE_PLAIN, PANE_COUNT, 0};
}

Cell *canvas_cell(const Canvas *canvas, int32_t x, int32_t y)
{
    bool inside = x >= 0 && x < canvas->width && y >= 0 && y < canvas->height;
    return inside ? &canvas->cells[(size_t)y * (size_t)canvas->width + (size_t)x] : NULL;
}

Pen pen_at(Canvas *canvas, Box box, int32_t row)
{
    return (Pen){
        canvas,     box.x, box.y + row, row >= 0 && row < box.height ? box.x + box.width : box.x, 0,
        PANE_COUNT, 0};
}

static void put(Pen *pen, uint32_t style, wchar_t character, int32_t width)
{
    bool fits = pen->x + width <= pen->end;
    for (int32_t i = 0; i < width && pen->x < pen->end; i++) {
        Cell *cell = canvas_cell(pen->canvas, pen->x++, pen->y);
        if (cell)
            *cell = (Cell){!fits ? L' '
                           : i   ? L'\0'
                                 : character,
                           (uint8_t)(style | pen->overlay), (uint8_t)pen->pane, pen->index};
    }
}

/* Puts the character at `text` and returns its length in bytes. */
static size_t put_character(Pen *pen, uint32_t style, const char *text)
{
    uint8_t byte = (uint8_t)*text;
    size_t length = bpt_utf8_length((const uint8_t *)text, strnlen(text, 4));
    wchar_t character = byte;
    int32_t width = byte >= ' ' && byte < 0x7f;
    if (length > 1 && pen->canvas->utf8 &&
        mbrtowc(&character, text, length, &(mbstate_t){0}) == length)
        width = wcwidth(character);
    if (width > 0) {
        put(pen, style, character, width);
        return length;
    }
    /* What the terminal cannot show, or would obey, or would give no column of its own. */
    bpt_word escape = bpt_wordf("\\x%02x", byte);
    for (const char *at = escape.text; *at; at++)
        put(pen, style, *at, 1);
    return 1;
}

void pen_text(Pen *pen, uint32_t style, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char *at = text; *at && pen->x < pen->end;)
        at += put_character(pen, style, at);
}

void pen_fill(Pen *pen, uint32_t style)
{
    while (pen->x < pen->end)
        put(pen, style, L' ', 1);
}

int32_t draw_wrapped(Canvas *canvas, Box box, int32_t row, uint32_t style, const char *text)
{
    for (; *text; row++) {
        size_t length = strlen(text), width = (size_t)(box.width > 0 ? box.width : 1);
        if (length > width) {
            for (length = width; length > 0 && text[length] != ' ';)
                length--;
            length = length ? length : width;
        }
        if (canvas) {
            Pen pen = pen_at(canvas, box, row);
            pen_text(&pen, style, "%.*s", (int32_t)length, text);
        }
        text += length + (text[length] == ' ');
    }
    return row;
}
