/* Which source the tools were built from. This file is compiled again when any other changes. */
#include "common/cli.h"

#ifndef SOURCE_CHECKSUM
#define SOURCE_CHECKSUM "unknown"
#endif

const char *cli_build(void)
{
    return SOURCE_CHECKSUM "-" BPT_VERSION;
}
