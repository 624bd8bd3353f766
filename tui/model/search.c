/* What the three prompts do with their answers. */
#include "format/has.h"
#include "model/app.h"

typedef struct {
    const App *app;
    bpt_bytes wanted;
    uint64_t start_page;
    size_t start_slot; /* on the start page, the first slot to look at */
    bool found;
    uint64_t page;
    uint32_t slot;
} TextSearch;

void search_page(App *app, const char *text)
{
    uint64_t page = 0;
    if (strcmp(text, "root") == 0)
        follow_link(app, bpt_image_header(&app->image).root, "the root");
    else if (!bpt_parse_u64(text, &page) || page >= app->image.pages)
        app_say(app, "there is no page %s; the file has pages 0 to %" PRIu64, text,
                app->image.pages - 1);
    else
        jump_to(app, page, 0);
}

void search_key(App *app, const char *text)
{
    bpt_visit root = bpt_visit_root(&app->image);
    bpt_path path;
    bpt_error error;
    bpt_key key;
    if (bpt_parse_key_word(&app->image.format, bpt_bytes_of(text), &key, &error) != BPT_OK) {
        app_say(app, "%s", error.message);
        return;
    }
    bool reached = bpt_descend(&app->image, root.link, root.expected, BPT_AIM_KEY, key, &path);
    if (path.length == 0) {
        app_say(app, "there is no tree to search");
        return;
    }
    const bpt_path_step *last = &path.steps[path.length - 1];
    jump_to(app, last->page, 0);
    focus_page(app);
    select_line(app, app->decoded.header_count + last->index);
    app_say(app, "key %s %s:", text,
            path.found                                     ? "found"
            : reached && bpt_path_ends_deleted(&path, key) ? "is flagged as deleted"
            : reached                                      ? "is not there"
                                                           : "cannot be reached");
    for (uint32_t i = 0; i < path.length; i++)
        bpt_append(app->message, sizeof app->message, "%s page %" PRIu64 " %s %u", i ? " >" : "",
                   path.steps[i].page, reached && i + 1 == path.length ? "slot" : "child",
                   path.steps[i].index);
    if (!reached)
        bpt_append(app->message, sizeof app->message, " > %s", node_word(&path.end).text);
}

static bool search_leaf(void *context, uint64_t page, const uint8_t *bytes)
{
    TextSearch *search = context;
    const App *app = search->app;
    const bpt_format *format = &app->image.format;
    bpt_page_kind kind = app->check ? bpt_cell_kind(checked_cell(app->check, page))
                                    : bpt_page_kind_of(format, bytes, app->image.pages);
    bpt_node leaf = bpt_node_view(format, bytes, true);
    for (size_t i = page == search->start_page ? search->start_slot : 0;
         kind == BPT_PAGE_LEAF && i < leaf.count; i++) {
        bpt_bytes value = bpt_value_text(format, bpt_node_value(&leaf, (uint32_t)i));
        if (value.data &&
            memmem(value.data, value.size, search->wanted.data, search->wanted.size)) {
            search->found = true;
            search->page = page;
            search->slot = (uint32_t)i;
            return false;
        }
    }
    return true;
}

/* In file order rather than key order, so that leaves outside the tree are searched too. */
void search_text(App *app, const char *text)
{
    size_t line = app->cursors[PANE_PAGE].at, header = app->decoded.header_count;
    TextSearch search = {app, bpt_bytes_of(text), app->decoded.page,
                         line < header ? 0 : line - header + 1, .found = false};
    if (bpt_has_record_ids(&app->image.format) || !*text) {
        app_say(app, *text ? "an index holds no values; / searches for a key"
                           : "t starts a search for text");
        return;
    }
    bpt_image_scan(&app->image, bpt_max(app->decoded.page, 1), app->image.pages, search_leaf,
                   &search);
    bool wrapped = !search.found;
    search.start_slot = 0;
    if (wrapped)
        bpt_image_scan(&app->image, 1, app->decoded.page + 1, search_leaf, &search);
    if (!search.found) {
        app_say(app, "no value contains \"%s\"", text);
        return;
    }
    jump_to(app, search.page, 0);
    focus_page(app);
    select_line(app, app->decoded.header_count + search.slot);
    app_say(app, "\"%s\" is in slot %u%s; T finds the next", text, search.slot,
            wrapped ? " (from the start again)" : "");
}
