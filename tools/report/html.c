/* Escaping, and the frame and style of every page. */
#include "report/html.h"

static const char style[] =
    ":root{color-scheme:light dark;--ink:#1d2330;--dim:#5a6272;--paper:#fff;--shade:#f3f5f8;"
    "--line:#c9cfda;--bad:#b3261e;--badshade:#fdecea;--good:#1a7038}\n"
    "@media(prefers-color-scheme:dark){:root{--ink:#e6e9ef;--dim:#a2aab9;--paper:#171a21;"
    "--shade:#222733;--line:#464e60;--bad:#ff9088;--badshade:#3d2021;--good:#7bd99a}}\n"
    "body{font:16px/1.5 system-ui,sans-serif;color:var(--ink);background:var(--paper);"
    "max-width:88rem;margin:0 auto;padding:1rem 1.5rem 3rem;overflow-wrap:anywhere}\n"
    "h1{font-size:1.5rem}h2{font-size:1.2rem;margin-top:2rem}h3{font-size:1rem;margin-bottom:0}\n"
    "p{margin:.2rem 0}p.detail{margin-left:1.5rem}.part{margin:1rem 0}\n"
    "pre{font:13px/1.45 ui-monospace,monospace;background:var(--shade);padding:.6rem;"
    "margin:.4rem 0 .4rem 1.5rem;overflow-x:auto;border-radius:6px}\n"
    "svg{max-width:100%;display:block}svg text{font:13px ui-monospace,monospace;fill:var(--ink)}\n"
    "svg text.changed{font-weight:700;fill:var(--good)}svg text.wrong{fill:var(--bad)}\n"
    "rect.faulty{fill:var(--bad);fill-opacity:.12}\n"
    ".link{fill:none;stroke:var(--dim)}.link.wrong{stroke:var(--bad);stroke-width:2}\n"
    ".pass{color:var(--good)}.fail{color:var(--bad);font-weight:600}a{color:inherit}\n"
    "section{border-top:2px solid var(--line);margin-top:2.5rem}\n";

void add_markup_text(Text *out, const char *text)
{
    char *escaped = markup_text(text);
    text_add(out, "%s", escaped);
    free(escaped);
}

void add_element(Text *out, const char *tag, const char *text)
{
    text_add(out, "<%s>", tag);
    add_markup_text(out, text);
    text_add(out, "</%.*s>", (int32_t)strcspn(tag, " "), tag);
}

void add_document(Text *out, const Document *document)
{
    text_add(out, "<div class=\"part\">");
    for (size_t i = 0; i < document->count; i++) {
        const Line *line = &document->items[i];
        bool opens = i == 0 || line[-1].style != LINE_CODE,
             closes = i + 1 == document->count || line[1].style != LINE_CODE;
        if (line->style == LINE_GAP) {
            text_add(out, "</div><div class=\"part\">");
        } else if (line->style == LINE_CODE) {
            text_add(out, "%s", opens ? "<pre>" : "");
            add_markup_text(out, line->text);
            text_add(out, "%s", closes ? "</pre>" : "");
        } else {
            text_add(out, "<p%s>", line->style == LINE_DETAIL ? " class=\"detail\"" : "");
            add_element(out, line->style == LINE_STRONG ? "strong" : "span", line->text);
            text_add(out, "</p>");
        }
        text_add(out, "\n");
    }
    text_add(out, "</div>\n");
}

void begin_page(Text *out, const char *title)
{
    text_add(out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
                  "<meta http-equiv=\"Content-Security-Policy\" "
                  "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n");
    add_element(out, "title", title);
    text_add(out, "\n<style>\n%s</style></head><body>\n", style);
    add_element(out, "h1", title);
    text_add(out, "\n");
}

void end_page(Text *out)
{
    text_add(out, "</body></html>\n");
}
