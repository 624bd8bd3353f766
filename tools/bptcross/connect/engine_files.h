/* The files that an engine is made of. */
#ifndef BPTCROSS_ENGINE_FILES_H
#define BPTCROSS_ENGINE_FILES_H

#include "bptcross/run/texts.h"

/* A project's sources, headers and build files, or every file that a command may name. */
Strings list_engine_files(const char *typed);

#endif
