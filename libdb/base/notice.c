/* Passing notices to the tool that listens. */
#include "base/base.h"

#include <stdarg.h>
#include <stdio.h>

static void (*hear)(const char *text);

void bpt_listen_for_notices(void (*listener)(const char *text))
{
    hear = listener;
}

void bpt_notice(const char *format, ...)
{
    bpt_error notice;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(notice.message, sizeof notice.message, format, arguments);
    va_end(arguments);
    if (hear)
        hear(notice.message);
}
