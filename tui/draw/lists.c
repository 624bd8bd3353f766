/* The free list, the findings and the help. */
#include "draw/draw.h"
#include "model/input.h"

enum {
    HELP_COLUMN = 39
};

static void draw_list(Canvas *canvas, App *app, Box box,
                      void (*draw_item)(Pen *, const App *, size_t))
{
    const Cursor *cursor = fit_cursor(app, app->pane, box, 1);
    for (size_t i = cursor->top;
         i < bpt_min(pane_length(app, app->pane), cursor->top + cursor->rows); i++) {
        Pen pen = pen_at(canvas, box, (int32_t)(i - cursor->top));
        aim_pen(&pen, app, app->pane, i);
        draw_item(&pen, app, i);
        pen_fill(&pen, STYLE_PLAIN);
    }
}

static bool draw_heading(Canvas *canvas, const App *app, Box box, const char *text)
{
    Pen pen = pen_at(canvas, box, 0);
    pen_text(&pen, STYLE_BOLD, " %s", app->check ? text : "wait until the check is done");
    return app->check != NULL;
}

/* Pages join and leave the list at its head, so a run's first page tells. */
static void draw_run(Pen *pen, const App *app, size_t index)
{
    bpt_run run = app->check->free_runs.items[index];
    pen_text(pen, STYLE_CHANGED, "%c", app_page_changed(app, run.first) ? '*' : ' ');
    pen_text(pen, STYLE_POINTER, " %-22s", bpt_run_word(run).text);
    pen_text(pen, STYLE_DIM, "%s",
             bpt_word_plural(bpt_max(run.first, run.last) - bpt_min(run.first, run.last) + 1,
                             "page", "pages")
                 .text);
}

void draw_free_list(Canvas *canvas, App *app, Box box)
{
    const FileCheck *check = app->check;
    int32_t row = 1;
    if (!draw_heading(
            canvas, app, box,
            check ? bpt_wordf("free list: %s, in the list's own order",
                              bpt_word_plural(check->report.free_pages, "page", "pages").text)
                        .text
                  : ""))
        return;
    for (size_t i = 0; i < check->findings.count && row < box.height / 2; i++)
        if (bpt_code_in_family(check->findings.items[i].code, "freelist"))
            row = draw_wrapped(canvas, (Box){box.x + 1, box.y, box.width - 2, box.height}, row,
                               severity_style(&check->findings.items[i]),
                               check->findings.items[i].message);
    draw_list(canvas, app, box_below(box, row), draw_run);
}

static void draw_finding(Pen *pen, const App *app, size_t index)
{
    const bpt_finding *finding = &app->check->findings.items[index];
    pen_text(pen, STYLE_CHANGED, "%c", app_page_changed(app, finding->page) ? '*' : ' ');
    pen_text(pen, severity_style(finding), "%s", bpt_problem_of(finding->code)->name);
    pen_text(pen, STYLE_PLAIN, " %s", finding->message);
}

void draw_findings(Canvas *canvas, App *app, Box box)
{
    const bpt_report *report = app->check ? &app->check->report : &(bpt_report){0};
    bpt_word heading =
        bpt_wordf("%s, %s%s", bpt_word_plural(report->errors, "error", "errors").text,
                  bpt_word_plural(report->warnings, "warning", "warnings").text,
                  report->errors + report->warnings > pane_length(app, PANE_FINDINGS)
                      ? "; bptfsck --all lists the rest"
                      : "");
    if (draw_heading(canvas, app, box, heading.text))
        draw_list(canvas, app, box_below(box, 1), draw_finding);
}

void draw_help(Canvas *canvas, App *app, Box box)
{
    size_t columns = (size_t)box.width >= 2 * (size_t)HELP_COLUMN ? 2 : 1,
           lines = pane_length(app, PANE_HELP), index = 0;
    size_t rows = (lines + columns - 1) / columns,
           top = rows > (size_t)box.height
                     ? bpt_min(app->cursors[PANE_HELP].at, rows - (size_t)box.height)
                     : 0;
    app->cursors[PANE_HELP] = (Cursor){top, top, 1, (size_t)box.height};
    for (const Binding *binding = bindings; binding < bindings + binding_count; binding++) {
        if (!binding->help || index++ % rows < top)
            continue;
        Box column = {box.x + (int32_t)((index - 1) / rows) * HELP_COLUMN, box.y, HELP_COLUMN,
                      box.height};
        Pen pen = pen_at(canvas, column, (int32_t)((index - 1) % rows - top));
        pen_text(&pen, STYLE_KEY, " %-16s", binding->shown);
        pen_text(&pen, STYLE_PLAIN, " %s", binding->help);
    }
    draw_wrapped(canvas, (Box){box.x + 1, box.y, box.width - 2, box.height},
                 (int32_t)(rows - top) + 1, STYLE_DIM,
                 "Marks: ! error, : error further down, ? warning, * changed, x dead pointer, X "
                 "wrong link. A click selects, a second click opens, and the wheel moves.");
}
