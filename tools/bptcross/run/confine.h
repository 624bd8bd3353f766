/* What a child does to itself between fork and exec, where only system calls are safe. */
#ifndef BPTCROSS_CONFINE_H
#define BPTCROSS_CONFINE_H

#include "bptcross/run/process.h"

/* Its own process group, ordinary signals, and the limits other than memory. */
void confine(const Limits *limits);
/* Makes sync and fsync succeed at once, on systems that can. */
void skip_syncing(void);
/*
 * Runs the script within `memory`, or without a limit if that is 0, and returns only on failure.
 * Where address space cannot be limited, a process is killed when it has that much resident.
 */
void become_shell(const char *script, uint64_t memory, const char *memory_in_kib);

#endif
