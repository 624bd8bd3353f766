/* Opening the file, taking in surveys, and watching for changes. */
#include "model/app.h"

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

enum {
    NAMED_CHANGES = 8
};

static bpt_status open_image(App *app, bpt_image *image, bpt_error *error)
{
    stat(app->path, &app->stamp); /* first, so that a change while opening is noticed later */
    return bpt_image_open(image, app->path,
                          &(bpt_image_options){app->format,
                                               app->image.pages ? &app->image.format : NULL,
                                               BPT_INSPECT},
                          error);
}

bpt_status app_open(App *app, bpt_error *error)
{
    bpt_image image;
    BPT_TRY(open_image(app, &image, error));
    app->image = image;
    outline_load(&app->outline, &app->image);
    bpt_link root = app->outline.count ? app->outline.items[0].visit.link : (bpt_link){0};
    show_page(app, root.state == BPT_LINK_PAGE ? root.page : app->image.format.meta_page);
    app->pane = app->row == NO_ROW ? PANE_PAGE : PANE_TREE;
    surveyor_start(&app->surveyor, &app->image, app->watching);
    return BPT_OK;
}

void app_close(App *app)
{
    surveyor_cancel(&app->surveyor);
    survey_free(app->survey);
    survey_free(app->before);
    bpt_image_close(&app->image);
    free(app->outline.items);
    free(app->sheet.findings.items);
    free(app->history.items);
}

/* Shows the same page again, with the cursors where they were. */
static void refresh_page(App *app)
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
                   app->before);
    app->cursors[PANE_PAGE] = page;
    app->cursors[PANE_HEX] = hex;
    if (on_dead_end)
        app->cursors[PANE_TREE].at = row;
    for (Pane pane = 0; pane < PANE_COUNT; pane++)
        app->cursors[pane].at =
            bpt_min(app->cursors[pane].at, bpt_max(pane_length(app, pane), 1) - 1);
}

void app_reload(App *app)
{
    bpt_image image;
    bpt_error error;
    if (open_image(app, &image, &error) != BPT_OK) {
        app_say(app, "%s; showing what was read before", error.message);
        return;
    }
    surveyor_cancel(&app->surveyor);
    bpt_image_close(&app->image);
    app->image = image;
    app->stale_survey = true;
    app->explains = false;
    outline_load(&app->outline, &app->image);
    refresh_page(app);
    surveyor_start(&app->surveyor, &app->image, app->watching);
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
        if (!page_changed(app->before, app->survey, page) || count++ >= NAMED_CHANGES)
            continue;
        bpt_append(names, sizeof names, "%s%" PRIu64, *names ? ", " : "", page);
        reveal_page(app, page);
    }
    if (count > 0)
        app_say(app, "%s changed (*): %s%s", bpt_word_plural(count, "page", "pages").text, names,
                count > NAMED_CHANGES ? ", ..." : "");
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
    app->stale_survey = app->explains = false;
    if (app->before && app->before->hashes.chunks && survey->hashes.chunks)
        announce_changes(app);
    refresh_page(app);
}

static bool file_has_changed(const App *app)
{
    struct stat now;
    const struct stat *old = &app->stamp;
    return stat(app->path, &now) == 0 &&
           (now.st_ino != old->st_ino || now.st_size != old->st_size ||
            now.st_mtim.tv_sec != old->st_mtim.tv_sec ||
            now.st_mtim.tv_nsec != old->st_mtim.tv_nsec);
}

bool app_tick(App *app, bool wait_for_survey)
{
    Survey *survey = surveyor_collect(&app->surveyor, wait_for_survey);
    if (survey) {
        take_survey(app, survey);
        return true;
    }
    /* A survey is left to finish, or a busy writer would never let one. */
    if (!app->watching || app->surveyor.survey || !file_has_changed(app))
        return false;
    app_reload(app);
    return true;
}
