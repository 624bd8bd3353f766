/* The tree as an outline. */
#include "draw/draw.h"

static bool has_error_below(const App *app, uint64_t page)
{
    return app->check && bpt_pagemap_get(&app->check->parent_map.error_below, page);
}

static void draw_row(Pen *pen, const App *app, const OutlineRow *row, int32_t indent)
{
    const bpt_visit *visit = &row->visit;
    uint64_t page = visit->link.page;
    if (visit->arrival != BPT_ARRIVED) {
        pen_text(pen, STYLE_ERROR, "!%*sx %s", indent, "", node_word(visit).text);
        return;
    }
    if (!row->unfolded && has_error_below(app, page) &&
        !(checked_cell(app->check, page) & BPT_CELL_ERROR))
        pen_text(pen, STYLE_ERROR, ":");
    else
        draw_page_mark(pen, app, page);
    bool changed = app_page_changed(app, page),
         faulty = checked_cell(app->check, page) & BPT_CELL_ERROR;
    pen_text(pen,
             faulty                ? STYLE_ERROR
             : changed             ? STYLE_CHANGED
             : visit->node.is_leaf ? STYLE_PLAIN
                                   : STYLE_POINTER,
             "%*s%s %" PRIu64, indent, "",
             visit->node.is_leaf ? " "
             : row->unfolded     ? "-"
                                 : "+",
             page);
    pen_text(pen, STYLE_DIM, " (%u)", visit->node.count);
    bpt_word key = bpt_key_word(app->image.format.key_type, row->first_key);
    int32_t room = pen->end - pen->x - 1;
    bool cut = (int32_t)strlen(key.text) > room;
    if (visit->node.count > 0 && visit->node.is_leaf && room > 2)
        pen_text(pen, STYLE_KEY, " %.*s%s", cut ? room - 2 : room, key.text, cut ? ".." : "");
}

void draw_outline(Canvas *canvas, App *app, Box box)
{
    Pen title = pen_at(canvas, box, 0);
    pen_text(&title, STYLE_DIM,
             app->outline.count ? " page (keys) first key" : " the tree is empty");
    box = box_below(box, 1);
    const Cursor *cursor = fit_cursor(app, PANE_TREE, box, 1);
    size_t end = bpt_min(app->outline.count, cursor->top + cursor->rows);
    uint32_t deepest = 0;
    for (size_t i = cursor->top; i < end; i++)
        deepest = (uint32_t)bpt_max(deepest, app->outline.items[i].visit.depth);
    /* In a deep tree the indentation gives way before the text does. */
    int32_t step = deepest < 4 ? 2 : 1, spare = (int32_t)deepest * step - box.width / 3;
    for (size_t i = cursor->top; i < end; i++) {
        Pen pen = pen_at(canvas, box, (int32_t)(i - cursor->top));
        int32_t indent =
            (int32_t)app->outline.items[i].visit.depth * step - (spare > 0 ? spare : 0);
        aim_pen(&pen, app, PANE_TREE, i);
        if (!pen.overlay && i == app->row)
            pen.overlay = STYLE_LIT;
        draw_row(&pen, app, &app->outline.items[i], indent > 0 ? indent : 0);
        pen.overlay &= STYLE_SELECTED;
        pen_fill(&pen, STYLE_PLAIN);
    }
}
