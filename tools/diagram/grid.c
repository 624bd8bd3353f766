/* Text and lines on the grid of a drawing. */
#include "diagram/layout.h"

void grid_text(Diagram *diagram, int32_t x, int32_t y, Ink ink, const char *text)
{
    for (; *text; text++) {
        DiagramCell *cell = diagram_cell(diagram, x++, y);
        if (cell) {
            cell->glyph = (uint8_t)*text;
            cell->ink = (uint8_t)ink;
        }
    }
}

void grid_line(Diagram *diagram, int32_t x, int32_t y, int32_t to_x, int32_t to_y, Ink ink)
{
    int32_t left = x < to_x ? x : to_x, right = x + to_x - left;
    int32_t top = y < to_y ? y : to_y, bottom = y + to_y - top;
    for (y = top; y <= bottom; y++)
        for (x = left; x <= right; x++) {
            DiagramCell *cell = diagram_cell(diagram, x, y);
            if (!cell || cell->glyph)
                continue;
            cell->ink = (uint8_t)bpt_max(cell->ink, ink);
            cell->lines |= (uint8_t)((y > top ? UP : 0) | (y < bottom ? DOWN : 0) |
                                     (x > left ? LEFT : 0) | (x < right ? RIGHT : 0));
        }
}

static uint16_t glyph_of(const DiagramCell *cell, bool utf8)
{
    /* By the directions in which lines leave the cell: plain and bold, in ASCII and in Unicode. */
    static const char ascii[2][17] = {" |||-+++-+++-+++", " ###=###=###=+++"};
    static const uint16_t unicode[2][17] = {u" │││─┘┐┤─└┌├─┴┬┼", u" ║║║═╝╗╢═╚╔╟═╧╤╪"};
    if (cell->glyph == *RIGHT_ARROW)
        return utf8 ? u'→' : '>';
    if (cell->glyph == *UP_ARROW)
        return utf8 ? u'↑' : '^';
    if (cell->glyph)
        return cell->glyph;
    return utf8 ? unicode[cell->is_bold][cell->lines] : (uint8_t)ascii[cell->is_bold][cell->lines];
}

void grid_finish(Diagram *diagram, bool utf8)
{
    int32_t used = 0;
    for (int32_t y = 0; y < diagram->height; y++)
        for (int32_t x = 0; x < diagram->width; x++) {
            DiagramCell *cell = diagram_cell(diagram, x, y);
            cell->glyph = glyph_of(cell, utf8);
            used = cell->glyph == ' ' ? used : y + 1;
        }
    diagram->height = used;
}
