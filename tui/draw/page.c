/* The decoded page, with the picture of its bytes. */
#include "draw/draw.h"
#include "format/has.h"

enum {
    PICTURE_ROWS = 2,
    ROOM_FOR_PICTURE = 11
};

void draw_page_title(Canvas *canvas, const App *app, Box box)
{
    const DecodedPage *decoded = &app->decoded;
    const char *kind = bpt_page_kind_name(decoded->kind);
    Pen pen = pen_at(canvas, box, 0);
    draw_page_mark(&pen, app, decoded->page);
    pen_text(&pen, STYLE_BOLD, "page %" PRIu64 ": %s", decoded->page, decoded->role);
    if (!strstr(decoded->role, kind) && decoded->kind != BPT_PAGE_UNKNOWN)
        pen_text(&pen, STYLE_WARNING, ", read as %s", kind);
    if (decoded_is_node(decoded)) {
        bpt_node node =
            bpt_node_view(&app->image.format, decoded->bytes, decoded->kind == BPT_PAGE_LEAF);
        pen_text(&pen, STYLE_PLAIN, ", %s, %u%% full",
                 bpt_word_plural(node.count, "key", "keys").text, bpt_node_fill(&node));
    }
}

static bool selection_touches(const App *app, uint32_t start, uint32_t end)
{
    const bpt_field *const *fields = NULL;
    for (size_t i = app->pane == PANE_PAGE
                        ? decoded_line_fields(&app->decoded, app->cursors[PANE_PAGE].at, &fields)
                        : 0;
         i-- > 0;)
        if (fields[i] && fields[i]->at < end && fields[i]->at + fields[i]->width > start)
            return true;
    return false;
}

static void draw_picture(Canvas *canvas, const App *app, Box box)
{
    const DecodedPage *decoded = &app->decoded;
    uint32_t width = (uint32_t)box.width - 2, cells = width * PICTURE_ROWS,
             size = app->image.format.page_size;
    for (uint32_t i = 0; i < cells; i++) {
        uint32_t start = i * size / cells, end = (i + 1) * size / cells;
        char symbol = bpt_fields_symbol(&decoded->fields, start, end);
        bool lit = selection_touches(app, start, end);
        Pen pen = pen_at(canvas, (Box){box.x + 1 + (int32_t)(i % width), box.y, 1, box.height},
                         (int32_t)(i / width));
        pen.pane = PANE_PAGE;
        pen.index = decoded_line_at(decoded, (start + end) / 2);
        pen_text(&pen,
                 (symbol == 'H'   ? STYLE_NUMBER
                  : symbol == 'k' ? STYLE_KEY
                  : symbol == 'v' ? STYLE_VALUE
                                  : STYLE_DIM) |
                     (lit ? STYLE_SELECTED : 0U),
                 "%c", lit ? '#' : symbol);
    }
    Pen legend = pen_at(canvas, box, PICTURE_ROWS);
    bool is_leaf = decoded->kind == BPT_PAGE_LEAF,
         slotted = is_leaf && bpt_has_slots(&app->image.format);
    pen_text(&legend, STYLE_DIM, " H header  k %s  . %s  %s# selected",
             slotted   ? "slots"
             : is_leaf ? "keys"
                       : "entries",
             slotted ? "gap" : "unused", is_leaf ? "v values  " : "");
}

static bpt_word word_of(const App *app, const bpt_field *field)
{
    return field ? bpt_field_word(field, &app->image.format, app->decoded.bytes, app->image.pages)
                 : bpt_wordf("%s", "");
}

static void draw_line(Pen *pen, const App *app, size_t line)
{
    const DecodedPage *decoded = &app->decoded;
    const bpt_field *const *fields = NULL;
    size_t count = decoded_line_fields(decoded, line, &fields);
    const bpt_finding *finding = NULL;
    for (size_t i = count; i-- > 0;)
        finding =
            decoded_finding(decoded, fields[i]) ? decoded_finding(decoded, fields[i]) : finding;
    bool changed = decoded_field_changed(decoded, &app->image.format, fields[0]);
    Style mark = finding ? severity_style(finding) : changed ? STYLE_CHANGED : STYLE_PLAIN;
    pen_text(pen, mark, "%c",
             mark == STYLE_ERROR     ? '!'
             : mark == STYLE_WARNING ? '?'
             : changed               ? '*'
                                     : ' ');
    if (line < decoded->header_count)
        pen_text(pen, mark, "%-11s", fields[0]->name);
    else
        pen_text(pen, mark ? mark : STYLE_DIM, "%*zu", decoded->entries.rows > 1000 ? 4 : 3,
                 line - decoded->header_count);
    for (size_t i = 0; i < count; i++) {
        bpt_word word = word_of(app, fields[i]);
        pen_text(pen, changed && !finding ? STYLE_CHANGED : field_style(app, fields[i]), " %*s",
                 line < decoded->header_count
                     ? 0
                     : cli_field_width(word.text, (size_t)decoded->entries.widths[i]),
                 word.text);
    }
    pen_fill(pen, STYLE_PLAIN);
}

static void draw_column_names(Pen *pen, const bpt_entry_table *entries)
{
    pen_text(pen, STYLE_DIM, " %*s", entries->rows > 1000 ? 4 : 3, "#");
    for (size_t i = 0; i < entries->columns; i++)
        pen_text(pen, STYLE_DIM, " %*s", entries->widths[i], entries->names[i]);
}

void draw_page(Canvas *canvas, App *app, Box box)
{
    const DecodedPage *decoded = &app->decoded;
    draw_page_title(canvas, app, box);
    box = box_below(box, 1);
    if (decoded_is_node(decoded) && box.height >= ROOM_FOR_PICTURE) {
        draw_picture(canvas, app, box);
        box = box_below(box, PICTURE_ROWS + 1);
    }
    /* The columns' names stand above the first entry that shows. */
    const Cursor *cursor = fit_cursor(app, PANE_PAGE, box_below(box, decoded->entries.rows > 0), 1);
    int32_t row = 0;
    for (size_t line = cursor->top;
         line < bpt_min(decoded_lines(decoded), cursor->top + cursor->rows); line++) {
        Pen pen = pen_at(canvas, box, row++);
        if (line == bpt_max(cursor->top, decoded->header_count)) {
            draw_column_names(&pen, &decoded->entries);
            pen = pen_at(canvas, box, row++);
        }
        aim_pen(&pen, app, PANE_PAGE, line);
        draw_line(&pen, app, line);
    }
}
