/* Opening the file, and watching for changes. */
#include "model/app.h"
#include "io/watch.h"

/* All zeros if there is no such file, so that going and coming back are changes too. */
static struct stat stamp_of(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 ? info : (struct stat){0};
}

static bpt_status open_image(App *app, bpt_image *image, bpt_error *error)
{
    app->stamp = stamp_of(app->path); /* first, so that a change while opening is noticed later */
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
    background_check_start(&app->background, &app->image, app->watching, NULL);
    return BPT_OK;
}

void app_close(App *app)
{
    background_check_cancel(&app->background);
    file_check_free(app->check);
    file_check_free(app->before);
    bpt_image_close(&app->image);
    frame_free(app->frame);
    player_close(&app->player);
    diagram_free(&app->diagram);
    free(app->outline.items);
    free(app->decoded.findings.items);
    free(app->history.items);
}

void app_reload(App *app)
{
    bpt_image image;
    bpt_error error;
    if (app->unread)
        *app->message = '\0';
    app->unread = NULL;
    if (open_image(app, &image, &error) != BPT_OK) {
        app->unread = !app->stamp.st_nlink              ? "the file is gone"
                      : error.status == BPT_NOT_A_TABLE ? "no longer a table"
                                                        : "cannot be read now";
        app_say(app, "%s; showing what was read before", error.message);
        return;
    }
    take_image(app, &image);
}

static bool file_has_changed(const App *app)
{
    struct stat now = stamp_of(app->path);
    const struct stat *old = &app->stamp;
    return now.st_ino != old->st_ino || now.st_size != old->st_size ||
           now.st_mode != old->st_mode || now.st_mtim.tv_sec != old->st_mtim.tv_sec ||
           now.st_mtim.tv_nsec != old->st_mtim.tv_nsec;
}

bool app_tick(App *app, bool wait_for_check)
{
    bool stepped = app->replay && replay_tick(app, wait_for_check);
    if (collect_check(app, wait_for_check) || stepped)
        return true;
    /* A check is left to finish, or a busy writer would never let one. */
    if (!app->watching || app->background.check || !file_has_changed(app))
        return false;
    app_reload(app);
    return true;
}
