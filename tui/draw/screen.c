/* The frame: title, path, panes, explanation, status and hints. */
#include "draw/draw.h"

enum {
    MIN_WIDTH = 40,
    MIN_HEIGHT = 10,
    MIN_ROWS_BELOW = 6
};

static bpt_word check_word(const App *app)
{
    const bpt_report *report = app->check ? &app->check->report : NULL;
    if (app->unread)
        return bpt_wordf("%s", app->unread);
    if (!report || (app->stale_check && (app->replay || !app->background.check)))
        return bpt_wordf(app->background.check ? "checking..." : "not checked");
    bpt_word word = bpt_wordf("%s, ", bpt_word_plural(report->records, "key", "keys").text);
    if (report->errors || report->warnings)
        bpt_append(word.text, sizeof word.text, "%s",
                   report->errors ? bpt_word_plural(report->errors, "error", "errors").text
                                  : bpt_word_plural(report->warnings, "warning", "warnings").text);
    else
        bpt_append(word.text, sizeof word.text, "clean");
    return word;
}

static void draw_title(Canvas *canvas, const App *app, Box box)
{
    const char *slash = strrchr(app->path, '/');
    const char *mode = app->watching                                  ? "watching, "
                       : !app->replay                                 ? ""
                       : app->replay->engine && !app->shows_reference ? "your engine, "
                                                                      : "reference, ";
    bpt_word state = bpt_wordf(" %s%s ", mode, check_word(app).text);
    Pen pen = pen_at(canvas, box, 0);
    pen.end -= (int32_t)strlen(state.text);
    pen_text(&pen, STYLE_BAR, " %s  %s  %s", slash ? slash + 1 : app->path,
             bpt_format_name(&app->image.format).text,
             bpt_word_plural(app->image.pages, "page", "pages").text);
    pen_fill(&pen, STYLE_BAR);
    pen.end = box.width;
    bool is_bad = app->unread || (app->check && app->check->report.errors);
    pen_text(&pen, is_bad ? STYLE_ERROR | STYLE_SELECTED : STYLE_BAR, "%s", state.text);
}

static void draw_path(Canvas *canvas, const App *app, Box box)
{
    Pen pen = pen_at(canvas, box, 1);
    char path[BPT_MAX_HEIGHT * 16] = "";
    uint64_t pages[BPT_MAX_HEIGHT + 1];
    size_t count = 0;
    if (app->row == NO_ROW) {
        pen_text(&pen, STYLE_DIM, " page %" PRIu64 " (%s) is not in the tree", app->decoded.page,
                 app->decoded.role);
        return;
    }
    for (size_t row = app->row; row != NO_ROW; row = outline_parent(&app->outline, row))
        pages[count++] = app->outline.items[row].visit.link.page;
    while (count-- > 0)
        bpt_append(path, sizeof path, "%" PRIu64 "%s", pages[count], count ? " > " : "");
    bpt_word range =
        bpt_range_word(app->image.format.key_type, &app->outline.items[app->row].visit.range);
    size_t taken = strlen(range.text) + strlen(" path ...   keys "),
           room = bpt_max((size_t)box.width - bpt_min((size_t)box.width, taken), 8);
    size_t cut = strlen(path) - bpt_min(strlen(path), room);
    pen_text(&pen, STYLE_DIM, " path %s", cut ? "..." : "");
    pen_text(&pen, STYLE_POINTER, "%s", path + cut);
    pen_text(&pen, STYLE_DIM, "   keys ");
    pen_text(&pen, STYLE_KEY, "%s", range.text);
}

static void draw_split(Canvas *canvas, App *app, Box box)
{
    int32_t left = box.width * 3 / 10 + 2 < 44 ? box.width * 3 / 10 + 2 : 44;
    draw_outline(canvas, app, (Box){box.x, box.y, left, box.height});
    for (int32_t row = 0; row < box.height; row++) {
        Pen pen = pen_at(canvas, (Box){left, box.y, 1, box.height}, row);
        pen_text(&pen, STYLE_DIM, "%s", canvas->utf8 ? "\u2502" : "|");
    }
    (app->shows_hex ? draw_hex : draw_page)(
        canvas, app, (Box){left + 1, box.y, box.width - left - 1, box.height});
}

