/* Building a document, and printing it as text. */
#include "report/document.h"

#include <stdarg.h>

void add_line(Document *document, LineStyle style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    CLI_PUSH(*document, ((Line){style, vformatted(format, arguments)}));
    va_end(arguments);
}

void add_lines(Document *document, LineStyle style, const Strings *lines)
{
    for (size_t i = 0; i < lines->count; i++)
        add_line(document, style, "%s", lines->items[i]);
}

void add_gap(Document *document)
{
    if (document->count == 0 || document->items[document->count - 1].style != LINE_GAP)
        add_line(document, LINE_GAP, "%s", "");
}

void print_document(const Document *document)
{
    cli_progress(NULL);
    for (size_t i = 0; i < document->count; i++) {
        const Line *line = &document->items[i];
        bool is_strong = line->style == LINE_STRONG;
        if (line->style == LINE_GAP && i + 1 == document->count)
            break;
        printf("%s%s%s%s\n", line->style == LINE_DETAIL || line->style == LINE_CODE ? "  " : "",
               is_strong ? cli_colour(CLI_BOLD) : "", cli_safe(line->text).text,
               is_strong ? cli_colour(CLI_PLAIN) : "");
    }
    fflush(stdout);
}

void free_document(Document *document)
{
    for (size_t i = 0; i < document->count; i++)
        free(document->items[i].text);
    free(document->items);
    *document = (Document){0};
}
