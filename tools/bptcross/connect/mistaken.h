/* What people give in place of an engine, and what they should give. */
#ifndef BPTCROSS_MISTAKEN_H
#define BPTCROSS_MISTAKEN_H

#include "bptcross/run/texts.h"

/* Why this file, such as a source or an archive, must not be run. To be freed; NULL if it may. */
char *why_no_engine(const char *typed);
/* Adds advice to the reason why an engine could not be built or started, if there is any. */
void advise_on_failure(const char *typed, char **failure);

#endif
