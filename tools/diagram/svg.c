/* A drawing as SVG: the same grid that a terminal shows, with real lines. */
#include "diagram/layout.h"

#include <ctype.h>
#include <stdlib.h>

enum {
    CELL_WIDTH = 8,
    CELL_HEIGHT = 18,
    BASELINE = 13,
    FIRST_LINE_GLYPH = 0x2500
};

static bool is_text(const DiagramCell *cell)
{
    return cell && cell->glyph != ' ' && cell->glyph < FIRST_LINE_GLYPH;
}

static void add_lines(Text *svg, const Diagram *diagram, bool wrong)
{
    const int32_t across = CELL_WIDTH / 2, down = CELL_HEIGHT / 2;
    Text path = {0};
    for (int32_t i = 0; i < diagram->width * diagram->height; i++) {
        const DiagramCell *cell = &diagram->cells[i];
        int32_t x = i % diagram->width * CELL_WIDTH + across,
                y = i / diagram->width * CELL_HEIGHT + down, left = cell->lines & LEFT ? across : 0,
                up = cell->lines & UP ? down : 0;
        if (is_text(cell) || (cell->ink == INK_ERROR) != wrong)
            continue;
        if (cell->lines & (LEFT | RIGHT))
            text_add(&path, "M%d %dh%d", x - left, y, left + (cell->lines & RIGHT ? across : 0));
        if (cell->lines & (UP | DOWN))
            text_add(&path, "M%d %dv%d", x, y - up, up + (cell->lines & DOWN ? down : 0));
    }
    if (path.count > 0)
        text_add(svg, "<path class=\"link%s\" d=\"%s\"/>", wrong ? " wrong" : "", path.items);
    free(path.items);
}

static void shade_selected_box(Text *svg, const Diagram *diagram)
{
    int32_t first = -1, last = 0, width = diagram->width;
    for (int32_t i = 0; i < width * diagram->height; i++) {
        first = first < 0 && diagram->cells[i].is_bold ? i : first;
        last = diagram->cells[i].is_bold ? i : last;
    }
    if (first >= 0)
        text_add(svg, "<rect class=\"faulty\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>",
                 first % width * CELL_WIDTH + CELL_WIDTH / 2,
                 first / width * CELL_HEIGHT + CELL_HEIGHT / 2,
                 (last % width - first % width) * CELL_WIDTH,
                 (last / width - first / width) * CELL_HEIGHT);
}

/* Each word is stretched over its cells, whatever the font. Returns the column after it. */
static int32_t add_word(Text *svg, const Diagram *diagram, int32_t x, int32_t y)
{
    const uint8_t ink = diagram_cell(diagram, x, y)->ink;
    int32_t end = x;
    while (is_text(diagram_cell(diagram, end, y)) && diagram_cell(diagram, end, y)->ink == ink)
        end++;
    text_add(svg, "<text%s x=\"%d\" y=\"%d\" textLength=\"%d\">",
             ink == INK_ERROR     ? " class=\"wrong\""
             : ink == INK_CHANGED ? " class=\"changed\""
                                  : "",
             x * CELL_WIDTH, y * CELL_HEIGHT + BASELINE, (end - x) * CELL_WIDTH);
    for (; x < end; x++) {
        uint16_t glyph = diagram_cell(diagram, x, y)->glyph;
        text_add(svg, glyph < 0x80 && isalnum(glyph) ? "%c" : "&#%d;", glyph);
    }
    text_add(svg, "</text>");
    return end;
}

void diagram_to_svg(const Diagram *diagram, Text *svg)
{
    text_add(svg, "<svg role=\"img\" viewBox=\"0 0 %d %d\" width=\"%d\">",
             diagram->width * CELL_WIDTH, diagram->height * CELL_HEIGHT,
             diagram->width * CELL_WIDTH);
    add_lines(svg, diagram, false);
    add_lines(svg, diagram, true);
    shade_selected_box(svg, diagram);
    for (int32_t y = 0; y < diagram->height; y++)
        for (int32_t x = 0; x < diagram->width;)
            x = is_text(diagram_cell(diagram, x, y)) ? add_word(svg, diagram, x, y) : x + 1;
    text_add(svg, "</svg>");
}
