/* Going over to another state of the table, and taking in its check. */
#include "model/app.h"

void refresh_page(App *app)
{
    Cursor page = app->cursors[PANE_PAGE], hex = app->cursors[PANE_HEX];
    uint64_t number = bpt_min(app->decoded.page, app->image.pages - 1);
    bpt_page_kind forced = app->forced_kind;
    size_t row = app->cursors[PANE_TREE].at;
    bool on_dead_end =
        row < app->outline.count && app->outline.items[row].visit.arrival != BPT_ARRIVED;
    show_page(app, number);
    if (forced)
        decode_page(&app->decoded, &app->image, number, app->forced_kind = forced, app->check,
                    app_old_bytes(app, number));
    app->cursors[PANE_PAGE] = page;
    app->cursors[PANE_HEX] = hex;
    if (on_dead_end)
        app->cursors[PANE_TREE].at = row;
    for (Pane pane = 0; pane < PANE_COUNT; pane++)
        app->cursors[pane].at =
            bpt_min(app->cursors[pane].at, bpt_max(pane_length(app, pane), 1) - 1);
}

void take_image(App *app, const bpt_image *image)
{
    const StepView *view = app_step_view(app);
    background_check_cancel(&app->background);
    bpt_image_close(&app->image);
    app->image = *image;
    app->stale_check = true;
    app->explains = false;
    app->trail = (Route){0};
    outline_load(&app->outline, &app->image);
    refresh_page(app);
    background_check_start(&app->background, &app->image, app->watching,
                           view && view->has_model ? &view->model : NULL);
}

static uint64_t next_with_content(const bpt_pagemap *now, const bpt_pagemap *old, uint64_t from)
{
    uint64_t next = bpt_pagemap_next(now, from);
    while (from < bpt_min(next, old->pages) && !bpt_pagemap_get(old, from))
        from++;
    return from < old->pages ? from : next;
}

static void announce_changes(App *app)
{
    char names[160] = "";
    uint64_t count = 0;
    const bpt_pagemap *now = &app->check->hashes, *old = &app->before->hashes;
    for (uint64_t page = 0; page < now->pages; page = next_with_content(now, old, page + 1)) {
        if (!page_changed(app->before, app->check, page) || count++ >= REVEALED_CHANGES)
            continue;
        bpt_append(names, sizeof names, "%s%" PRIu64, *names ? ", " : "", page);
        reveal_page(app, page);
    }
    if (count > 0)
        app_say(app, "%s changed (*): %s%s", bpt_word_plural(count, "page", "pages").text, names,
                count > REVEALED_CHANGES ? ", ..." : "");
}

static void take_check(App *app, FileCheck *check)
{
    if (check->error.status != BPT_OK) {
        if (!app->watching || check->error.status != BPT_LOCKED) /* else it is read again anyway */
            app_say(app, "%s; R reads it again", check->error.message);
        file_check_free(check);
        return;
    }
    file_check_free(app->before);
    app->before = app->check;
    app->check = check;
    app->tree_height = check->report.height;
    app->stale_check = app->explains = false;
    app->drawn_rows = app->frame ? app->drawn_rows : 0;
    if (app->before && app->before->hashes.chunks && check->hashes.chunks)
        announce_changes(app);
    refresh_page(app);
}

bool collect_check(App *app, bool wait)
{
    FileCheck *check = background_check_collect(&app->background, wait);
    if (check)
        take_check(app, check);
    return check != NULL;
}
