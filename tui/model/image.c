/* Going over to another state of the table, and taking in its survey. */
#include "model/app.h"

void refresh_page(App *app)
{
    Cursor page = app->cursors[PANE_PAGE], hex = app->cursors[PANE_HEX];
    uint64_t number = bpt_min(app->sheet.page, app->image.pages - 1);
    bpt_page_kind forced = app->forced_kind;
    size_t row = app->cursors[PANE_TREE].at;
    bool on_dead_end =
        row < app->outline.count && app->outline.items[row].visit.arrival != BPT_ARRIVED;
    show_page(app, number);
    if (forced)
        sheet_load(&app->sheet, &app->image, number, app->forced_kind = forced, app->survey,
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
    const Picture *picture = app_picture(app);
    surveyor_cancel(&app->surveyor);
    bpt_image_close(&app->image);
    app->image = *image;
    app->stale_survey = true;
    app->explains = false;
    app->trail = (Route){0};
    outline_load(&app->outline, &app->image);
    refresh_page(app);
    surveyor_start(&app->surveyor, &app->image, app->watching,
                   picture && picture->has_model ? &picture->model : NULL);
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
    const bpt_pagemap *now = &app->survey->hashes, *old = &app->before->hashes;
    for (uint64_t page = 0; page < now->pages; page = next_with_content(now, old, page + 1)) {
        if (!page_changed(app->before, app->survey, page) || count++ >= REVEALED_CHANGES)
            continue;
        bpt_append(names, sizeof names, "%s%" PRIu64, *names ? ", " : "", page);
        reveal_page(app, page);
    }
    if (count > 0)
        app_say(app, "%s changed (*): %s%s", bpt_word_plural(count, "page", "pages").text, names,
                count > REVEALED_CHANGES ? ", ..." : "");
}

static void take_survey(App *app, Survey *survey)
{
    if (survey->error.status != BPT_OK) {
        if (!app->watching || survey->error.status != BPT_LOCKED) /* else it is read again anyway */
            app_say(app, "%s; R reads it again", survey->error.message);
        survey_free(survey);
        return;
    }
    survey_free(app->before);
    app->before = app->survey;
    app->survey = survey;
    app->tree_height = survey->report.height;
    app->stale_survey = app->explains = false;
    app->drawn_rows = app->frame ? app->drawn_rows : 0;
    if (app->before && app->before->hashes.chunks && survey->hashes.chunks)
        announce_changes(app);
    refresh_page(app);
}

bool collect_survey(App *app, bool wait)
{
    Survey *survey = surveyor_collect(&app->surveyor, wait);
    if (survey)
        take_survey(app, survey);
    return survey != NULL;
}
