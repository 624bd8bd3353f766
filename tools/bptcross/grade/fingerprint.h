/* Telling whether a submission, or the way it is tested, has changed since the last run. */
#ifndef BPTCROSS_FINGERPRINT_H
#define BPTCROSS_FINGERPRINT_H

#include "bptcross/settings.h"

/* Of a folder's sources, headers and build files, or of a command and the files that it names. */
uint64_t fingerprint_of(const Settings *settings, const char *typed);

#endif
