/* Going from page to page. */
#include "model/app.h"

enum {
    MAX_HISTORY = 1000
};

static size_t path_by_parents(const FileCheck *check, uint64_t page, uint64_t *pages)
{
    return checked_cell(check, page) & BPT_CELL_IN_TREE
               ? parent_map_path(&check->parent_map, page, pages)
               : 0;
}

/* Until the check is in, a page's own first key is the way to it. */
static size_t path_by_key(bpt_image *image, uint64_t page, uint64_t *pages)
{
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_path path;
    bpt_visit root = bpt_visit_root(image);
    bpt_image_read(image, page, bytes);
    bpt_node node =
        bpt_node_view(&image->format, bytes,
                      bpt_page_kind_of(&image->format, bytes, image->pages) != BPT_PAGE_INTERNAL);
    bpt_descend(image, root.link, root.expected, BPT_AIM_KEY, bpt_node_key(&node, 0), &path);
    pages[0] = root.link.page;
    for (size_t i = 0; i < path.length; i++)
        if ((pages[i] = path.steps[i].page) == page)
            return i + 1;
    return page == root.link.page;
}

size_t reveal_page(App *app, uint64_t page)
{
    uint64_t pages[BPT_MAX_HEIGHT];
    if (page == 0)
        return NO_ROW;
    size_t count = app->check && !app->stale_check ? path_by_parents(app->check, page, pages)
                                                   : path_by_key(&app->image, page, pages);
    return outline_reveal(&app->outline, &app->image, pages, count);
}

static void load_page(App *app, uint64_t page)
{
    const bpt_visit *visit = app->row == NO_ROW ? NULL : &app->outline.items[app->row].visit;
    bpt_page_kind kind = !visit || visit->arrival != BPT_ARRIVED ? BPT_PAGE_UNKNOWN
                         : visit->node.is_leaf                   ? BPT_PAGE_LEAF
                                                                 : BPT_PAGE_INTERNAL;
    decode_page(&app->decoded, &app->image, page, kind, app->check, app_old_bytes(app, page));
    app->forced_kind = BPT_PAGE_UNKNOWN;
    app->cursors[PANE_PAGE].at = app->cursors[PANE_PAGE].top = app->cursors[PANE_HEX].at = 0;
    if (app->pane != PANE_MAP)
        app->cursors[PANE_MAP].at = page;
}

void show_page(App *app, uint64_t page)
{
    app->is_pinned = false;
    app->row = reveal_page(app, page);
    if (app->row != NO_ROW)
        app->cursors[PANE_TREE].at = app->row;
    load_page(app, page);
}

void show_row(App *app, size_t row)
{
    const bpt_visit *visit = &app->outline.items[row].visit;
    bool has_page = visit->link.state == BPT_LINK_PAGE;
    app->cursors[PANE_TREE].at = row;
    app->row = has_page ? row : outline_parent(&app->outline, row);
    /* A pointer to nowhere is shown where it is stored. */
    load_page(app, has_page       ? visit->link.page
                   : visit->depth ? visit->parent
                                  : app->image.format.meta_page);
    if (!has_page && visit->depth)
        select_line(app, app->decoded.header_count + visit->index);
    if (visit->arrival != BPT_ARRIVED)
        app_say(app, "the pointer leads to %s", node_word(visit).text);
}

void select_line(App *app, size_t line)
{
    const bpt_field *const *fields = NULL;
    line = bpt_min(line, bpt_max(decoded_lines(&app->decoded), 1) - 1);
    app->cursors[PANE_PAGE].at = line;
    if (decoded_lines(&app->decoded) > 0 && decoded_line_fields(&app->decoded, line, &fields) > 0 &&
        fields[0])
        app->cursors[PANE_HEX].at = fields[0]->at;
}

void focus_page(App *app)
{
    app->pane = app->shows_hex ? PANE_HEX : PANE_PAGE;
}

static void note_place(App *app)
{
    HistoryEntry here = {app->decoded.page, app->cursors[PANE_PAGE].at};
    if (app->history_at == app->history.count)
        CLI_PUSH(app->history, here);
    app->history.items[app->history_at] = here;
}

static void arrive(App *app, HistoryEntry place)
{
    if (app->pane > PANE_HEX)
        focus_page(app);
    show_page(app, bpt_min(place.page, app->image.pages - 1));
    select_line(app, place.line);
    if (app->row == NO_ROW)
        focus_page(app);
}

void jump_to(App *app, uint64_t page, size_t line)
{
    note_place(app);
    if (page != app->decoded.page)
        app->history.count = ++app->history_at;
    if (app->history_at > MAX_HISTORY) {
        app->history.count = --app->history_at;
        memmove(app->history.items, app->history.items + 1,
                app->history.count * sizeof(HistoryEntry));
    }
    arrive(app, (HistoryEntry){page, line});
}

void step_history(App *app, bool forward)
{
    note_place(app);
    if (forward ? app->history_at + 1 >= app->history.count : app->history_at == 0) {
        app_say(app, "there is no %s page in the history", forward ? "later" : "earlier");
        return;
    }
    app->history_at = forward ? app->history_at + 1 : app->history_at - 1;
    arrive(app, app->history.items[app->history_at]);
}

void follow_link(App *app, bpt_link link, const char *what)
{
    if (link.state == BPT_LINK_PAGE)
        jump_to(app, link.page, 0);
    else
        app_say(app, "%s is %s", what, bpt_link_word(link).text);
}

void follow_pointer(App *app, const bpt_field *pointer, const char *what)
{
    uint64_t raw = bpt_get(app->decoded.bytes + pointer->at, pointer->width);
    follow_link(app, bpt_link_decode(&app->image.format, raw, app->image.pages), what);
}

void show_finding_at(App *app, size_t index)
{
    const bpt_finding *finding = &app->check->findings.items[index];
    app->cursors[PANE_FINDINGS].at = index;
    app->has_finding = app->explains = true;
    jump_to(app, finding->page, 0);
    focus_page(app);
    if (finding->byte >= 0) {
        select_line(app, decoded_line_at(&app->decoded, (uint32_t)finding->byte));
        app->cursors[PANE_HEX].at = (size_t)finding->byte;
    }
}
