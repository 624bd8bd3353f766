/* The whole file, a cell for each page. */
#include "draw/draw.h"

typedef struct {
    char symbol;
    Style style;
} Glyph;

static Glyph glyph_by_kind(const App *app, uint64_t page, uint32_t cell)
{
    static const Glyph in_use[] = {[BPT_PAGE_LEAF] = {'L', STYLE_VALUE},
                                   [BPT_PAGE_INTERNAL] = {'I', STYLE_POINTER},
                                   [BPT_PAGE_FREE] = {'.', STYLE_DIM},
                                   [BPT_PAGE_HEADER] = {'H', STYLE_NUMBER},
                                   [BPT_PAGE_META] = {'H', STYLE_NUMBER}};
    bpt_page_kind kind = bpt_page_reading(&app->image.format, page, cell);
    if (cell & BPT_CELL_BROKEN)
        return (Glyph){'X', STYLE_ERROR};
    if (kind >= BPT_PAGE_FREE || cell & BPT_CELL_IN_TREE)
        return in_use[kind];
    return (Glyph){"-li"[kind], STYLE_WARNING};
}

static Glyph glyph_of(const App *app, uint64_t page)
{
    uint32_t cell = checked_cell(app->check, page), fill = cell >> BPT_CELL_FILL_SHIFT;
    Glyph glyph = glyph_by_kind(app, page, cell);
    if (app->map_by_fill && bpt_cell_kind(cell) && !(cell & BPT_CELL_BROKEN) &&
        !app_page_changed(app, page))
        return (Glyph){"0123456789#"[bpt_min(fill / 10, 10)], fill < 35   ? STYLE_WARNING
                                                              : fill < 70 ? STYLE_VALUE
                                                                          : STYLE_POINTER};
    if (cell & BPT_CELL_ERROR && glyph.symbol != 'X')
        return (Glyph){'!', STYLE_ERROR};
    if (app_page_changed(app, page))
        return (Glyph){'*', STYLE_CHANGED};
    return cell & BPT_CELL_WARNING && glyph.style != STYLE_WARNING ? (Glyph){'?', STYLE_WARNING}
                                                                   : glyph;
}

void draw_map(Canvas *canvas, App *app, Box box)
{
    Pen legend = pen_at(canvas, box, 0);
    int32_t label = (int32_t)strlen(bpt_word_number(app->image.pages).text) + 1;
    if (!app->check) {
        pen_text(&legend, STYLE_DIM, " the map comes when the check is done");
        return;
    }
    pen_text(&legend, STYLE_DIM, "%s",
             app->map_by_fill
                 ? " fill in tenths, 0-9 and # for full;  H header  . free  - leaked  X unreadable"
                 : " L leaf  I internal  . free  l i - leaked  X unreadable  ! error  ? warning");
    box = box_below(box, 1);
    const Cursor *cursor =
        fit_cursor(app, PANE_MAP, box, (size_t)(box.width - label - 1) / 10 * 10);
    for (int32_t row = 0; row < box.height; row++) {
        uint64_t first = (cursor->top + (size_t)row) * cursor->columns;
        Pen pen = pen_at(canvas, box, row);
        if (first < app->image.pages)
            pen_text(&pen, STYLE_DIM, "%*" PRIu64 " ", label, first);
        for (uint64_t page = first; page < bpt_min(first + cursor->columns, app->image.pages);
             page++) {
            Glyph glyph = glyph_of(app, page);
            aim_pen(&pen, app, PANE_MAP, page);
            pen_text(&pen, glyph.style, "%c", glyph.symbol);
        }
    }
}
