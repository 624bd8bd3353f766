/* What a child does to itself between fork and exec, where only system calls are safe. */
#ifndef BPTCROSS_CONFINE_H
#define BPTCROSS_CONFINE_H

#include "bptcross/run/process.h"

/* Its own process group, ordinary signals, and the limits. */
void confine(const Limits *limits);
/* Makes sync and fsync succeed at once, on systems that can. */
void skip_syncing(void);

#endif