static void draw_tree_and_page(Canvas *canvas, App *app, Box box)
{
    int32_t rows = draw_drawn_tree(canvas, app, box);
    box = box_below(box, rows);
    if (rows > 0 && box.height < MIN_ROWS_BELOW)
        return;
    for (Pen pen = pen_at(canvas, box, 0); rows > 0 && pen.x < pen.end;)
        pen_text(&pen, STYLE_DIM, "%s", canvas->utf8 ? "\u2500" : "-");
    box = box_below(box, rows > 0);
    (app->tree_view != TREE_DRAWN ? draw_split
     : app->shows_hex             ? draw_hex
                                  : draw_page)(canvas, app, box);
}

/* Returns how many rows it needs. With a NULL canvas it only measures. */
static int32_t draw_explanation(Canvas *canvas, const App *app, Box box)
{
    size_t index = app->cursors[PANE_FINDINGS].at;
    const bpt_finding *finding = &app->check->findings.items[index];
    const bpt_problem *problem = bpt_problem_of(finding->code);
    char cause[512];
    if (canvas) {
        Pen pen = pen_at(canvas, box, 0);
        pen_text(&pen, severity_style(finding) | STYLE_SELECTED, " %s %s (%zu of %zu)",
                 bpt_severity_name(problem->severity), problem->name, index + 1,
                 app->check->findings.count);
        pen_fill(&pen, severity_style(finding) | STYLE_SELECTED);
    }
    snprintf(cause, sizeof cause, "Likely cause: %s.", problem->cause);
    box = (Box){box.x + 1, box.y, box.width - 2, box.height};
    int32_t row = draw_wrapped(canvas, box, 1, STYLE_BOLD, finding->message);
    return draw_wrapped(canvas, box, draw_wrapped(canvas, box, row, STYLE_PLAIN, problem->meaning),
                        STYLE_PLAIN, cause);
}

static void draw_body(Canvas *canvas, App *app, Box box)
{
    static void (*const full_screen[PANE_COUNT])(Canvas *, App *,
                                                 Box) = {[PANE_MAP] = draw_map,
                                                         [PANE_FREE] = draw_free_list,
                                                         [PANE_FINDINGS] = draw_findings,
                                                         [PANE_STORY] = draw_whole_story,
                                                         [PANE_HELP] = draw_help};
    if (app->frame && app->pane < PANE_STORY && !app->explains)
        box.height -= draw_step(canvas, app, box);
    if ((app->explains || app->pane == PANE_FINDINGS) && pane_length(app, PANE_FINDINGS) > 0) {
        int32_t rows = draw_explanation(NULL, app, box), most = box.height / 2;
        box.height -= rows < most ? rows : most;
        draw_explanation(canvas, app,
                         (Box){box.x, box.y + box.height, box.width, rows < most ? rows : most});
    }
    (full_screen[app->pane] ? full_screen[app->pane] : draw_tree_and_page)(canvas, app, box);
}

static void describe_selection(Pen *pen, const App *app)
{
    const DecodedPage *decoded = &app->decoded;
    const bpt_field *field = bpt_fields_at(&decoded->fields, (uint32_t)app->cursors[PANE_HEX].at),
                    *const *fields = NULL;
    const bpt_finding *finding = decoded->findings.count ? decoded->findings.items[0] : NULL;
    for (size_t i = app->pane == PANE_PAGE
                        ? decoded_line_fields(decoded, app->cursors[PANE_PAGE].at, &fields)
                        : 0;
         i-- > 0;) {
        finding =
            decoded_finding(decoded, fields[i]) ? decoded_finding(decoded, fields[i]) : finding;
        field = fields[i] && fields[i]->type == BPT_FIELD_VALUE ? fields[i] : field;
    }
    if (finding && app->pane != PANE_HEX && !app->explains) {
        pen_text(pen, severity_style(finding), " %s", finding->message);
    } else if (field && app->pane != PANE_TREE) {
        pen_text(pen, field_style(app, field), " %s", bpt_field_name(field).text);
        pen_text(pen, STYLE_PLAIN, " @%u-%u = %s", field->at, field->at + field->width - 1,
                 bpt_field_word(field, &app->image.format, decoded->bytes, app->image.pages).text);
    }
}

