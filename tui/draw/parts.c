/* What the panes have in common. */
#include "draw/draw.h"

Cursor *fit_cursor(App *app, Pane pane, Box box, size_t columns)
{
    Cursor *cursor = &app->cursors[pane];
    cursor->columns = bpt_max(columns, 1);
    cursor->rows = box.height > 0 ? (size_t)box.height : 1;
    size_t row = cursor->at / cursor->columns,
           total = (pane_length(app, pane) + cursor->columns - 1) / cursor->columns;
    /* After a jump the cursor goes to the middle, so that both its neighbours show. */
    if (row + 1 < cursor->top || row > cursor->top + cursor->rows)
        cursor->top = row - bpt_min(row, cursor->rows / 2);
    cursor->top = bpt_min(bpt_min(cursor->top, row), total - bpt_min(total, cursor->rows));
    if (row >= cursor->top + cursor->rows)
        cursor->top = row + 1 - cursor->rows;
    return cursor;
}

void aim_pen(Pen *pen, const App *app, Pane pane, size_t index)
{
    pen->pane = pane;
    pen->index = index;
    pen->overlay = app->pane == pane && app->cursors[pane].at == index ? STYLE_SELECTED : 0;
}

Style severity_style(const bpt_finding *finding)
{
    return bpt_problem_of(finding->code)->severity == BPT_ERROR ? STYLE_ERROR : STYLE_WARNING;
}

Style field_style(const App *app, const bpt_field *field)
{
    static const Style styles[] = {
        [BPT_FIELD_NUMBER] = STYLE_NUMBER, [BPT_FIELD_POINTER] = STYLE_POINTER,
        [BPT_FIELD_KEY] = STYLE_KEY,       [BPT_FIELD_SLOT] = STYLE_SLOT,
        [BPT_FIELD_VALUE] = STYLE_VALUE,   [BPT_FIELD_UNUSED] = STYLE_DIM,
        [BPT_FIELD_MISSING] = STYLE_DIM,   [BPT_FIELD_DELETED] = STYLE_DIM};
    const bpt_finding *finding = decoded_finding(&app->decoded, field);
    return finding ? severity_style(finding) : field ? styles[field->type] : STYLE_DIM;
}

void draw_page_mark(Pen *pen, const App *app, uint64_t page)
{
    uint32_t cell = checked_cell(app->check, page);
    if (cell & BPT_CELL_ERROR)
        pen_text(pen, STYLE_ERROR, "!");
    else if (app_page_changed(app, page))
        pen_text(pen, STYLE_CHANGED, "*");
    else
        pen_text(pen, STYLE_WARNING, "%c", cell & BPT_CELL_WARNING ? '?' : ' ');
}
