/* Writing the C that calls a library's API for the adapter. */
#ifndef ENGINE_HANYANG_CALLS_H
#define ENGINE_HANYANG_CALLS_H

#include "engine/hanyang/api.h"

/* The adapter's function for the role. `linkage` starts it. Without an API function it is empty. */
void write_call(Text *out, const Api *api, Role role, const char *linkage);
/* Only its prototype. */
void declare_call(Text *out, Role role);

#endif
