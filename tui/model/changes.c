/* What is marked as changed. */
#include "model/app.h"

const Picture *app_picture(const App *app)
{
    return !app->frame ? NULL : app->shows_ours ? &app->frame->ours : &app->frame->picture;
}

bool app_page_changed(const App *app, uint64_t page)
{
    return app->frame ? picture_old_bytes(app_picture(app), page) != NULL
                      : page_changed(app->before, app->survey, page);
}

const uint8_t *app_old_bytes(const App *app, uint64_t page)
{
    static const uint8_t nothing[BPT_MAX_PAGE];
    const Survey *before = app->before;
    if (app->frame)
        return picture_old_bytes(app_picture(app), page);
    if (!page_changed(before, app->survey, page) || !before->snapshot ||
        before->page_size != app->image.format.page_size)
        return NULL;
    return survey_bytes(before, page) ? survey_bytes(before, page) : nothing;
}
