/* What a replay says of its step: in short under every view, and in full on request. */
#include "draw/draw.h"

enum {
    USUAL_ROWS = 3, /* of the story; fewer would make the tree above it jump */
    TALL_SCREEN = 26
};

static const Style styles[] = {[TONE_PLAIN] = STYLE_PLAIN,
                               [TONE_QUIET] = STYLE_DIM,
                               [TONE_TROUBLE] = STYLE_ERROR,
                               [TONE_DETAIL] = STYLE_PLAIN};

static bool has_details(const StepView *view)
{
    return view->story.count > 0 && view->story.items[view->story.count - 1].tone == TONE_DETAIL;
}

/* Returns the row after it. With a NULL canvas it only measures. */
static int32_t draw_story(Canvas *canvas, const StepView *view, Box box, int32_t row, bool details)
{
    box = (Box){box.x + 1, box.y, box.width - 2, box.height};
    for (size_t i = 0; i < view->story.count; i++) {
        const Sentence *sentence = &view->story.items[i];
        if ((sentence->tone == TONE_DETAIL) == details)
            row = *sentence->text
                      ? draw_wrapped(canvas, box, row, styles[sentence->tone], sentence->text)
                      : row + 1;
    }
    return row;
}

static void draw_bar(Canvas *canvas, const App *app, Box box, bool offers_more)
{
    const Frame *frame = app->frame;
    size_t length = app->player.source->length;
    uint32_t style = app->shows_reference ? STYLE_WARNING | STYLE_SELECTED : STYLE_BAR;
    bpt_word end = offers_more ? bpt_wordf(" i says more ")
                   : *frame->next_operation.text
                       ? bpt_wordf(" next: %s ", frame->next_operation.text)
                       : bpt_wordf(" the end ");
    Pen pen = pen_at(canvas, box, 0);
    if (frame->step == 0)
        pen_text(&pen, style, " before operation 1 of %zu", length);
    else
        pen_text(&pen, style, " operation %zu of %zu: %s%s", frame->step, length,
                 frame->operation.text, app->shows_reference ? ", by the reference" : "");
    int32_t start = pen.end - (int32_t)strlen(end.text);
    bool fits = pen.x < start;
    pen_fill(&pen, style);
    pen.x = fits || offers_more ? start : pen.end;
    pen_text(&pen, style, "%s", end.text);
}

int32_t draw_step(Canvas *canvas, const App *app, Box box)
{
    const StepView *view = app_step_view(app);
    int32_t needed = draw_story(NULL, view, box, 0, false),
            usual = USUAL_ROWS + (box.height >= TALL_SCREEN), most = box.height / 3 - 1;
    int32_t rows = needed > usual ? needed : usual;
    rows = rows < most ? rows : most > 1 ? most : 1;
    box = box_below(box, box.height - rows - 1);
    draw_bar(canvas, app, box,
             needed > rows || (has_details(view) && view->story.items[0].tone == TONE_TROUBLE));
    draw_story(canvas, view, box, 1, false);
    return rows + 1;
}

void draw_whole_story(Canvas *canvas, App *app, Box box)
{
    const StepView *view = app_step_view(app);
    bool details = has_details(view);
    Cursor *cursor = &app->cursors[PANE_STORY];
    draw_bar(canvas, app, box, false);
    box = box_below(box, 1);
    app->story_rows = (size_t)draw_story(NULL, view, box, 0, details);
    size_t top =
        bpt_min(cursor->at, app->story_rows - bpt_min(app->story_rows, (size_t)box.height));
    *cursor = (Cursor){top, top, 1, (size_t)box.height};
    draw_story(canvas, view, box, -(int32_t)top, details);
}

bool draw_replay_progress(Pen *pen, const App *app)
{
    const Player *player = &app->player;
    size_t reached = player->busy ? player->source->reached : 0;
    int32_t seconds = (int32_t)(cli_seconds() - player->busy_since);
    bpt_word time = seconds > 0 ? bpt_wordf(" %d s", seconds) : (bpt_word){""};
    if (!player->busy)
        return false;
    if (player->request.kind == SEEK_CONNECT)
        pen_text(pen, STYLE_WARNING, " getting your engine ready...%s", time.text);
    else
        pen_text(pen, STYLE_WARNING, " %s operation %zu...%s  Esc stops",
                 player->request.kind >= SEEK_SPLIT_OR_MERGE ? "searching, at" : "running to",
                 reached, time.text);
    return true;
}
