/* From what the user typed, a folder or a command, to an engine that can be run. */
#ifndef BPTCROSS_CONNECT_H
#define BPTCROSS_CONNECT_H

#include "bptcross/connect/build.h"
#include "bptcross/run/trial.h"

typedef struct {
    Engine engine;
    Project project; /* its root is NULL unless the engine is a folder */
    Build build;
    bool lacks_tool;  /* it could not be built for want of a compiler */
    Strings notes;    /* what is worth knowing, and no fault */
    Strings warnings; /* faults that have spoiled no table so far */
} Connection;

/* The engine's name and `typed` must be set. If it cannot be run, engine.failure says why. */
void connect_engine(const Bench *bench, Connection *connection);
void free_connection(Connection *connection);
/* The command that runs a program that was built. To be freed. */
char *command_for(const Build *build);

#endif
