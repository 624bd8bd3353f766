/* The drawn tree, and how much of the screen it gets. */
#include "draw/draw.h"

enum {
    ROWS_FOR_OUTLINE = 9, /* these two count the line above them */
    ROWS_FOR_PAGE = 13,
    LEVELS_WORTH_SHOWING = 3
};

static bool has_changed(const void *app, uint64_t page)
{
    return app_page_changed(app, page);
}

static bool has_key(const bpt_node *node, bpt_key key)
{
    uint32_t index = bpt_node_rank_before(node, key);
    return index < node->count && bpt_key_equal(bpt_node_key(node, index), key);
}

/* Keys that came over from another page are marked less than the one that is news. */
static KeyMark mark_key(const void *context, const bpt_visit *visit, uint32_t index)
{
    const App *app = context;
    const FileCheck *check = app->stale_check ? NULL : app->check;
    const bpt_node *node = &visit->node;
    const uint8_t *old_bytes = app_old_bytes(app, visit->link.page);
    bpt_key key = bpt_node_key(node, index);
    bool is_operand =
        node->is_leaf && app->frame && app->frame->has_key && bpt_key_equal(key, app->frame->key);
    bool is_selected = app->decoded.page == visit->link.page &&
                       app->cursors[PANE_PAGE].at == app->decoded.header_count + index;
    if (check &&
        key_is_faulty(&check->report, check->findings.items, check->findings.count, visit, index))
        return KEY_FAULTY;
    bpt_node old = old_bytes ? bpt_node_view(node->format, old_bytes, node->is_leaf) : *node;
    if (is_operand && old_bytes)
        return KEY_NEW;
    if (!old_bytes || has_key(&old, key))
        return is_operand || is_selected ? KEY_SOUGHT : KEY_PLAIN;
    bool in_company = (index > 0 && !has_key(&old, bpt_node_key(node, index - 1))) ||
                      (index + 1 < node->count && !has_key(&old, bpt_node_key(node, index + 1)));
    return in_company || (node->is_leaf && app->frame) ? KEY_MOVED : KEY_NEW;
}

/* 0 where the drawing would be too small to be of use. */
static int32_t rows_to_offer(const App *app, Box box, const Route *selected)
{
    int32_t levels = (int32_t)bpt_max(app->tree_height, selected->depth + 1),
            most = box.height - (shows_page_pane(app)           ? ROWS_FOR_PAGE
                                 : app->tree_view == TREE_DRAWN ? 0
                                                                : ROWS_FOR_OUTLINE),
            ample = (int32_t)bpt_max((uint64_t)box.height * 3 / 5, 4 * (uint64_t)levels + 4);
    bool is_all_there_is = app->tree_view == TREE_DRAWN && !shows_page_pane(app);
    int32_t least = DIAGRAM_LEVEL_ROWS * (int32_t)bpt_min((uint64_t)levels, LEVELS_WORTH_SHOWING);
    if (app->tree_view == TREE_OUTLINED ||
        (!is_all_there_is && (most < least || app->outline.count == 0)))
        return 0;
    return most < ample ? most : ample;
}

static void copy_cells(Canvas *canvas, const Diagram *diagram, Box box, bool has_cursor)
{
    static const Style styles[] = {
        [INK_PLAIN] = STYLE_PLAIN, [INK_FAINT] = STYLE_DIM,       [INK_PAGE] = STYLE_POINTER,
        [INK_KEY] = STYLE_BOLD,    [INK_CHANGED] = STYLE_CHANGED, [INK_WARNING] = STYLE_WARNING,
        [INK_ERROR] = STYLE_ERROR};
    int32_t left = box.x + (box.width - diagram->width) / 2;
    for (int32_t y = 0; y < diagram->height; y++)
        for (int32_t x = 0; x < diagram->width; x++) {
            const DiagramCell *from = diagram_cell(diagram, x, y);
            Cell *to = canvas_cell(canvas, left + x, box.y + y);
            uint32_t overlay = !from->is_selected ? 0 : has_cursor ? STYLE_SELECTED : STYLE_LIT;
            if (to)
                *to = (Cell){from->glyph, (uint8_t)(styles[from->ink] | overlay),
                             from->place ? PANE_DRAWN : PANE_COUNT, (size_t)from->place - 1};
        }
}

int32_t draw_drawn_tree(Canvas *canvas, App *app, Box box)
{
    const FileCheck *check = app->check;
    Route selected = selected_route(app);
    int32_t offered = rows_to_offer(app, box, &selected);
    if (offered <= 0)
        return 0;
    diagram_draw(&app->diagram,
                 &(DiagramOptions){&app->image, box.width, offered, 0, canvas->utf8,
                                   app->is_pinned ? app->centre : selected, app->trail,
                                   app->row == NO_ROW ? NULL : &selected,
                                   check ? &check->report : NULL, check ? &check->parent_map : NULL,
                                   has_changed, mark_key, app});
    copy_cells(canvas, &app->diagram, box, app->pane == PANE_TREE);
    /* It keeps the most rows that it has needed, or what is below would jump with every key. */
    if (app->diagram.height > app->drawn_rows)
        app->drawn_rows = app->diagram.height;
    return app->drawn_rows < offered ? app->drawn_rows : offered;
}
