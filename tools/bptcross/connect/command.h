/* Making a command that the user typed work in another folder. */
#ifndef BPTCROSS_COMMAND_H
#define BPTCROSS_COMMAND_H

#include "bptcross/run/engine.h"

/* Sets the engine's command, and the local files that it needs, from what was typed. */
void anchor_command(Engine *engine);

#endif
