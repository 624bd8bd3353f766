/* One pass of a project under AddressSanitizer. */
#ifndef BPTCROSS_MEMORY_H
#define BPTCROSS_MEMORY_H

#include "bptcross/connect/connect.h"
#include "bptcross/run/workloads.h"

/* Runs the logs and adds a warning for each error. Does nothing unless the engine is a folder. */
void check_memory(const Bench *bench, Connection *connection, const Start *start, const Log *logs,
                  size_t count);
/* The same with the chosen workloads, but for those that reach no more code than others do. */
void check_memory_in_workloads(const Bench *bench, Connection *connection, const Choice *choice);

#endif
