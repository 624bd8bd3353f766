/* Outside text in XML or HTML. */
#ifndef REPORT_MARKUP_H
#define REPORT_MARKUP_H

/* Any bytes, or NULL, as the text of an element or of an attribute. To be freed. */
char *markup_text(const char *text);

#endif
