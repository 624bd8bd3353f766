/* A report as paragraphs of plain text, which can be shown on a terminal or in a page. */
#ifndef REPORT_DOCUMENT_H
#define REPORT_DOCUMENT_H

#include "common/texts.h"

typedef enum {
    LINE_PLAIN,
    LINE_STRONG,
    LINE_DETAIL, /* indented, under the line before */
    LINE_CODE,
    LINE_GAP
} LineStyle;

typedef struct {
    LineStyle style;
    char *text; /* it may hold any bytes */
} Line;

typedef BPT_VEC(Line) Document;

void add_line(Document *document, LineStyle style, const char *format, ...) BPT_PRINTF(3, 4);
void add_lines(Document *document, LineStyle style, const Strings *lines);
/* Ends a paragraph, if one has begun. */
void add_gap(Document *document);
void print_document(const Document *document);
void free_document(Document *document);

#endif
