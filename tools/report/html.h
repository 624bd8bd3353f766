/* Pages that are one file, and need no network and no script. */
#ifndef REPORT_HTML_H
#define REPORT_HTML_H

#include "report/document.h"

/* Any bytes as the text of an element or of an attribute. */
void add_markup_text(Text *out, const char *text);
/* `<tag>text</tag>`, where the tag may have attributes after its name. */
void add_element(Text *out, const char *tag, const char *text);
void add_document(Text *out, const Document *document);
void begin_page(Text *out, const char *title);
void end_page(Text *out);

/* markup.c */
/* Any bytes, or NULL, as the text of an element or of an attribute. To be freed. */
char *markup_text(const char *text);

#endif
