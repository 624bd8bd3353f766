/* Escaping for XML and HTML. */
#include "report/html.h"

char *markup_text(const char *text)
{
    const size_t widest = sizeof "&#65533;";
    CliText safe = cli_safe(text ? text : "");
    char *out = cli_need(calloc(strlen(safe.text) + 1, widest)), *end = out;
    for (const char *at = safe.text; *at; at++) {
        bool is_noncharacter = /* XML has no U+FFFE */
            strncmp(at, "\xef\xbf", 2) == 0 && (uint8_t)at[2] >= 0xbe;
        if (is_noncharacter || strchr("<>&\"", *at))
            end += snprintf(end, widest, "&#%d;", is_noncharacter ? 0xfffd : *at);
        else
            *end++ = *at;
        at += is_noncharacter ? 2 : 0;
    }
    return out;
}
