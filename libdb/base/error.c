/* Filling in an error. */
#include "bpt/error.h"

#include "bpt/word.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

static void describe(bpt_error *error, bpt_status status, const char *cause, const char *format,
                     va_list arguments) BPT_PRINTF(4, 0);

static void describe(bpt_error *error, bpt_status status, const char *cause, const char *format,
                     va_list arguments)
{
    if (!error)
        return;
    bpt_error next = {.status = status};
    vsnprintf(next.message, sizeof next.message, format, arguments);
    if (cause)
        bpt_append(next.message, sizeof next.message, ": %s", cause);
    *error = next;
}

bpt_status bpt_fail(bpt_error *error, bpt_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    describe(error, status, NULL, format, arguments);
    va_end(arguments);
    return status;
}

bpt_status bpt_fail_errno(bpt_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    describe(error, BPT_IO, strerror(errno), format, arguments);
    va_end(arguments);
    return BPT_IO;
}

bpt_status bpt_fail_at(bpt_error *error, bpt_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    describe(error, status, error ? error->message : NULL, format, arguments);
    va_end(arguments);
    return status;
}

bpt_status bpt_fail_memory(bpt_error *error)
{
    return bpt_fail(error, BPT_NO_MEMORY, "out of memory");
}
