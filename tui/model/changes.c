/* What is marked as changed. */
#include "model/app.h"

const StepView *app_step_view(const App *app)
{
    return !app->frame ? NULL : app->shows_reference ? &app->frame->reference : &app->frame->view;
}

bool app_page_changed(const App *app, uint64_t page)
{
    return app->frame ? step_view_old_bytes(app_step_view(app), page) != NULL
                      : page_changed(app->before, app->check, page);
}

const uint8_t *app_old_bytes(const App *app, uint64_t page)
{
    static const uint8_t nothing[BPT_MAX_PAGE];
    const FileCheck *before = app->before;
    if (app->frame)
        return step_view_old_bytes(app_step_view(app), page);
    if (!page_changed(before, app->check, page) || !before->snapshot ||
        before->page_size != app->image.format.page_size)
        return NULL;
    return checked_bytes(before, page) ? checked_bytes(before, page) : nothing;
}
