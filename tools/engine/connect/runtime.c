/* The source that is linked into every engine that is built, whatever its course. */
#include "engine/connect/parts.h"

static const char *const common_lines[] = {
#include "event.h.inc"
#include "template/tracer.h.inc"

#include "template/nosync.c.inc"
#include "template/recorder.c.inc"
#include "template/tracer.c.inc"
    NULL};

static const char *const hook_lines[] = {
#include "template/hooks.c.inc"
    NULL};

void write_runtime(Text *out, Tracing tracing)
{
    text_add_lines(out, common_lines);
    if (tracing == TRACE_MEMORY)
        text_add_lines(out, hook_lines);
}
