/* Finding out how a command wants to be spoken to, by trying it. */
#ifndef BPTCROSS_DIALECT_H
#define BPTCROSS_DIALECT_H

#include "bptcross/run/session.h"

/* Sets the dialect, the file's name and the abilities. If no try works, it is a plain engine. */
void learn_dialect(const Bench *bench, Engine *engine, Strings *notes);

#endif
