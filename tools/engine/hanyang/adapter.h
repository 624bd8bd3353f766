/* The source code that makes a library an engine. */
#ifndef ENGINE_HANYANG_ADAPTER_H
#define ENGINE_HANYANG_ADAPTER_H

#include "engine/hanyang/api.h"

/* One file that includes the headers and calls their API; without headers, macros describe it. */
bpt_status write_adapter_for_headers(Text *out, char *const *headers, size_t count,
                                     bpt_error *error);
/*
 * The adapter without the calls or any of the library's headers, followed by nosync.c and the
 * tracer. They are one source, since starting the compiler costs more than any of them.
 */
void write_driver(Text *out, const Api *api, bool is_traced);
/* The calls of the functions that this source defines, to be compiled at its end. */
void write_glue(Text *out, const Api *api, size_t source);
/* The abilities in the line with which an adapter starts, or 0 if the output has none. */
uint32_t announced_abilities(bpt_bytes output);

#endif