static void draw_status(Canvas *canvas, const App *app, Box box)
{
    Pen pen = pen_at(canvas, box, box.height - 2);
    uint64_t page = app->cursors[PANE_MAP].at;
    uint32_t cell = checked_cell(app->check, page);
    if (!*app->message && draw_replay_progress(&pen, app))
        return;
    if (*app->message)
        pen_text(&pen, STYLE_BOLD, " %s", app->message);
    else if (app->image.file.failure.status != BPT_OK)
        pen_text(&pen, STYLE_ERROR, " %s; R reads it again", app->image.file.failure.message);
    else if (app->pane <= PANE_HEX)
        describe_selection(&pen, app);
    else if (app->pane == PANE_MAP && app->check)
        pen_text(&pen, STYLE_PLAIN, " page %" PRIu64 ": %s%s%s", page,
                 bpt_page_role(&app->image.format, page, cell),
                 bpt_cell_kind(cell) ? bpt_wordf(", %u%% full", cell >> BPT_CELL_FILL_SHIFT).text
                                     : "",
                 cell & BPT_CELL_ERROR     ? ", with an error"
                 : cell & BPT_CELL_WARNING ? ", with a warning"
                                           : "");
}

static void draw_hints(Canvas *canvas, const App *app, Box box)
{
    static const char *const prompts[] = {[PROMPT_PAGE] = "go to page",
                                          [PROMPT_KEY] = "search for key",
                                          [PROMPT_TEXT] = "search values for",
                                          [PROMPT_OPERATION] =
                                              "go to operation (a number, or end)"};
    static const char *const hints[PANE_COUNT] = {
        [PANE_TREE] = "Enter open  Tab page  n finding  / key  : page  m map  v view",
        [PANE_PAGE] = "Enter follow  b back  Tab tree  n finding  x hex  m map",
        [PANE_HEX] = "Enter follow  b back  Tab tree  n finding  x decoded",
        [PANE_MAP] = "Enter open  c kind or fill  Esc back",
        [PANE_FREE] = "Enter open  Esc back",
        [PANE_FINDINGS] = "Enter go there  Esc back",
        [PANE_STORY] = "j k scroll  . , step  Esc back",
        [PANE_HELP] = "Esc back",
    };
    Pen pen = pen_at(canvas, box, box.height - 1);
    if (app->prompt) {
        pen_text(&pen, STYLE_BOLD, " %s: ", prompts[app->prompt]);
        pen_text(&pen, STYLE_PLAIN, "%s", app->input.text);
        pen_text(&pen, STYLE_SELECTED, " ");
        return;
    }
    if (app->replay && app->pane <= PANE_HEX)
        pen_text(&pen, STYLE_BAR,
                 " ? help  q quit  . , step  > < split, merge  ! finding  # go to  %s",
                 !app->replay->engine   ? "Tab page"
                 : app->shows_reference ? "o yours"
                                        : "o reference");
    else
        pen_text(&pen, STYLE_BAR, " ? help  q quit  %s", hints[app->pane]);
    pen_fill(&pen, STYLE_BAR);
}

void draw_screen(Canvas *canvas, App *app)
{
    Box screen = {0, 0, canvas->width, canvas->height};
    if (screen.width < MIN_WIDTH || screen.height < MIN_HEIGHT) {
        draw_wrapped(canvas, screen, 0, STYLE_PLAIN, "The window is too small. q quits.");
        return;
    }
    draw_title(canvas, app, screen);
    draw_path(canvas, app, screen);
    draw_body(canvas, app, (Box){0, 2, screen.width, screen.height - 4});
    draw_status(canvas, app, screen);
    draw_hints(canvas, app, screen);
}
