/* Showing the steps of a replay as the player delivers them. */
#include "model/app.h"

#include <poll.h>

/* A step that is this quick is shown at once, with its check, and the screen does not flicker. */
static const double step_patience = 0.05, check_patience = 0.02;

static bpt_status open_view(const StepView *view, bpt_image *image, bpt_error *error)
{
    bpt_file file;
    BPT_TRY(bpt_file_open(&file, view->path.text, BPT_INSPECT, error));
    *image = bpt_image_of(&file, &view->format);
    image->pages = bpt_max(image->pages, 1);
    return BPT_OK;
}

static void follow_key(App *app)
{
    const StepView *view = app_step_view(app);
    bpt_visit root = bpt_visit_root(&app->image);
    bpt_path path = {.length = 0};
    if (app->frame->has_key)
        bpt_descend(&app->image, root.link, root.expected, BPT_AIM_KEY, app->frame->key, &path);
    const bpt_path_step *last = path.length ? &path.steps[path.length - 1] : NULL;
    uint64_t page = last                               ? last->page
                    : root.link.state == BPT_LINK_PAGE ? root.link.page
                                                       : app->image.format.meta_page;
    bool is_faulty = view->has_faulty_page && view->faulty_page != page &&
                     reveal_page(app, view->faulty_page) != NO_ROW;
    app->followed_page = is_faulty ? view->faulty_page : page;
    show_page(app, app->followed_page);
    if (last && !is_faulty)
        select_line(app, app->decoded.header_count + last->index);
}

/* Whoever has gone to another page in order to watch it stays there. */
static void show_view(App *app)
{
    const StepView *view = app_step_view(app);
    bool follows = !shows_page_pane(app) || app->decoded.page == app->followed_page;
    bpt_image image;
    bpt_error error;
    app->outline.count = 0;
    if (open_view(view, &image, &error) != BPT_OK) {
        app->failure = error;
        app->quits = true;
        return;
    }
    file_check_free(app->check); /* of another step it would tell lies, if only for a moment */
    app->check = NULL;
    take_image(app, &image);
    app->has_finding = false;
    for (double end = cli_seconds() + check_patience;
         cli_seconds() < end && !collect_check(app, false);)
        poll(NULL, 0, 1);
    for (size_t i = 0; i < bpt_min(view->changes.count, REVEALED_CHANGES); i++)
        reveal_page(app, view->changes.items[i].page);
    if (follows)
        follow_key(app);
    else
        refresh_page(app);
}

static void take_frame(App *app, Frame *frame)
{
    background_check_cancel(&app->background);
    frame_free(app->frame);
    app->frame = frame;
    app->decoded.old_bytes = NULL;
    app->shows_reference = false;
    app->cursors[PANE_STORY] = (Cursor){0};
    app->failure.status = player_publish(&app->player, &app->failure);
    app->quits |= app->failure.status != BPT_OK;
    if (!app->quits)
        show_view(app);
}

bpt_status replay_open(App *app, const ReplaySettings *settings, bpt_error *error)
{
    Frame *first = NULL;
    app->replay = settings;
    app->tree_view = TREE_DRAWN;
    BPT_TRY(player_open(&app->player, settings, &first, error));
    take_frame(app, first);
    *error = app->failure;
    return error->status;
}

static bool progress_is_due(App *app)
{
    const double interval = 0.2;
    bool is_due = app->player.busy && cli_seconds() > app->progress_shown_at + interval;
    app->progress_shown_at = is_due ? cli_seconds() : app->progress_shown_at;
    app->needs_repainting |= is_due && app->replay->engine;
    return is_due;
}

bool replay_tick(App *app, bool wait)
{
    SeekResult answer;
    if (!player_poll(&app->player, wait ? 1e9 : step_patience, &answer))
        return progress_is_due(app);
    if (answer.is_fatal) {
        app->failure = answer.error;
        app->quits = true;
    } else if (answer.error.status != BPT_OK) {
        app_say(app, "%s", answer.error.status == BPT_CANCELLED ? "stopped" : answer.error.message);
    } else if (*answer.remark.text) {
        app_say(app, "%s", answer.remark.text);
    }
    if (answer.frame)
        take_frame(app, answer.frame);
    app->needs_repainting |= app->replay->engine != NULL;
    if (app->wants_reference && !replay_is_busy(app))
        replay_toggle_reference(app);
    return true;
}

bool replay_is_busy(const App *app)
{
    return app->player.busy || app->player.requests.count > 0;
}

bool replay_is_on(App *app)
{
    if (!app->replay)
        app_say(app, "this key is for replaying a log: bptview --ops LOG [FILE]");
    return app->replay != NULL;
}

void replay_request(App *app, SeekKind kind, int64_t amount)
{
    app->wants_reference = false;
    if (replay_is_on(app))
        player_request(&app->player, (SeekRequest){kind, amount});
}

void replay_go_to(App *app, const char *text)
{
    uint64_t step = app->player.source->length;
    if (strcmp(text, "end") == 0 ||
        (bpt_parse_u64(text, &step) && step <= app->player.source->length))
        replay_request(app, SEEK_OPERATION, (int64_t)step);
    else
        app_say(app, "there is no operation %s; give 0 to %zu, or end", text,
                (size_t)app->player.source->length);
}

void replay_toggle_reference(App *app)
{
    if (!replay_is_on(app) || !app->frame)
        return;
    const StepView *reference = &app->frame->reference;
    app->wants_reference = app->replay->engine && replay_is_busy(app);
    if (app->wants_reference)
        return;
    if (!app->replay->engine) {
        app_say(app, "these steps are the reference engine's; --engine replays with yours");
    } else if (!*reference->path.text) {
        app_say(app, "%s",
                reference->story.count ? reference->story.items[0].text : "take a step first");
    } else {
        background_check_cancel(&app->background);
        app->shows_reference = !app->shows_reference;
        show_view(app);
    }
}
